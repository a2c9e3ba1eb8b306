// Package memory keeps garbage from doubling what a large input takes.
package memory

import "runtime/debug"

// target leaves room for the program itself below 200 MB.
const target = 144 << 20

// Save has the collector aim at a small heap until restore is called. An input
// that needs more still gets it.
func Save() (restore func()) {
	before := debug.SetMemoryLimit(-1)
	debug.SetMemoryLimit(min(before, target))
	return func() { debug.SetMemoryLimit(before) }
}
