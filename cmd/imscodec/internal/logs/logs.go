// Package logs finds the SIP messages in any text.
//
// It knows no product. A message is a start line that header lines follow. Its
// own lines show what the log did to it: what stands before a header's name is
// the prefix of each line, and what follows the start line is how line ends are
// written. Content-Length and the form of the body say where it ends.
package logs

import (
	"bytes"
	"slices"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/banner"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/sip"
)

// A Message is a SIP message as it was sent, as far as a text shows that.
type Message struct {
	Data []byte
	// Origins say where the lines of Data start in the text.
	Origins []Origin
	Banner  banner.Banner
}

// A Scanner finds the messages of a text, in time that is linear in its length.
type Scanner struct {
	// Repairs are those of the messages so far.
	Repairs repair.Set
	// Skipped counts the lines so far that hold other text.
	Skipped int
	// SkippedBanner is set once such a line was a rule, or had a time or a route.
	SkippedBanner bool
	// Preceded is set once such a line has stood above a message, and Introduced
	// once other text has stood before a start line, in its line.
	Preceded, Introduced bool
	// Squeezed is set once a body has followed its header without an empty line.
	Squeezed bool
	// LostAt is the first line with the remains of a message that could not be rebuilt, or 0.
	LostAt int

	cursor cursor
	// above holds the last lines that were skipped since the last message.
	above []line
	// searched is the last line of a block of headers that was too small for a message.
	searched int
	// passed is the last line of a header that showed a start line to be a mere mention.
	passed int
	// via is the last skipped line with a Via header, and cseq that with a CSeq.
	via, cseq int
	found     int
}

// NewScanner returns a Scanner for a text in UTF-8.
func NewScanner(text []byte) *Scanner {
	return &Scanner{cursor: cursor{rest: text, marks: Marks(text), wrapping: wrappingOf(text)}}
}

// Next returns the next message, and whether there is one.
func (s *Scanner) Next() (Message, bool) {
	for {
		before := s.cursor
		l, ok := s.cursor.next()
		if !ok {
			return Message{}, false
		}
		if isBlank(l.text) {
			continue
		}
		m, ok := s.startingIn(l)
		if !ok && l.Line > s.searched {
			m, ok = s.headless(l, before)
		}
		if ok {
			s.Preceded = s.Preceded || len(s.above) > 0
			s.above, s.via, s.cseq = s.above[:0], 0, 0
			s.found++
			return m, true
		}
		s.skip(l)
	}
}

func (s *Scanner) skip(l line) {
	if len(s.above) == banner.MaxLines {
		s.above = slices.Delete(s.above, 0, 1)
	}
	s.above = append(s.above, l)
	s.Skipped++
	s.SkippedBanner = s.SkippedBanner || banner.Is(l.text)
	s.noteRemains(l)
}

// noteRemains takes a Via and a CSeq in skipped lines near each other for a lost message.
func (s *Scanner) noteRemains(l line) {
	const near = 16
	if contains(l.text, "Via: SIP/2.0/") {
		s.via = l.Line
	}
	if i := bytes.Index(l.text, []byte("CSeq: ")); i >= 0 && !endsInDump(l.text[:i]) {
		s.cseq = l.Line
	}
	if first := min(s.via, s.cseq); s.LostAt == 0 && first > 0 && l.Line-first <= near {
		s.LostAt = first
	}
}

// startingIn returns the message whose start line is in l, if any.
func (s *Scanner) startingIn(l line) (Message, bool) {
	l, at, ok := startIn(s.cursor, l)
	if !ok || l.Line <= s.passed {
		return Message{}, false
	}
	r, first := newReader(s.cursor, l, at)
	r.closer = closerOf(s.textBefore(l, at))
	h := r.header()
	// A log often quotes a start line alone.
	bare := at.begin == 0 && len(r.prefix) == 0 && len(h.lines) > 0
	if h.core < 2 && !bare && (h.core == 0 || !r.atEnd()) {
		s.passed = r.cursor.number
		return Message{}, false
	}
	begin := at.methodStart(l.text, h.method(), s.afterPacket())
	// A method may be any token, and then a word of the prefix may have passed for it.
	if n, ok := r.prefix.match(first.text); ok && h.method() != nil && hasPrefix(first.text[n:], string(h.method())+" ") {
		begin = n
	}
	first = r.restore(first.from(begin))
	intro := l.text[:begin]
	if n, _ := r.prefix.match(intro); !isBlank(intro[n:]) && l.Column == 1 {
		s.Introduced = s.Introduced || s.found == 0 || hasSuffix(intro, " ")
		s.Skipped++
	}
	return s.finish(&r, append([]line{first}, h.lines...), h, intro), true
}

