package xmltree_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/imscodec/imscodec/internal/xmltree"
)

func ExampleParse() {
	tree, err := xmltree.Parse([]byte(`<a xmlns:p="urn:example">one<p:b c="&lt;"/>two</a>`), xmltree.Options{})
	if err != nil {
		log.Fatal(err)
	}
	b := tree.Root.First
	fmt.Println(tree.Root.Text, b.Name, b.Offset, b.Attrs[0].Value, b.Tail)
	// Output: one {urn:example b} 28 < two
}

func ExamplePrefixes() {
	fmt.Println(slices.Collect(xmltree.Prefixes("/cp:rule[@xml:lang] :")))
	// Output: [cp xml]
}
