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
