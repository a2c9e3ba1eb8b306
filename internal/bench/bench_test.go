package bench

import (
	"fmt"
	"os"
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// An impl is one way to do the work that is compared.
type impl struct {
	name string
	do   func() error
}

// compare benchmarks each impl on one case, which is size octets long.
func compare(b *testing.B, name string, size int, impls ...impl) {
	b.Helper()
	for _, who := range impls {
		b.Run("case="+name+"/impl="+who.name, func(b *testing.B) {
			b.SetBytes(int64(size))
			b.ReportAllocs()
			_ = who.do() // fills caches; the loop reports an error
			for b.Loop() {
				if err := who.do(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// scale benchmarks work on messages that are 1, 10 and 100 times the usual size
// in one dimension. The prepare function returns the work and the octets that
// it covers. Benchmarks that use it are named BenchmarkScale<Codec>.
func scale(b *testing.B, name string, prepare func(times int) (do func() error, size int)) {
	b.Helper()
	for _, times := range []int{1, 10, 100} {
		do, size := prepare(times)
		b.Run(fmt.Sprintf("case=%s/times=%d", name, times), func(b *testing.B) {
			b.SetBytes(int64(size))
			for b.Loop() {
				if err := do(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// realMessages returns the outside vectors that match a pattern, or none if they are not at hand.
func realMessages(b *testing.B, pattern string) []string {
	if os.Getenv("IMSCODEC_VECTORS") == "" {
		return nil
	}
	return codectest.Vectors(b, pattern)
}

// must returns v, and panics on an error in setting up a benchmark.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// errorOf drops a result.
func errorOf[T any](_ T, err error) error { return err }
