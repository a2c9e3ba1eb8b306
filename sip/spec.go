package sip

import (
	"sync"
	"unsafe"

	"github.com/imscodec/imscodec/internal/ascii"
)

// A headerSpec is a row of the header table.
type headerSpec struct {
	name    string
	compact byte // the one-letter name, or 0
	shape   shape
	traits  traits
	// field is the offset of the header's field in Header. The encoder visits
	// every row for every message, which an accessor function would make its
	// largest cost. TestTableMatchesHeader proves that the shapes fit the fields.
	field uintptr
	// quoted reports whether the grammar wants a parameter's value in quotes.
	quoted func(param string) bool

	// The remaining columns are for Check. The grammar's rule is found by name.
	clause string
	params knownParams
	usage  usage
}

// A shape is the syntax of a header's value. It decides the field's Go type.
type shape uint8

const (
	// Single values held in a string.
	wordShape shape = iota
	textShape
	contentIDShape

	// Other single values.
	addressShape         // *Address
	cseqShape            // *CSeq
	dialogShape          // *DialogID
	integerShape         // *int
	itemShape            // *Item
	mimeVersionShape     // *MIMEVersion
	numberShape          // *Number
	optionalTextShape    // *string
	paramShape           // *Param
	privacyShape         // []string
	productsShape        // []string
	rackShape            // *RAck
	retryAfterShape      // *RetryAfter
	semicolonParamsShape // Params
	timestampShape       // *Timestamp
	unsignedShape        // *uint32

	// Lists, which may span several lines.
	addressListShape // []Address
	authListShape    // []Auth
	commaParamsShape // Params
	contactsShape    // *Contacts
	itemListShape    // []Item
	linkListShape    // []Link
	methodListShape  // []Method
	paramGroupsShape // []Params
	viaListShape     // []Via
	warningListShape // []Warning
	wordListShape    // []string
)

func (s shape) isString() bool { return s <= contentIDShape }
func (s shape) isList() bool   { return s >= addressListShape }

// traits refine a shape.
type traits uint8

const (
	core            traits = 1 << iota // if unreadable, so is the message
	nameAddrOnly                       // an address needs its angle brackets
	noAddressParams                    // parameters after a bare URI are the URI's
	mediaTypes                         // an item's value is type/subtype
	quotable                           // an item's value may be a quoted string
	namelessParams                     // a parameter may be a value alone
	callIDs                            // the words are Call-IDs
)

func (spec *headerSpec) has(t traits) bool { return spec.traits&t != 0 }

// fieldOf returns the field of h that spec describes. T is the type of its shape.
func fieldOf[T any](h *Header, spec *headerSpec) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(h), spec.field))
}

// isSet reports whether the header is present in h.
func (spec *headerSpec) isSet(h *Header) bool {
	if spec.shape.isString() {
		return *fieldOf[string](h, spec) != ""
	}
	// A slice, like a pointer, is nil if its first word is.
	return *fieldOf[unsafe.Pointer](h, spec) != nil
}

// clear removes the header from h.
func (spec *headerSpec) clear(h *Header) {
	switch spec.shape {
	case wordShape, textShape, contentIDShape:
		*fieldOf[string](h, spec) = ""
	case privacyShape, productsShape, semicolonParamsShape, addressListShape, authListShape, commaParamsShape,
		itemListShape, linkListShape, methodListShape, paramGroupsShape, viaListShape, warningListShape, wordListShape:
		*fieldOf[[]struct{}](h, spec) = nil
	default:
		*fieldOf[unsafe.Pointer](h, spec) = nil
	}
}

// The last rows of the table, which the encoder fills in itself.
const (
	contentTypeRow   = len(headers) - 2
	contentLengthRow = len(headers) - 1
)

// Lines that have no row.
const (
	undefinedRow = len(headers) + iota // a header that is not typed
	namelessRow                        // no header at all
)

// A nameIndex is an open-addressed hash table from header names to rows. A
// slot holds the row plus one.
type nameIndex [1024]uint8

var headerIndex = sync.OnceValue(func() *nameIndex {
	index := new(nameIndex)
	add := func(name string, row int) {
		slot := hashName(name)
		for index[slot] != 0 {
			slot = (slot + 1) % len(index)
		}
		index[slot] = uint8(row + 1)
	}
	for row := range headers {
		add(headers[row].name, row)
		if c := headers[row].compact; c != 0 {
			add(string(rune(c)), row)
		}
	}
	return index
})

// hashName hashes a non-empty name, ignoring case.
func hashName[T string | []byte](name T) int {
	n := len(name)
	return (n*131 + int(name[0]|0x20)*31 + int(name[n/2]|0x20)*7 + int(name[n-1]|0x20)*257) & (len(nameIndex{}) - 1)
}

// findRow returns the row of the header with the given long or compact name, in
// any case, or undefinedRow.
func findRow[T string | []byte](index *nameIndex, name T) int {
	if len(name) == 0 {
		return undefinedRow
	}
	for slot := hashName(name); index[slot] != 0; slot = (slot + 1) % len(index) {
		row := int(index[slot] - 1)
		spec := &headers[row]
		switch {
		case len(name) == len(spec.name) && (string(name) == spec.name || ascii.EqualFold(string(name), spec.name)),
			len(name) == 1 && spec.compact != 0 && ascii.Lower(name[0]) == spec.compact:
			return row
		}
	}
	return undefinedRow
}
