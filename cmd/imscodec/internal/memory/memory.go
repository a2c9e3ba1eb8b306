// Package memory keeps the command under 200 MB. Left alone, the collector lets
// the heap grow to twice what is in use. Near a goal it works harder, and
// nothing fails beyond it. GOMEMLIMIT overrides every goal.
package memory

import (
	"os"
	"runtime/debug"
)

// The goals, in octets.
const (
	// Steady lies above the 140 MB that a capture's full tables keep in use.
	Steady = 168 << 20
	// Bulk leaves room for a large buffer, which passes a goal in one step.
	Bulk = 144 << 20
	// small leaves room for the program itself below 100 MB. See [Watch].
	small = 79 << 20
)

// Aim has the collector aim at a goal until restore is called.
func Aim(goal int64) (restore func()) {
	if os.Getenv("GOMEMLIMIT") != "" {
		return func() {}
	}
	before := debug.SetMemoryLimit(goal)
	return func() { debug.SetMemoryLimit(before) }
}
