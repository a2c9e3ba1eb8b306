package fuzz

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
	refused  = 0
	accepted = 1
)

// require panics with a message unless a property holds.
func require(holds bool, format string, args ...any) {
	if !holds {
		panic(fmt.Sprintf(format, args...))
	}
}

// requireSame panics with the difference unless got equals want.
func requireSame[T any](property string, want, got T, options ...cmp.Option) {
	if reflect.DeepEqual(want, got) { // far faster than cmp
		return
	}
	options = append(options, cmpopts.EquateComparable(netip.Addr{}, netip.Prefix{}))
	if !cmp.Equal(want, got, options...) {
		panic(property + " (-want +got):\n" + cmp.Diff(want, got, options...))
	}
}

// requirePlaced panics unless err is a [*diag.Error] of some kind that points
// into data.
func requirePlaced(err error, data []byte) {
	e, ok := errors.AsType[*diag.Error](err)
	require(ok, "the error is a %T, not a *diag.Error: %v", err, err)
	require(e.Err != nil && e.Message != "", "the error has no kind or no message: %v", e)
	require(e.Offset >= 0 && e.Offset <= len(data), "the error lies outside the %d octets of input: %v", len(data), e)
}

// What one call may allocate: a fixed amount, and so much an octet of input.
const (
	memoryBase     = 4 << 20
	memoryPerOctet = 1 << 10
)

// bounded calls work, which reads size octets, and panics if it allocates out
// of proportion. A call that does is repeated, as it may have filled a cache.
func bounded(what string, size int, work func()) {
	limit, used := memoryBase+memoryPerOctet*uint64(size), uint64(0)
	for range 3 {
		before := allocated()
		work()
		if used = allocated() - before; used <= limit {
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

// lend calls read with a copy of data that has no spare capacity, and panics if
// read changes it. The copy is then overwritten, which spoils a result that
// still points into it.
func lend(data []byte, read func([]byte)) {
	loan := make([]byte, len(data))
	copy(loan, data)
	read(loan)
	require(bytes.Equal(loan, data), "the input was changed")
	for i := range loan {
		loan[i] ^= 0xff
	}
}
