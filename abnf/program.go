package abnf

import "slices"

// An opcode says what an instruction does.
type opcode uint8

const (
	opAccept opcode = iota // the whole match may end here
	opOctet                // pass an octet of sets[arg], and go to next
	opSplit                // go to both arg and next
	opCall                 // match rules[arg], and go to next
	opReturn               // the rule may end here
)

type instruction struct {
	op        opcode
	arg, next int32
	rule      int32 // the rank of the rule that holds it
}

// A program is a nondeterministic automaton for each rule. A reference is a
// call, not a copy, so a program is no larger than its grammar.
type program struct {
	code  []instruction // code[0] is the one opAccept
	rules []*Rule       // by rank
	sets  []octetSet
	// tails holds the rest of the string for each opOctet that has more of
	// one after it.
	tails map[int32]string

	// Octets that no set tells apart share a class.
	class   [256]uint8
	classes int
}

func (p *program) build(rules []*Rule) *Error {
	var total int64
	for _, r := range rules {
		total += elements(r.body)
		if total > maxElements {
			return r.place.tooLarge("with rule %s and its repeat counts, the grammar passes the limit of %d elements",
				r.name, maxElements)
		}
	}
	*p = program{
		code:  make([]instruction, 1, total+int64(len(rules))),
		rules: make([]*Rule, len(rules)),
		tails: make(map[int32]string),
	}
	b := builder{program: p, setIndex: make(map[octetSet]int32)}
	for _, r := range rules {
		p.rules[r.rank], b.rule = r, r.rank
		r.entry = b.compile(r.body, b.emit(opReturn, 0, 0))
	}
	p.classify()
	return nil
}

// elements returns the size of e with its repetitions written out, up to just
// above the limit.
func elements(e *expr) int64 {
	n := int64(0)
	for _, item := range e.items {
		n += elements(item)
	}
	switch e.kind {
	case kindRepetition:
		n = n*int64(max(e.min, e.max, 1)) + 1
	case kindText:
		n = int64(len(e.text))
	}
	return min(max(n, 1), maxElements+1)
}

// classify splits the octets into classes by each set in turn.
func (p *program) classify() {
	p.classes = 1
	for _, set := range p.sets {
		var renamed [256][2]int // by old class and membership: the new class plus one
		p.classes = 0
		for c, old := range p.class {
			class := &renamed[old][0]
			if set.has(byte(c)) {
				class = &renamed[old][1]
			}
			if *class == 0 {
				p.classes++
				*class = p.classes
			}
			p.class[c] = uint8(*class - 1)
		}
	}
}

// A builder writes a program from back to front: each of its methods is given
// the instruction to go on with, and returns the one to begin with.
type builder struct {
	*program
	rule     int32
	setIndex map[octetSet]int32
}

func (b *builder) emit(op opcode, arg, next int32) int32 {
	b.code = append(b.code, instruction{op, arg, next, b.rule})
	return int32(len(b.code) - 1)
}

func (b *builder) octet(s octetSet, next int32) int32 {
	i, ok := b.setIndex[s]
	if !ok {
		i = int32(len(b.sets))
		b.setIndex[s], b.sets = i, append(b.sets, s)
	}
	return b.emit(opOctet, i, next)
}

func (b *builder) compile(e *expr, next int32) int32 {
	if s, ok := e.single(); ok {
		return b.octet(s, next)
	}
	switch e.kind {
	case kindAlternation:
		return b.alternation(e, next)
	case kindConcatenation:
		for _, item := range slices.Backward(e.items) {
			next = b.compile(item, next)
		}
	case kindRepetition:
		return b.repetition(e, next)
	case kindReference:
		return b.emit(opCall, e.rule.rank, next)
	case kindText:
		for i := len(e.text) - 1; i >= 0; i-- {
			next = b.octet(e.octetAt(i), next)
			if i < len(e.text)-1 {
				b.tails[next] = e.text[i:]
			}
		}
	}
	return next
}

// alternation joins the alternatives that are single octets into one.
func (b *builder) alternation(e *expr, next int32) int32 {
	var singles octetSet
	var entries []int32
	for _, item := range e.items {
		if s, ok := item.single(); ok {
			singles = singles.union(s)
		} else {
			entries = append(entries, b.compile(item, next))
		}
	}
	if singles != (octetSet{}) {
		entries = append(entries, b.octet(singles, next))
	}
	entry := entries[len(entries)-1]
	for _, other := range slices.Backward(entries[:len(entries)-1]) {
		entry = b.emit(opSplit, other, entry)
	}
	return entry
}

func (b *builder) repetition(e *expr, next int32) int32 {
	item, entry, required := e.items[0], next, e.min
	if e.max == unbounded {
		entry = b.emit(opSplit, 0, next)
		body := b.compile(item, entry)
		b.code[entry].arg = body
		if required > 0 {
			entry, required = body, required-1
		}
	}
	for range e.max - e.min {
		entry = b.emit(opSplit, b.compile(item, entry), next)
	}
	for range required {
		entry = b.compile(item, entry)
	}
	return entry
}
