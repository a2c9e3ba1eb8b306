package logs

import (
	"bytes"
	"net/netip"
	"regexp"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/banner"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
	"github.com/imscodec/imscodec/sip"
)

// A segment is a TCP segment that a sniffer printed as text below its banner.
type segment struct {
	src, dst netip.AddrPort
	// gap counts the lines between the text of one packet and the ends of the next.
	gap int
	// header is the length of the IP and TCP headers that are printed before the data.
	header int
}

// segmentAt returns the segment whose banner is text, unless that is none or has no data.
func segmentAt(text []byte) (s segment, ok bool) {
	switch {
	case hasPrefix(text, "T ") && contains(text, " -> "):
		s.gap = 1
	case !contains(text, ": Flags [") && !contains(text, ": tcp "):
		return segment{}, false
	case hasSuffix(text, "length 0") || hasSuffix(text, "tcp 0"):
		return segment{}, false
	case blankLength(text) > 0:
		s.gap = 1
	}
	b := banner.Read([][]byte{text})
	s.src, s.dst = b.Src, b.Dst
	return s, b.Src.IsValid() && b.Dst.IsValid()
}

// headerLength returns the offset of the start line in the text of a packet, if one starts it.
func headerLength(packet []byte) (int, bool) {
	const longestHeader, enough = 128, 4096
	offset := 0
	for row := range bytes.Lines(packet[:min(len(packet), enough)]) {
		text := bytes.TrimRight(row, crlf)
		if at, ok := findStart(text); ok {
			offset += at.methodStart(text, nil, true)
			return offset, offset <= longestHeader
		}
		if offset += len(row); offset > longestHeader || banner.HasRoute(text) {
			break
		}
	}
	return 0, false
}

// follow notes the segment that l is the banner of, if a message starts in it.
func (c *cursor) follow(l line) {
	s, ok := segmentAt(l.text)
	if !ok {
		if c.segment != nil && banner.HasRoute(l.text) {
			c.segment = nil
		}
		return
	}
	c.segment = nil
	if !hasPrefix(l.text, "T ") {
		if s.header, ok = headerLength(c.rest); !ok {
			return
		}
	}
	c.segment = &s
}

// joinSegments adds to l, if it ends a segment, the first line of those that go on with it.
func (c *cursor) joinSegments(l line) line {
	for c.segment != nil && len(l.text) < sip.DefaultMaxSize {
		ahead := *c
		if !ahead.atNextPacket() || !ahead.seekSegment() {
			break
		}
		more, ok := ahead.firstData()
		if !ok {
			break
		}
		l = l.join(more)
		*c = ahead
		c.repairs |= repair.Segments
	}
	return l
}

// atNextPacket reports whether the text of a packet has just ended.
func (c cursor) atNextPacket() bool {
	for range c.segment.gap {
		c.cut()
	}
	text := c.cut().text
	return (contains(text, " > ") || contains(text, " -> ")) && banner.HasRoute(text)
}

// seekSegment moves to the banner of the next segment of the same stream. It passes no message.
func (c *cursor) seekSegment() bool {
	const farthest = 32
	for range farthest {
		ahead := *c
		text := ahead.cut().text
		if s, ok := segmentAt(text); ok && s.src == c.segment.src && s.dst == c.segment.dst {
			return true
		}
		if contains(text, "SIP/2.0") {
			break
		}
		*c = ahead
	}
	return false
}

// bannerOfData matches a banner that has the data in its line, and the first octet of that.
var bannerOfData = regexp.MustCompile(`^T [^>]{1,120}> \S+ \[\w*\] [^#]`)

// firstData passes a banner, and returns the first line of the data, unless that starts a message.
func (c *cursor) firstData() (line, bool) {
	l := c.cut()
	if n := len(bannerOfData.Find(l.text)); n > 0 {
		l = l.from(n - 1)
	} else {
		l = c.belowBanner()
	}
	at, starts := findStart(l.text)
	return l, l.Line > 0 && (!starts || len(bytes.Trim(l.text[:at.begin], ".")) > 0)
}

// belowBanner returns the first line of the data that follows, or the zero value.
func (c *cursor) belowBanner() line {
	if c.inBlocks {
		l, _ := c.block(c.indent)
		return l
	}
	if len(c.rest) <= c.segment.header {
		return line{}
	}
	header := c.rest[:c.segment.header]
	c.rest = c.rest[len(header):]
	c.number += bytes.Count(header, []byte("\n"))
	l := c.cut()
	l.Column += len(header) - bytes.LastIndexByte(header, '\n') - 1
	return l
}
