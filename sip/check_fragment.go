package sip

import (
	"bytes"
	"fmt"
)

// fragmentBody checks a message/sipfrag body, which starts at offset.
func (c *checker) fragmentBody(b []byte, offset int) {
	if c.depth == MaxMultipartDepth {
		c.Add(ruleTooLarge, offset, "Body",
			fmt.Sprintf("bodies are nested deeper than the limit of %d (MaxMultipartDepth)", MaxMultipartDepth))
		return
	}
	// A parser holds one message at a time, so the fragment needs its own.
	run := *c.checkRun
	run.parser = parser{}
	inner := new(checker)
	inner.reset(&run, 0)
	inner.fragment(b, c.depth+1)
	c.parts = run.parts
	c.Include(inner.Sorted(), offset, "Body")
}

// fragment checks what is there of a message (RFC 3420 §2). Anything may have
// been left out, so the rules about a message as a whole do not apply.
func (c *checker) fragment(b []byte, depth int) {
	scanner, hasStartLine := fragmentScanner(b)
	next := scanner.next
	s := scanner.section(nil)
	c.open(b, 0, s)
	c.parser.reset(c.flat, s.lines)
	missingAt := scanner.start.end
	if hasStartLine {
		c.startLine(0, scanner.start.end, next)
	}
	if len(s.lines) > 0 {
		missingAt = s.lines[len(s.lines)-1].end
	}
	h := new(Header)
	c.header(h)
	if !s.closed && !bytes.HasSuffix(b, []byte("\n")) {
		c.Add(ruleSyntax.In("RFC 3420 §2"), len(b), "", "expected CR LF after the last line, found the end of the body")
	}
	if s.end < len(b) { // a body needs the headers that describe it
		c.depth = depth // only here, as a header at a depth is taken for that of a part
		c.content(h, b, missingAt)
	}
}
