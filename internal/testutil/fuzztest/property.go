// Package fuzztest holds what all fuzz targets share: the properties that they
// require, and the seeding and running of a target under "go test".
//
// It does without testify, whose code would slow the targets of package lean.
package fuzztest

import (
	"bytes"
	"errors"
	"fmt"
	"net/netip"
	"reflect"
	"runtime/metrics"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/imscodec/imscodec/diag"
)

// What a target returns.
const (
	Refused  = 0
	Accepted = 1
)

// Require panics with a message unless a property holds.
func Require(holds bool, format string, args ...any) {
	if !holds {
		panic(fmt.Sprintf(format, args...))
	}
}

// RequireSame panics with the difference unless got equals want.
func RequireSame[T any](property string, want, got T, options ...cmp.Option) {
	if reflect.DeepEqual(want, got) { // far faster than cmp
		return
	}
	options = append(options, cmpopts.EquateComparable(netip.Addr{}, netip.Prefix{}))
	if !cmp.Equal(want, got, options...) {
		panic(property + " (-want +got):\n" + cmp.Diff(want, got, options...))
	}
}

// RequirePlaced panics unless err is a [*diag.Error] of some kind that points
// into data.
func RequirePlaced(err error, data []byte) {
	e, ok := errors.AsType[*diag.Error](err)
	Require(ok, "the error is a %T, not a *diag.Error: %v", err, err)
	Require(e.Err != nil && e.Message != "", "the error has no kind or no message: %v", e)
	Require(e.Offset >= 0 && e.Offset <= len(data), "the error lies outside the %d octets of input: %v", len(data), e)
}

// What one call may allocate: a fixed amount, and so much an octet of input.
const (
	memoryBase     = 4 << 20
	memoryPerOctet = 1 << 10
)

// Bounded calls work, which reads size octets, and panics if it allocates out
// of proportion. A call that does is repeated, as it may have filled a cache.
func Bounded(what string, size int, work func()) {
	limit, used := memoryBase+memoryPerOctet*uint64(size), uint64(0)
	for range 3 {
		before := allocated()
		work()
		used = allocated() - before
		if used <= limit {
			return
		}
	}
	panic(fmt.Sprintf("%s allocates %d octets for %d of input", what, used, size))
}

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// Lend calls read with a copy of data that has no spare capacity, and panics if
// read changes it. The copy is then overwritten, which spoils a result that
// still points into it.
func Lend(data []byte, read func([]byte)) {
	loan := make([]byte, len(data))
	copy(loan, data)
	read(loan)
	Require(bytes.Equal(loan, data), "the input was changed")
	for i := range loan {
		loan[i] ^= 0xff
	}
}
