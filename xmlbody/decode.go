package xmlbody

import (
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/xmltree"
)

// The limits of a [Decoder].
const (
	// DefaultMaxSize is the size limit of a Decoder that sets none: 1 MiB.
	DefaultMaxSize = 1 << 20
	// MaxDepth is the deepest nesting of elements.
	MaxDepth = xmltree.MaxDepth
	// MaxNamespace is the longest namespace name, in octets.
	MaxNamespace = xmltree.MaxNamespace
)

// Decode decodes one document or fragment with a zero [Decoder].
func Decode(b []byte) (Document, error) {
	var d Decoder
	return d.Decode(b)
}

// A Decoder decodes documents. The zero value is tolerant, and a Decoder is
// safe for concurrent use.
type Decoder struct {
	// Strict refuses what [Decoder.Check] calls an error.
	Strict bool
	// MaxSize is the longest input in octets; 0 means [DefaultMaxSize].
	MaxSize int
	// Charset is the charset parameter of the body's media type, if it has
	// one. It overrides the XML declaration, but not a byte-order mark
	// (RFC 7303 §3.2).
	Charset string
	// Namespaces are in scope where a fragment stands in its document. Of two
	// for one prefix the later holds.
	Namespaces []Binding
}

// Decode decodes the document or fragment in b, which it does not keep.
//
// The prefixes ss, cp, ocp, xe, gr and xsi have their customary namespaces
// where nothing declares them, and so has the default namespace in simservs.
//
// It returns nil and a [*diag.Error] if b is not well-formed XML, passes a
// limit, uses any other prefix without declaring it, or refers to an entity
// that is not predefined. What only breaks a schema is decoded; see [Extra].
func (d *Decoder) Decode(b []byte) (Document, error) {
	tree, err := d.parse(b)
	if err != nil {
		return nil, err
	}
	if d.Strict {
		if err := diag.FirstError(d.Check(b)); err != nil {
			return nil, err
		}
	}
	r := binder{path: make([]step, 0, 8)}
	return r.readDocument(tree.Root), nil
}

func (d *Decoder) parse(b []byte) (xmltree.Tree, *diag.Error) {
	if limit := fault.Limit(d.MaxSize, DefaultMaxSize); len(b) > limit {
		return xmltree.Tree{}, fault.Oversize(limit)
	}
	if err := checkBindings(d.Namespaces); err != nil {
		return xmltree.Tree{}, err
	}
	options := xmltree.Options{Charset: d.Charset, Assume: assume}
	if len(d.Namespaces) > 0 {
		options.Scope = &xmltree.Scope{Bindings: make(map[string]string, len(d.Namespaces))}
		for _, binding := range d.Namespaces {
			options.Scope.Bindings[binding.Prefix] = binding.Namespace
		}
	}
	return xmltree.Parse(b, options)
}
