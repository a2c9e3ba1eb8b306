package sip

import "math/bits"

// A row is an index into the header table. Its constants, such as rowVia, are generated.
type row uint8

func (r row) isTyped() bool     { return r < rowUndefined }
func (r row) spec() *headerSpec { return &headers[r] }

// A rowSet is a set of typed headers.
type rowSet [(len(headers) + 63) / 64]uint64

func (s *rowSet) add(r row)     { s[r/64] |= 1 << (r % 64) }
func (s *rowSet) remove(r row)  { s[r/64] &^= 1 << (r % 64) }
func (s rowSet) has(r row) bool { return s[r/64]&(1<<(r%64)) != 0 }

// all yields the rows of s in the order of the table.
func (s rowSet) all(yield func(row) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(row(i*64 + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// A headerSpec is a row of the header table. The header's field in Header, and
// its rule in the grammar, are found by its name.
type headerSpec struct {
	name    string
	compact byte // the one-letter name, or 0
	shape   shape
	traits  traits
	// quoted reports whether the grammar wants a parameter's value in quotes.
	quoted func(param string) bool

	// The remaining columns are for Check.
	clause string
	params knownParams
	usage  usage
}

// A shape is the syntax of a header's value. It decides the field's Go type.
//
// For a header of viaListShape, the generated code calls the parser's
// readViaList, the writer's writeViaList and, if there is one, the checker's
// checkViaList. The other shapes are named alike.
type shape uint8

const (
	// Single values.
	addressShape         shape = iota // *Address
	contentIDShape                    // string
	dialogShape                       // *DialogID
	integerShape                      // *int
	itemShape                         // *Item
	numberShape                       // *Number
	optionalTextShape                 // *string
	paramShape                        // *Param
	privacyShape                      // []string
	productsShape                     // []string
	responseAckShape                  // *RAck
	retryAfterShape                   // *RetryAfter
	semicolonParamsShape              // Params
	sequenceShape                     // *CSeq
	textShape                         // string
	timestampShape                    // *Timestamp
	unsignedShape                     // *uint32
	versionShape                      // *MIMEVersion
	wordShape                         // string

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

	shapeCount
)

func (s shape) isList() bool { return s >= addressListShape }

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

// wordClass returns the octets that the words of a list may have.
func (spec *headerSpec) wordClass() class {
	if spec.has(callIDs) {
		return callIDChars
	}
	return wordChars
}
