package dhcp4_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/dhcp4"
)

// searchList returns a message with n names to be compressed, which format makes from their indexes.
func searchList(tb testing.TB, format string, n int) *dhcp4.Message {
	search := &dhcp4.DomainSearch{Compressed: true}
	for i := range n {
		search.Names = append(search.Names, fmt.Sprintf(format, i))
	}
	m := &dhcp4.Message{Op: dhcp4.OpReply}
	m.Set(dhcp4.OptionDomainSearch, search)
	_, err := dhcp4.Encode(m)
	require.NoError(tb, err)
	return m
}

// The time for a name should not grow with the number of names.
func BenchmarkCompressedNames(b *testing.B) {
	for _, format := range []string{"h%04d.ims.example", "a.b.c.%04d"} {
		for _, n := range []int{4, 40, 400, 4000} {
			m := searchList(b, format, n)
			b.Run(fmt.Sprint(format, "/", n), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					_, _ = dhcp4.Encode(m)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/name")
			})
		}
	}
}
