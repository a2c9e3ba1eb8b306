package xmlbody

import (
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/xmltree"
)

// Encode encodes d with a zero [Encoder].
func Encode(d Document) ([]byte, error) {
	b, err := Encoder{}.Append(make([]byte, 0, 1024), d)
	if err != nil {
		return nil, err
	}
	return b, nil
}

// An Encoder encodes documents.
//
// It writes the XML declaration, except before a fragment of a simservs
// document, and declares the namespaces on the root element. Markup characters
// are escaped. It refuses what would not be well-formed or would read back as
// other text; a value that only breaks a schema is written.
type Encoder struct {
	// Literal is for negative tests: no name, character or repeated attribute
	// is refused, and an unknown Charset gives UTF-8. Markup characters in a
	// text are still escaped.
	Literal bool
	// Charset is the IANA name of the encoding to write; "" means UTF-8. A
	// character that it lacks is written as a reference. If that is in a name,
	// the document is UTF-8 after a byte-order mark, which overrides any label.
	Charset string
	// Fragment leaves out the XML declaration of a whole document too.
	Fragment bool
	// Namespaces are in scope where a fragment stands in its document. They
	// are used, and not declared again (RFC 4825 §8.3).
	Namespaces []Binding
}

// Append appends the encoding of d to dst. On failure it returns dst and a
// [*diag.Error] that names the field. It does not change d.
func (e Encoder) Append(dst []byte, d Document) ([]byte, error) {
	charset, ok := xmltree.LookupCharset(e.Charset)
	if !ok && !e.Literal {
		return dst, fault.Value("", "cannot write in the character encoding "+fault.Quote(e.Charset))
	} else if !ok {
		charset.Name = xmltree.UTF8
	}
	if err := checkBindings(e.Namespaces); err != nil {
		return dst, err
	}
	b := binder{literal: e.Literal}
	root := b.writeDocument(d)
	if b.err != nil {
		return dst, b.err
	}
	if charset.Name == xmltree.UTF8 {
		return e.print(dst, &root, charset), nil
	}
	if encoded, ok := charset.Encode(e.print(nil, &root, charset)); ok {
		return append(dst, encoded...), nil
	}
	return e.print(append(dst, xmltree.ByteOrderMark...), &root, xmltree.Charset{Name: xmltree.UTF8}), nil
}

// print appends root as UTF-8 that can be converted to charset.
func (e Encoder) print(dst []byte, root *Element, charset xmltree.Charset) []byte {
	home, isFragment := root.Namespace, e.Fragment
	switch {
	case isUt(home):
		home, isFragment = NamespaceSimservs, isFragment || root.name() != ss("simservs")
	case !xmltree.CanBind("", home):
		home = ""
	}
	declares := !isFragment || charset.Name != xmltree.UTF8
	if declares {
		dst = append(append(append(dst, `<?xml version="1.0" encoding="`...), charset.Name...), "\"?>\n"...)
	}
	p := printer{buf: dst, charset: charset}
	p.print(root, home, e.Namespaces, !isFragment && assume("", root.name()) == "")
	if declares {
		return append(p.buf, '\n')
	}
	return p.buf
}

func checkBindings(bindings []Binding) *diag.Error {
	for i, b := range bindings {
		if b.Prefix != "" && !xmltree.IsName(b.Prefix) || !xmltree.CanBind(b.Prefix, b.Namespace) ||
			len(b.Namespace) > MaxNamespace || xmltree.IndexIllegal(b.Namespace) >= 0 {
			return fault.Value(fault.Index("Namespaces", i),
				"cannot bind the prefix "+fault.Quote(b.Prefix)+" to "+fault.Quote(b.Namespace))
		}
	}
	return nil
}
