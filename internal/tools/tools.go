// Package tools pins dvyukov/go-fuzz in a module of its own, so that it stays
// out of the builds of the library's users. See docs/fuzzing.md.
package tools

// What go-fuzz-build compiles must be within reach of this module.
import (
	_ "github.com/dvyukov/go-fuzz/go-fuzz-dep"

	_ "github.com/imscodec/imscodec/fuzz"
)
