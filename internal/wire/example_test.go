package wire_test

import (
	"fmt"

	"github.com/imscodec/imscodec/internal/wire"
)

func ExampleReader() {
	r := wire.NewReader([]byte{0, 4, 192, 0, 2, 1, 7})
	value := r.Part(int(r.Uint16()))
	fmt.Println(value.Offset(), value.Addr4(), value.Done())
	fmt.Println(r.Uint16(), r.Short())
	// Output:
	// 2 192.0.2.1 true
	// 0 true
}

func ExampleWriter() {
	for _, w := range []wire.Writer{{}, {Literal: true}} {
		for _, given := range []uint8{0, 9} {
			mark := w.Begin8()
			w.Text("ab")
			w.End8(mark, "Length", given)
		}
		fmt.Printf("% x\n", w.Buf)
	}
	var w wire.Writer
	mark := w.Begin8()
	w.Zeros(256)
	w.End8(mark, "Length", 0)
	w.Element("Options", 3)
	fmt.Println(w.Err)
	// Output:
	// 02 61 62 02 61 62
	// 02 61 62 09 61 62
	// Options[3].Length: expected a length or count of at most 255, found 256
}

func ExampleFindings() {
	var f wire.Findings
	for i := range 1000 {
		f.Add(wire.Should("x.padding", "RFC 0 §2"), 10+i, "", "expected 0, found %d", 1)
	}
	f.Add(wire.Must("x.version", "RFC 0 §1"), 0, "Version", "expected 1, found %d", 2)
	list := f.Sorted()
	fmt.Println(len(list), list[0])
	// Output: 101 offset 0: error: expected 1, found 2 [x.version] (RFC 0 §1)
}
