package slab_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/imscodec/imscodec/internal/slab"
)

func Example() {
	var s slab.Slab[int]
	s.Reset(8)
	first := s.Append(nil, 1)
	second := s.Append(s.Append(nil, 2), 3)
	first = append(first, 9) // moves away, and leaves second alone
	fmt.Println(first, second)
	// Output: [1 9] [2 3]
}

func TestListsSurviveGrowth(t *testing.T) {
	var s slab.Slab[int]
	var got, want [][]int
	for n := range 40 {
		var list, plain []int
		for i := range n {
			if i%2 == 0 {
				list = s.Append(list, n*100+i)
			} else {
				*s.Extend(&list) += n*100 + i
			}
			plain = append(plain, n*100+i)
		}
		got, want = append(got, list), append(want, plain)
		s.New(-1)
		got, want = append(got, s.Close(append(s.Open(), plain...))), append(want, plain)
	}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}