// textBefore returns what stands before a start line, in its line or the one above.
func (s *Scanner) textBefore(l line, at start) []byte {
	if at.begin == 0 && len(s.above) > 0 {
		return s.above[len(s.above)-1].text
	}
	return l.text[:at.begin]
}

// afterPacket reports whether the line above is a packet's header, printed as text.
func (s *Scanner) afterPacket() bool {
	if len(s.above) == 0 {
		return false
	}
	text := s.above[len(s.above)-1].text
	return contains(text, "..") && !banner.Is(text)
}

// headless returns the message that has l as its first header line, if its
// start line is lost or past recognition. The cursor is the one before l.
func (s *Scanner) headless(l line, before cursor) (Message, bool) {
	n, ok := findCoreHeader(l.text)
	if isKnownHeader(l.text) {
		n, ok = 0, true
	}
	if !ok {
		return Message{}, false
	}
	r := reader{cursor: before, prefix: newPrefix(l.text[:n])}
	r.notation = notationOf(l.text)
	h := r.header()
	if h.core < 3 {
		s.searched = r.cursor.number
		return Message{}, false
	}
	if first, ok := s.faultyStart(l, &r); ok {
		s.above = s.above[:len(s.above)-1]
		s.Skipped--
		return s.finish(&r, append([]line{first}, h.lines...), h, nil), true
	}
	return s.finish(&r, h.lines, h, nil), true
}

// faultyStart returns the line above l, if that was meant as a start line: it
// names SIP, or is all that comes before the header.
func (s *Scanner) faultyStart(l line, r *reader) (line, bool) {
	if len(s.above) == 0 {
		return line{}, false
	}
	above := s.above[len(s.above)-1]
	n, ok := r.prefix.match(above.text)
	if !ok || above.Line != l.Line-1 {
		return line{}, false
	}
	above = r.restore(above.from(n))
	lower := bytes.ToLower(above.text)
	alone := s.found == 0 && s.Skipped == 1 && len(r.prefix) == 0
	return above, alone || bytes.Contains(lower, []byte("sip:")) || bytes.Contains(lower, []byte("sip/"))
}

// finish reads the body after the lines of a head, and moves past the message.
func (s *Scanner) finish(r *reader, head []line, h header, intro []byte) Message {
	var m Message
	r.repairs |= m.addHead(head)
	length, declared := siptext.ContentLength(m.Data)
	// A header that stops before both its empty line and Content-Length was cut.
	if h.closed || declared {
		if !h.closed || len(h.empty.text) > 0 {
			r.repairs |= repair.EmptyLine
		} else if h.empty.end != crlf {
			r.repairs |= repair.LineEnds
		}
		m.add(emptyLineAfter(head))
		for _, l := range r.body(siptext.Header(m.Data, "Content-Type"), length, declared) {
			m.add(l)
			s.Squeezed = s.Squeezed || !h.closed
		}
	}

	texts := make([][]byte, 0, len(s.above)+1)
	for _, l := range s.above {
		texts = append(texts, l.text)
	}
	m.Banner = banner.Read(append(texts, intro))

	if len(r.prefix) > 0 {
		r.repairs |= repair.Prefix
	}
	s.cursor = r.cursor
	s.Repairs |= r.repairs | r.cursor.repairs
	s.Skipped += r.foreign
	return m
}

func (m *Message) add(l line) {
	// A part is enough to have a message refused as too large.
	l.text = l.text[:min(len(l.text), max(2*sip.DefaultMaxSize-len(m.Data), 0))]
	m.Data = append(append(m.Data, l.text...), l.end...)
	m.Origins = append(m.Origins, l.Origin)
}

// addHead adds the start line and the header. A lone LF
// among lines that end in CR LF is the sender's, except at the end, where a log
// may have put its own.
func (m *Message) addHead(lines []line) (repairs repair.Set) {
	kept := 0
	for _, l := range lines {
		if l.end == crlf {
			kept++
		}
	}
	for i, l := range lines {
		if l.end != crlf && (2*kept <= len(lines) || i == len(lines)-1) {
			l.end, repairs = crlf, repair.LineEnds
		}
		m.add(l)
	}
	return repairs
}

func emptyLineAfter(lines []line) line {
	last := lines[len(lines)-1]
	empty := line{end: crlf, Origin: Origin{Line: last.Line + 1, Column: 1}}
	if len(lines) > 1 && lines[len(lines)-2].Line == last.Line {
		empty.Origin = last.from(len(last.text)).Origin
	}
	return empty
}
