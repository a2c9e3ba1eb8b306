package sip

import (
	"bytes"

	"github.com/imscodec/imscodec/internal/ascii"
)

// A Scanner cuts a message into its lines as they were received. It shows what
// [Decode] normalises away: the order of the headers, their spelling, compact
// names and offsets. It allocates nothing, and refuses nothing: any octets have
// a start line, header lines and perhaps a body.
//
// It cuts exactly as [Decode], [Check] and [Reader] do. Line ends before the
// message are skipped, a line ends at LF with any number of CRs before it, and a
// line that starts with a blank continues the one before it (RFC 3261 §7.3.1).
type Scanner struct {
	input []byte
	start line // the start line
	line  line // the latest header line
	next  int  // the offset of the first line that has not been cut
	// closed says that the empty line after the header has been passed.
	closed bool
	// lineEndCRs counts the CRs that belong to the line ends passed so far.
	lineEndCRs int
}

// A Line is a start line, or a header line with its continuation lines. Its
// slices point into the input of the [Scanner].
type Line struct {
	// Offset is where Text starts in the input.
	Offset int
	// Text is the whole line, without its last line end.
	Text []byte
	// Name is the header's name as it was spelt. It is empty in a start line,
	// and in a line that does not start with a name and a colon.
	Name []byte
	// Value is what follows the colon, or all of Text if there is no Name,
	// without the white space around it. Line ends within it are kept.
	Value []byte
	// ValueOffset is where Value starts in the input.
	ValueOffset int
}

// NewScanner returns a Scanner for the message that b starts with.
func NewScanner(b []byte) Scanner {
	s := Scanner{input: b, next: skipLineEnds(b)}
	s.start = line{start: s.next, nameEnd: s.next, value: s.next}
	s.start.end = s.cut()
	return s
}

// StartLine returns the first line that is not empty.
func (s *Scanner) StartLine() Line { return s.export(&s.start) }

// Scan advances to the next header line, and reports whether there is one.
func (s *Scanner) Scan() bool { return s.scan(&s.line) }

// Line returns the header line that [Scanner.Scan] found last.
func (s *Scanner) Line() Line { return s.export(&s.line) }

// Body passes any header lines that are left, and returns all that follows the
// empty line, whatever Content-Length says. It reports whether there is an
// empty line.
func (s *Scanner) Body() (body []byte, ok bool) {
	for s.Scan() {
	}
	return s.input[s.next:], s.closed
}

// Is reports whether l is a line of the named header. Either name may be long
// or compact, and in any case.
func (l Line) Is(name string) bool {
	if len(l.Name) == len(name) {
		return name != "" && ascii.EqualFold(string(l.Name), name)
	}
	if len(l.Name) != 1 && len(name) != 1 {
		return false
	}
	r := findRow(headerIndex(), name)
	return r.isTyped() && r == findRow(headerIndex(), l.Name)
}

// Unfolded returns Value with one space in place of each line end and the
// blanks around it (RFC 3261 §7.3.1).
func (l Line) Unfolded() string {
	if bytes.IndexByte(l.Value, '\n') < 0 {
		return string(l.Value)
	}
	return unfold(string(l.Value))
}

// A line locates a [Line] in the input.
type line struct {
	start   int
	nameEnd int
	value   int // just after the colon
	end     int // before the last line end
	folded  bool

	// A section adds the rest.
	row    row
	repeat bool  // an earlier line has the same typed header
	next   int32 // the index of the next line of the same typed header, or 0

	// Check adds these.
	trial   int32 // the index of the line's match against the grammar
	element int32 // the index in the trail of the header's first element
}

func (s *Scanner) export(l *line) Line {
	b := s.input
	start, end := l.value, l.end
	for start < end && isWhiteSpace(b[start]) {
		start++
	}
	for start < end && isWhiteSpace(b[end-1]) {
		end--
	}
	return Line{
		Offset:      l.start,
		Text:        b[l.start:l.end:l.end],
		Name:        b[l.start:l.nameEnd:l.nameEnd],
		Value:       b[start:end:end],
		ValueOffset: start,
	}
}

func isWhiteSpace(c byte) bool { return c <= ' ' && (ascii.IsBlank(c) || c == '\r' || c == '\n') }

// scan cuts the next header line into l, and reports whether there is one.
func (s *Scanner) scan(l *line) bool {
	b, start := s.input, s.next
	if s.closed || start == len(b) {
		return false
	}
	end := s.cut()
	if end == start {
		s.closed = b[s.next-1] == '\n'
		return false
	}
	l.cutName(b[:end], start)
	l.folded = false
	for s.next < len(b) && ascii.IsBlank(b[s.next]) {
		end = s.cut()
		l.folded = true
	}
	l.end = end
	return true
}

// cut passes one line of the input, and returns where its text ends.
func (s *Scanner) cut() int {
	end, next, terminated := cutLine(s.input, s.next)
	s.next = next
	s.lineEndCRs += next - end
	if terminated {
		s.lineEndCRs-- // the LF
	}
	return end
}

// cutLine finds the line that starts at b[start]. Its text ends at end, and the
// next line starts at next. Any number of CRs may come before the LF.
func cutLine(b []byte, start int) (end, next int, terminated bool) {
	end, next = len(b), len(b)
	if i := bytes.IndexByte(b[start:], '\n'); i >= 0 {
		end, next, terminated = start+i, start+i+1, true
	}
	for end > start && b[end-1] == '\r' {
		end--
	}
	return end, next, terminated
}

// cutName finds the name of the header line b[start:]. The colon must be on the
// same line, as HCOLON allows no fold before it.
func (l *line) cutName(b []byte, start int) {
	nameEnd := start
	for nameEnd < len(b) && tokenChars.has(b[nameEnd]) {
		nameEnd++
	}
	colon := nameEnd
	for colon < len(b) && ascii.IsBlank(b[colon]) {
		colon++
	}
	l.start = start
	if nameEnd == start || colon == len(b) || b[colon] != ':' {
		l.nameEnd, l.value = start, start
		return
	}
	l.nameEnd, l.value = nameEnd, colon+1
}

// skipLineEnds returns the number of CRs and LFs that b starts with (RFC 3261 §7.5).
func skipLineEnds(b []byte) int {
	n := 0
	for n < len(b) && (b[n] == '\r' || b[n] == '\n') {
		n++
	}
	return n
}
