package abnf

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/internal/fault"
)

// A Mismatch says where and why a text does not match a rule.
type Mismatch struct {
	// Offset is the furthest that any derivation comes: the length of the
	// longest prefix of the text that can be completed to a match.
	Offset int
	// Rule names the innermost rule that all those derivations are within.
	Rule string
	// Expected lists for people what could stand at Offset, as in
	// `SEMI, DIGIT, "." or the end`.
	Expected string
}

// String returns the mismatch as "offset N: expected X in rule R".
func (m *Mismatch) String() string {
	return fmt.Sprintf("offset %d: expected %s in rule %s", m.Offset, m.Expected, m.Rule)
}

// A choice is a rule or a string that could come next.
type choice struct {
	label string
	first octetSet
}

// mismatch describes the threads at which a match of r stopped.
func (m *machine) mismatch(r *Rule, offset int, threads []thread) *Mismatch {
	var (
		choices []choice
		octets  octetSet
		frames  []thread
		mayEnd  bool
	)
	m.begin(threads)
	for t, in, ok := m.pop(); ok; t, in, ok = m.pop() {
		frames = append(frames, m.frame(t))
		switch tail := m.tails[t.pc()]; {
		case in.op == opAccept:
			mayEnd = true
		case in.op == opCall:
			choices = append(choices, choice{m.rules[in.arg].name, m.rules[in.arg].first})
		case tail != "":
			choices = append(choices, choice{fault.Quote(tail), m.sets[in.arg]})
		default:
			octets = octets.union(m.sets[in.arg])
		}
	}

	const maxNamed = 8
	var labels []string
	for _, c := range choices {
		switch {
		case c.first.within(octets) || slices.Contains(labels, c.label):
		case len(labels) < maxNamed:
			labels = append(labels, c.label)
		default:
			octets = octets.union(c.first)
		}
	}
	labels = append(labels, octets.labels()...)
	if mayEnd {
		labels = append(labels, "the end")
	} else if inner := m.innermost(asSet(frames)); inner != nil {
		r = inner
	}
	expected := labels[len(labels)-1]
	if len(labels) > 1 {
		expected = strings.Join(labels[:len(labels)-1], ", ") + " or " + expected
	}
	return &Mismatch{Offset: offset, Rule: r.name, Expected: expected}
}

// frame returns the same for all the threads in one run of one rule.
func (m *machine) frame(t thread) thread {
	if t.pc() == 0 {
		return t
	}
	return t.at(m.rules[m.code[t.pc()].rule].entry)
}

// innermost returns the rule of the first frame that all of a set of frames
// return through, or nil if that is the top level. Callers have lower numbers
// than those they call, so the last frame is never a caller of another.
func (m *machine) innermost(frames []thread) *Rule {
	for len(frames) > 1 {
		last := frames[len(frames)-1]
		frames = frames[:len(frames)-1]
		for _, caller := range m.callers.get(last.callers()) {
			if caller.pc() == 0 {
				return nil
			}
			if i, found := slices.BinarySearch(frames, m.frame(caller)); !found {
				frames = slices.Insert(frames, i, m.frame(caller))
			}
		}
	}
	return m.rules[m.code[frames[0].pc()].rule]
}

// labels describes s by core rules, ranges and single octets.
func (s octetSet) labels() (labels []string) {
	digits := octetRange('0', '9')
	for _, core := range []choice{
		{"OCTET", octetRange(0, 0xFF)},
		{"VCHAR", octetRange('!', '~')},
		{"ALPHA", octetRange('A', 'Z').union(octetRange('a', 'z'))},
		{"HEXDIG", digits.union(octetRange('A', 'F')).union(octetRange('a', 'f'))},
		{"DIGIT", digits},
		{"WSP", octetRange(' ', ' ').union(octetRange('\t', '\t'))},
		{"SP", octetRange(' ', ' ')},
	} {
		if core.first.within(s) {
			labels, s = append(labels, core.label), s.without(core.first)
		}
	}
	var visible []byte
	for low := 0; low <= 0xFF; low++ {
		high := low
		switch {
		case !s.has(byte(low)):
		case '!' <= low && low <= '~':
			visible = append(visible, byte(low))
		default:
			for high < 0xFF && high != ' ' && s.has(byte(high+1)) {
				high++
			}
			label := fmt.Sprintf("%%x%02X", low)
			if high > low {
				label += fmt.Sprintf("-%02X", high)
			}
			labels, low = append(labels, label), high
		}
	}
	switch len(visible) {
	case 0:
		return labels
	case 1:
		return append(labels, strconv.Quote(string(visible)))
	}
	return append(labels, "one of "+strconv.Quote(string(visible)))
}
