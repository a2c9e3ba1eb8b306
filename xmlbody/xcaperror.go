package xmlbody

import (
	"slices"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/xmltree"
)

// An XCAPError is the detailed report of a 409 response (RFC 4825 §11).
type XCAPError struct {
	Conflict *Conflict `json:"conflict,omitzero"`
	Extra
}

// A Conflict is the one element of an [XCAPError].
type Conflict struct {
	Kind ConflictKind `json:"kind"`
	// Phrase is text for people.
	Phrase string `json:"phrase,omitzero"`
	// Ancestor is, for [ConflictKindNoParent], the URI of the closest
	// ancestor that exists.
	Ancestor string `json:"ancestor,omitzero"`
	// Exists lists, for [ConflictKindUniquenessFailure], what is not unique.
	Exists []Exists `json:"exists_list,omitzero"`
	Extra
}

// An Exists names a value that is taken.
type Exists struct {
	// Field is the node selector of the value.
	Field string `json:"field"`
	// AltValues are values that are free.
	AltValues []string `json:"alt_value_list,omitzero"`
	Extra
}

// A ConflictKind is the local name of a [Conflict].
type ConflictKind string

// The kinds of conflict (RFC 4825 §11.1).
const (
	ConflictKindCannotDelete          ConflictKind = "cannot-delete"
	ConflictKindCannotInsert          ConflictKind = "cannot-insert"
	ConflictKindConstraintFailure     ConflictKind = "constraint-failure"
	ConflictKindExtension             ConflictKind = "extension"
	ConflictKindNoParent              ConflictKind = "no-parent"
	ConflictKindNotUTF8               ConflictKind = "not-utf-8"
	ConflictKindNotWellFormed         ConflictKind = "not-well-formed"
	ConflictKindNotXMLAttValue        ConflictKind = "not-xml-att-value"
	ConflictKindNotXMLFrag            ConflictKind = "not-xml-frag"
	ConflictKindSchemaValidationError ConflictKind = "schema-validation-error"
	ConflictKindUniquenessFailure     ConflictKind = "uniqueness-failure"
)

var conflictKinds = [...]ConflictKind{
	ConflictKindCannotDelete, ConflictKindCannotInsert, ConflictKindConstraintFailure, ConflictKindExtension,
	ConflictKindNoParent, ConflictKindNotUTF8, ConflictKindNotWellFormed, ConflictKindNotXMLAttValue,
	ConflictKindNotXMLFrag, ConflictKindSchemaValidationError, ConflictKindUniquenessFailure,
}

const xcapErrorClause = "RFC 4825 §11.2"

func (*XCAPError) name() xmltree.Name { return xe("xcap-error") }

func (e *XCAPError) bind(b *binder) {
	b.begin(&e.Extra, xcapErrorClause)
	switch {
	case b.in != nil:
		e.readConflict(b)
	case e.Conflict != nil:
		b.checkName("Conflict.Kind", string(e.Conflict.Kind))
		b.writeRecord("Conflict", noIndex, xe(string(e.Conflict.Kind)), e.Conflict)
	}
	b.end(closed)
}

// readConflict takes the first child in the document's own namespace.
func (e *XCAPError) readConflict(b *binder) {
	place := b.nextPlace()
	for n := b.in.First; n != nil; n = n.Next {
		if n.Space != NamespaceXCAPError {
			continue
		}
		e.Conflict, n.Mark = &Conflict{Kind: ConflictKind(n.Local)}, xmltree.Mark{Place: place, Taken: true}
		if !slices.Contains(conflictKinds[:], e.Conflict.Kind) {
			b.unknown("Conflict.Kind", n, "a known error element")
			if b.findings != nil {
				return
			}
		}
		b.readRecord("Conflict", noIndex, n, e.Conflict)
		return
	}
	b.missing("Conflict", "an error element")
}

func (c *Conflict) bind(b *binder) {
	b.begin(&c.Extra, xcapErrorClause)
	// The encoder writes what it is given; the decoder fills what the kind has.
	if b.out != nil || c.Kind != ConflictKindExtension {
		b.attr("Phrase", plain("phrase"), optional, text(&c.Phrase), &anyString)
	}
	if b.out != nil || c.Kind == ConflictKindNoParent {
		b.leaf("Ancestor", xe("ancestor"), optional, text(&c.Ancestor), &anyURI)
	}
	if b.out != nil || c.Kind == ConflictKindUniquenessFailure {
		many(b, "Exists", xe("exists"), &c.Exists)
		if c.Exists == nil {
			b.missing(fault.Index("Exists", 0), `the element "exists"`)
		}
	}
	if c.Kind == ConflictKindExtension {
		b.end(anyElements)
	} else {
		b.end(closed)
	}
}

func (e *Exists) bind(b *binder) {
	b.begin(&e.Extra, xcapErrorClause)
	b.attr("Field", plain("field"), required, text(&e.Field), &anyString)
	b.leaves("AltValues", xe("alt-value"), &e.AltValues)
	b.end(closed)
}
