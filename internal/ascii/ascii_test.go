package ascii_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/imscodec/imscodec/internal/ascii"
)

func ExampleEqualFold() {
	fmt.Println(ascii.EqualFold("Call-ID", "call-id"), ascii.EqualFold("k", "\u212a"))
	// Output: true false
}

func TestNumber(t *testing.T) {
	for _, tt := range []struct {
		text        string
		limit, want int64
		ok          bool
	}{
		{"255", 255, 255, true},
		{"256", 255, 0, false},
		{"000000000000000000000000068", 255, 68, true},
		{"9223372036854775807", math.MaxInt64, math.MaxInt64, true},
		{"9223372036854775808", math.MaxInt64, 0, false},
		{"", 9, 0, false},
		{"-1", 9, 0, false},
		{"1x", 99, 0, false},
	} {
		if got, ok := ascii.Number(tt.text, tt.limit); got != tt.want || ok != tt.ok {
			t.Errorf("Number(%q, %d) = %d, %t; want %d, %t", tt.text, tt.limit, got, ok, tt.want, tt.ok)
		}
	}
}

func TestHasLineEnd(t *testing.T) {
	for at := range 20 {
		for c := range 256 {
			text := []byte("0123456789\xffbcdefghij")
			text[at] = byte(c)
			if got, want := ascii.HasLineEnd(string(text)), c == '\r' || c == '\n'; got != want {
				t.Errorf("HasLineEnd(%q) = %t", text, got)
			}
		}
	}
}
