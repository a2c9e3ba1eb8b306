package sdp

import (
	"math"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// An attributeSpec describes an attribute that has a rule of its own in the
// grammar. The general rule takes any value, so each is matched against its own.
type attributeSpec struct {
	name   string
	level  level
	clause string
}

type level uint8

const (
	anyLevel level = iota
	sessionLevel
	mediaLevel
)

// The most frequent come first.
var attributeSpecs = [...]attributeSpec{
	{"rtpmap", mediaLevel, "RFC 8866 §6.6"},
	{"fmtp", mediaLevel, "RFC 8866 §6.15"},
	{"curr", mediaLevel, "RFC 3312 §4"},
	{"des", mediaLevel, "RFC 3312 §4"},
	{"conf", mediaLevel, "RFC 3312 §4"},
	{"ptime", mediaLevel, "RFC 8866 §6.4"},
	{"maxptime", mediaLevel, "RFC 8866 §6.5"},
	{"recvonly", anyLevel, "RFC 8866 §6.7.1"},
	{"sendrecv", anyLevel, "RFC 8866 §6.7.2"},
	{"sendonly", anyLevel, "RFC 8866 §6.7.3"},
	{"inactive", anyLevel, "RFC 8866 §6.7.4"},
	{"rtcp", mediaLevel, "RFC 3605 §2.1"},
	{"cat", sessionLevel, "RFC 8866 §6.1"},
	{"keywds", sessionLevel, "RFC 8866 §6.2"},
	{"tool", sessionLevel, "RFC 8866 §6.3"},
	{"orient", mediaLevel, "RFC 8866 §6.8"},
	{"type", sessionLevel, "RFC 8866 §6.9"},
	{"charset", sessionLevel, "RFC 8866 §6.10"},
	{"sdplang", anyLevel, "RFC 8866 §6.11"},
	{"lang", anyLevel, "RFC 8866 §6.12"},
	{"framerate", mediaLevel, "RFC 8866 §6.13"},
	{"quality", mediaLevel, "RFC 8866 §6.14"},
}

// The RTP payload types, of which the last are dynamic (RFC 8866 §6.6).
const (
	firstDynamicType = 96
	lastPayloadType  = 127
)

// A formatList records the formats of an m= line and their attributes.
type formatList struct {
	known   bool // the line is readable
	rtp     bool // the formats are payload types
	payload [lastPayloadType + 1]formatUse
	other   map[string]*formatUse
}

type formatUse struct{ listed, hasRTPMap, hasFMTP bool }

// use returns the record of a format, which it adds if there is none.
func (l *formatList) use(format string) *formatUse {
	if n, ok := ascii.Number(format, lastPayloadType); ok {
		return &l.payload[n]
	}
	if l.other == nil {
		l.other = make(map[string]*formatUse)
	}
	if l.other[format] == nil {
		l.other[format] = new(formatUse)
	}
	return l.other[format]
}

// mediaField checks an m= line, whose words are one space apart.
func (c *checker) mediaField(m *Media, value string) {
	if m.Port > math.MaxUint16 {
		c.report(ruleRange, c.offset+len(m.Type)+1, "expected a port up to 65535, found "+strconv.Itoa(m.Port))
	}
	c.formats.known = true
	c.formats.rtp = strings.HasPrefix(m.Proto, "RTP/") || strings.Contains(m.Proto, "/RTP/")
	offset := c.offset + len(value)
	for _, format := range m.Formats {
		offset -= len(format) + 1
	}
	for _, format := range m.Formats {
		c.formats.use(format).listed = true
		if c.formats.rtp {
			c.payloadType(format, offset+1, rulePayloadType)
		}
		offset += len(format) + 1
	}
}

func (c *checker) payloadType(format string, offset int, rule finding.Rule) bool {
	_, ok := ascii.Number(format, lastPayloadType)
	if !ok {
		c.report(rule, offset, "expected an RTP payload type from 0 to 127, found "+fault.Quote(format))
	}
	return ok
}

// endMedia checks that the media description before this point, if any, is complete.
func (c *checker) endMedia() {
	m := c.parser.section
	if m == nil {
		return
	}
	if rank := rankOf('c'); c.media.lines[rank] == 0 && c.session.lines[rank] == 0 {
		c.Add(ruleLineMissing.In(lineSpecs[rank].clause), c.mediaAt, c.mediaPath()+".Connections",
			"expected a c= line in this media description or at session level, found none")
	}
	// The formats of a rejected stream mean nothing (RFC 3264 §6).
	if !c.formats.rtp || m.Port == 0 {
		return
	}
	for n := firstDynamicType; n <= lastPayloadType; n++ {
		if use := c.formats.payload[n]; use.listed && !use.hasRTPMap {
			c.Add(ruleRTPMapMissing, c.mediaAt, c.mediaPath()+".Formats",
				"expected an rtpmap for the dynamic payload type "+strconv.Itoa(n)+", found none")
		}
	}
}

// attribute checks an a= line. Text is what follows "a=" in the whole line.
func (c *checker) attribute(text, whole string) {
	name, value, _ := strings.Cut(text, ":")
	i := 0
	for i < len(attributeSpecs) && attributeSpecs[i].name != name {
		i++
	}
	if i == len(attributeSpecs) {
		if syntax := c.syntax.lines[rankOf('a')]; !syntax.MatchString(whole) {
			conform.Mismatch(&c.Report, ruleSyntax.In(c.spec.clause), c.offset-2, c.path(), syntax, whole)
		}
		return
	}

	spec := &attributeSpecs[i]
	switch {
	case spec.level == mediaLevel && !c.inMedia():
		c.report(ruleAttributeLevel.In(spec.clause), c.offset,
			"expected "+name+" in a media description, found it at session level")
	case spec.level == sessionLevel && c.inMedia():
		c.report(ruleAttributeLevel.In(spec.clause), c.offset,
			"expected "+name+" at session level, found it in a media description")
	}
	word, rest := ascii.Field(value)
	if syntax := c.syntax.attributes[i]; !syntax.MatchString(text) {
		conform.Mismatch(&c.Report, ruleAttributeSyntax.In(spec.clause), c.offset, c.path(), syntax, text)
		if name == "rtpmap" {
			c.formats.use(word).hasRTPMap = true // one finding will do
		}
		return
	}

	switch offset := c.offset + len(name) + 1; name {
	case "rtpmap":
		if c.payloadType(word, offset, rulePayloadType.In(spec.clause)) {
			use := c.formats.use(word)
			c.formatAttribute(spec, word, offset, use.listed, &use.hasRTPMap)
		}
	case "fmtp":
		use := c.formats.use(word)
		c.formatAttribute(spec, word, offset, use.listed, &use.hasFMTP)
	case "rtcp":
		if _, ok := ascii.Number(word, math.MaxUint16); !ok {
			c.report(ruleRange.In(spec.clause), offset, "expected a port up to 65535, found "+fault.Quote(word))
		}
		if rest != "" {
			c.connection(rest, c.offset+len(text)-len(rest))
		}
	case "recvonly", "sendrecv", "sendonly", "inactive":
		if c.tally().direction {
			c.report(ruleDirectionRepeated, c.offset, "expected one direction attribute in a section, found also "+name)
		}
		c.tally().direction = true
	}
}

// formatAttribute checks that an rtpmap or fmtp is the first for a listed format.
func (c *checker) formatAttribute(spec *attributeSpec, format string, offset int, listed bool, seen *bool) {
	switch rule := ruleAttributeFormat.In(spec.clause); {
	case !c.formats.known:
	case !listed:
		c.report(rule, offset, "expected a format of the m= line, found "+fault.Quote(format))
	case *seen:
		c.report(rule, offset, "expected one "+spec.name+" for the format "+fault.Quote(format)+", found another")
	}
	*seen = true
}
