package dnsname_test

import (
	"fmt"

	"github.com/imscodec/imscodec/internal/dnsname"
	"github.com/imscodec/imscodec/internal/wire"
)

func Example() {
	var w wire.Writer
	var c dnsname.Compressor
	c.Write(&w, "Name", "ims.Example.")
	c.Write(&w, "Name", `a\.b\000.Example`)
	fmt.Printf("%q\n", w.Buf)

	var text dnsname.Text
	for offset := 0; offset < len(w.Buf); {
		name, err := text.Read(w.Buf, offset)
		if err != nil {
			panic(err)
		}
		fmt.Println(name.Text, name.Compressed)
		offset = name.End
	}
	// Output:
	// "\x03ims\aExample\x00\x04a.b\x00\xc0\x04"
	// ims.Example false
	// a\.b\000.Example true
}
