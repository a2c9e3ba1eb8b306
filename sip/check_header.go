package sip

import (
	"slices"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/internal/fault"
)

// header checks each header by itself, and fills h with what is readable.
func (c *checker) header(h *Header) {
	c.matchLines()
	for i := range c.lines {
		switch l := &c.lines[i]; {
		case l.row == rowNameless:
			found := fault.Quote(c.head[l.start:l.end])
			c.Add(ruleSyntax, l.start, "", "expected a header name and a colon, found "+found)
		case l.row == rowUndefined:
			name := c.flat[l.start:l.nameEnd]
			c.match(l)
			value, _ := c.valueOf(l)
			h.Undefined = c.parser.undefined.Append(h.Undefined, RawHeader{Name: name, Value: value})
		case !l.repeat:
			c.typed(h, l)
		}
	}
}

// typed checks the typed header whose first line is l.
func (c *checker) typed(h *Header, l *line) {
	c.present.add(l.row)
	c.enterLine(l)
	if !c.read(h, l) {
		h.Malformed = append(h.Malformed, RawHeader{Name: c.spec.name})
		return
	}
	c.field(h, l.row)
	c.ownRules(h, l.row)
}

// enter makes a header that is present the one being checked.
func (c *checker) enter(r row) { c.enterLine(c.firstLine(r)) }

func (c *checker) enterLine(l *line) {
	c.spec, c.index, c.firstElement = l.row.spec(), -1, int(l.element)
	_, c.offset = c.valueOf(l)
}

// firstLine returns the first line of a header that is present.
func (c *checker) firstLine(r row) *line {
	return &c.lines[slices.IndexFunc(c.lines, func(l line) bool { return l.row == r })]
}

// valueOf returns the value of a line without the blanks around it, and its offset.
func (c *checker) valueOf(l *line) (value string, offset int) {
	value = ascii.TrimLeft(c.flat[l.value:l.end])
	return ascii.TrimRight(value), l.end - len(value)
}

// matchLines matches each line that has a name against its rule of the grammar.
func (c *checker) matchLines() {
	c.trials = c.trials[:0]
	for i := range c.lines {
		l := &c.lines[i]
		if l.row == rowNameless {
			continue
		}
		text := c.head[l.start:l.end]
		if c.depth > 0 {
			text = ascii.TrimRight(text) // MIME allows blanks after any token
		}
		l.trial = int32(len(c.trials))
		c.trials = append(c.trials, abnf.Trial{Rule: c.syntax.headers[l.row], Text: text})
	}
	Grammar().MatchEach(c.trials)
}

// match reports whether a line matches its rule, and adds a finding if not.
func (c *checker) match(l *line) bool {
	trial := &c.trials[l.trial]
	if trial.Matches {
		return true
	}
	rule, path := ruleSyntax, c.flat[l.start:l.nameEnd]
	if l.row.isTyped() {
		rule, path = rule.In(c.spec.clause), c.spec.name
	}
	conform.Mismatch(&c.Report, rule, l.start, path, trial.Rule, trial.Text)
	return false
}

// parse reads one line of a typed header into h.
func (c *checker) parse(h *Header, l *line) bool {
	value, offset := c.valueOf(l)
	c.trail.base = offset
	return c.parser.value(h, l.row, value)
}

// read checks the syntax of all lines of a typed header. It reads those that it
// can into h, and reports whether there are any.
func (c *checker) read(h *Header, first *line) bool {
	spec := c.spec
	var buf [4]*line
	readable, damaged := buf[:0], false
	c.beginElements(first)
	for l := first; l != nil; l = l.following(c.lines) {
		matches := c.match(l)
		if l.repeat && !spec.shape.isList() {
			c.report(ruleHeaderRepeated, l.start, "", "expected one "+spec.name+" header, found another")
			continue
		}
		if c.parse(h, l) {
			readable = append(readable, l)
			continue
		}
		if matches {
			c.unreadable()
		}
		h.clear(l.row)
		damaged = true
	}
	if !damaged {
		return true
	}
	// A failure spoils the whole field, so the readable lines are read again.
	h.clear(first.row)
	c.beginElements(first)
	for _, l := range readable {
		if !c.parse(h, l) {
			h.clear(l.row)
			return false
		}
	}
	return len(readable) > 0
}

// beginElements notes where the trail goes on with the header whose first line is given.
func (c *checker) beginElements(first *line) {
	c.firstElement = len(c.trail.elements)
	first.element = int32(c.firstElement)
}
