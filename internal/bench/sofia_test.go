//go:build sofia

package bench

import "testing"

func init() {
	benchmarkSofia = func(b *testing.B, wire []byte) {
		b.SetBytes(int64(len(wire)))
		if err := decodeWithSofia(wire, b.N); err != nil {
			b.Fatal(err)
		}
	}
}
