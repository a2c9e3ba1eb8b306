package abnf

// An exprKind is a construct of ABNF.
type exprKind uint8

const (
	kindAlternation   exprKind = iota // one of items
	kindConcatenation                 // all of items
	kindRepetition                    // items[0], from min to max times
	kindReference                     // rule, which is named text
	kindText                          // text, in either case if fold is set
	kindRange                         // one octet from min to max
)

// unbounded is the max of a repetition that has none.
const unbounded = -1

// An expr is a part of a rule's definition.
type expr struct {
	kind     exprKind
	fold     bool
	min, max int
	text     string
	items    []*expr
	rule     *Rule
	place    place

	// shortest is the length of the shortest match, up to huge.
	shortest int64
}

// or returns the alternation of e and other. It may change e.
func (e *expr) or(other *expr) *expr {
	if e.kind != kindAlternation {
		e = &expr{kind: kindAlternation, items: []*expr{e}, place: e.place}
	}
	e.items = append(e.items, other)
	return e
}

// walk calls visit for everything in e, and last for e itself.
func (e *expr) walk(visit func(*expr)) {
	for _, item := range e.items {
		item.walk(visit)
	}
	visit(e)
}

// octetAt returns what the text of e matches at index i.
func (e *expr) octetAt(i int) (s octetSet) {
	c := e.text[i]
	s.add(c)
	if e.fold && isLetter(c) {
		s.add(c ^ caseBit)
	}
	return s
}

// single returns the octets that e matches, if it is just a choice of one.
func (e *expr) single() (s octetSet, ok bool) {
	switch e.kind {
	case kindAlternation:
		for _, item := range e.items {
			t, ok := item.single()
			if !ok {
				return s, false
			}
			s = s.union(t)
		}
		return s, true
	case kindReference:
		return e.rule.first, e.rule.single
	case kindText:
		if len(e.text) == 1 {
			return e.octetAt(0), true
		}
	case kindRange:
		return octetRange(byte(e.min), byte(e.max)), true
	}
	return s, false
}
