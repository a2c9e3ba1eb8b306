package sdp

import (
	"math"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// Encode encodes m with a zero [Encoder].
func Encode(m *Message) ([]byte, error) {
	b, err := Encoder{}.Append(make([]byte, 0, m.usualSize()), m)
	if err != nil {
		return nil, err
	}
	return b, nil
}

// usualSize guesses the length of the encoding from the number of lines.
func (m *Message) usualSize() int {
	const sessionLines, mediaLines, attributeLine = 144, 80, 32
	if m == nil {
		return 0
	}
	size := sessionLines + attributeLine*len(m.Attributes)
	for i := range m.Media {
		size += mediaLines + attributeLine*len(m.Media[i].Attributes)
	}
	return size
}

// An Encoder encodes session descriptions.
type Encoder struct {
	// Literal writes every value as given, for negative tests. Otherwise a
	// value that would not be read back as it is, such as one that holds a
	// line end, is refused.
	Literal bool
}

// Append appends the encoding of m to dst. On failure it returns dst and a
// [*diag.Error] that names the field. It neither changes m nor adds lines
// that m lacks.
func (e Encoder) Append(dst []byte, m *Message) ([]byte, error) {
	if m == nil {
		return dst, fault.Value("", "the message is nil")
	}
	w := writer{buf: dst, literal: e.Literal}
	w.session(m)
	for i := range m.Media {
		if w.err != nil {
			break
		}
		w.media(&m.Media[i])
		w.element("Media", i)
	}
	if w.err != nil {
		return dst, w.err
	}
	return w.buf, nil
}

func (w *writer) session(m *Message) {
	w.section(m.Unparsed)
	w.begin('v')
	w.number("Version", int64(m.Version), math.MaxInt32)
	w.end()
	if o := m.Origin; o != nil {
		w.begin('o')
		w.word("Origin.Username", o.Username)
		w.nextWord("Origin.SessionID", o.SessionID)
		w.nextWord("Origin.SessionVersion", o.SessionVersion)
		w.nextWord("Origin.NetType", o.NetType)
		w.nextWord("Origin.AddrType", o.AddrType)
		w.nextWord("Origin.Address", o.Address)
		w.end()
	}
	if m.Name != nil {
		w.textLine('s', "Name", *m.Name)
	}
	if m.Information != "" {
		w.textLine('i', "Information", m.Information)
	}
	if uri := w.trim(m.URI); uri != "" {
		w.textLine('u', "URI", uri)
	}
	w.contacts('e', "Emails", m.Emails)
	w.contacts('p', "Phones", m.Phones)
	if m.Connection != nil && w.err == nil {
		w.connection(m.Connection)
		w.within("Connection")
	}
	w.bandwidths(m.Bandwidths)
	for i := 0; i < len(m.Times) && w.err == nil; i++ {
		w.time(&m.Times[i])
		w.element("Times", i)
	}
	if n := len(m.Times); n > 0 && len(m.Times[n-1].Zones) > 0 && len(m.Zones) > 0 && w.err == nil && !w.literal {
		w.err = fault.Value("Zones", "the last period has zones too, and may have only one z= line")
	}
	w.zones(m.Zones)
	w.sectionEnd(m.Key, m.Attributes)
}

func (w *writer) media(m *Media) {
	if m.Malformed != "" {
		alone := m.Type == "" && m.Port == 0 && m.PortCount == nil && m.Proto == "" && len(m.Formats) == 0
		w.check("Malformed", m.Malformed, alone && startsMedia(m.Malformed))
		w.text("Malformed", m.Malformed)
	} else {
		w.begin('m')
		w.word("Type", m.Type)
		w.byte(' ')
		w.number("Port", int64(m.Port), math.MaxInt32)
		w.suffix("PortCount", m.PortCount)
		w.nextWord("Proto", m.Proto)
		for _, format := range m.Formats {
			w.nextWord("Formats", format)
		}
	}
	w.end()
	w.section(m.Unparsed)
	if m.Information != "" {
		w.textLine('i', "Information", m.Information)
	}
	for i := 0; i < len(m.Connections) && w.err == nil; i++ {
		w.connection(&m.Connections[i])
		w.element("Connections", i)
	}
	w.bandwidths(m.Bandwidths)
	w.sectionEnd(m.Key, m.Attributes)
}

// sectionEnd writes the lines that end the session part and each media part.
func (w *writer) sectionEnd(key *Key, attributes Attributes) {
	if key != nil {
		w.begin('k')
		w.name("Key.Method", key.Method)
		if key.Key != "" {
			w.byte(':')
			w.text("Key.Key", key.Key)
		}
		w.end()
	}
	for i := 0; i < len(attributes) && w.err == nil; i++ {
		if a := &attributes[i]; w.unparsed == nil && isPlain(a) {
			w.buf = append(append(append(append(append(w.buf, "a="...), a.Name...), ':'), a.Value...), "\r\n"...)
		} else {
			w.attribute(a)
			w.element("Attributes", i)
		}
	}
	w.flushUnparsed(math.MaxInt)
}

func (w *writer) contacts(kind byte, field string, list []Contact) {
	for i := 0; i < len(list) && w.err == nil; i++ {
		text := list[i].Address
		if name := list[i].DisplayName; name != "" {
			text += " (" + name + ")"
		}
		w.check("", text, text != "" && parseContact(text) == list[i])
		if kind == 'p' && !w.literal && len(strings.TrimPrefix(text, "+")) == 1 {
			text += " " // the grammar wants something after the first digit
		}
		w.textLine(kind, "", text)
		w.element(field, i)
	}
}

func (w *writer) connection(c *Connection) {
	w.begin('c')
	start := len(w.buf)
	w.word("NetType", c.NetType)
	w.nextWord("AddrType", c.AddrType)
	w.nextWord("Address", c.Address)
	w.suffix("TTL", c.TTL)
	w.suffix("Count", c.Count)
	if c.TTL != nil || c.Count != nil || strings.Contains(c.Address, "/") {
		// The address type decides what the numbers after a slash mean.
		var read Connection
		text := string(w.buf[start:])
		w.check("Address", text, read.parse(text) && read.Address == c.Address && (read.TTL == nil) == (c.TTL == nil))
	}
	w.end()
}

func (w *writer) bandwidths(list []Bandwidth) {
	for i := 0; i < len(list) && w.err == nil; i++ {
		w.begin('b')
		w.name("Type", list[i].Type)
		w.byte(':')
		w.number("Value", list[i].Value, math.MaxInt64)
		w.end()
		w.element("Bandwidths", i)
	}
}

func (w *writer) time(t *Time) {
	w.begin('t')
	w.word("Start", t.Start)
	w.nextWord("Stop", t.Stop)
	w.end()
	for i := 0; i < len(t.Repeats) && w.err == nil; i++ {
		r := &t.Repeats[i]
		w.begin('r')
		w.typedTime("Interval", r.Interval)
		w.byte(' ')
		w.typedTime("Active", r.Active)
		w.check("Offsets", "", len(r.Offsets) > 0)
		for _, offset := range r.Offsets {
			w.byte(' ')
			w.typedTime("Offsets", offset)
		}
		w.end()
		w.element("Repeats", i)
	}
	// Not through begin: unparsed t= lines must wait for the last period.
	if len(t.Zones) > 0 {
		w.buf = append(w.buf, "z="...)
		w.zoneList(t.Zones)
	}
}

func (w *writer) zones(list []Zone) {
	if len(list) > 0 {
		w.begin('z')
		w.zoneList(list)
	}
}

func (w *writer) zoneList(list []Zone) {
	for i := 0; i < len(list) && w.err == nil; i++ {
		if i > 0 {
			w.byte(' ')
		}
		w.word("Time", list[i].Time)
		w.byte(' ')
		offset := list[i].Offset
		if offset.Value < 0 && !w.literal {
			w.byte('-')
			offset.Value = -offset.Value
		}
		w.typedTime("Offset", offset)
		w.element("Zones", i)
	}
	w.end()
}

func (w *writer) typedTime(field string, t TypedTime) {
	w.number(field, t.Value, math.MaxInt64)
	w.check(field, t.Unit, t.Unit == "" || isUnit(t.Unit))
	w.buf = append(w.buf, t.Unit...)
}

func (w *writer) attribute(a *Attribute) {
	w.begin('a')
	w.check("Name", a.Name, isAttributeName(a.Name))
	w.buf = append(w.buf, a.Name...)
	if p := a.Precondition; p != nil {
		w.check("Name", a.Name, isPrecondition(a.Name))
		w.check("Value", a.Value, a.Value == "")
		w.check("Precondition.Strength", p.Strength, (a.Name == "des") == (p.Strength != ""))
		w.byte(':')
		w.word("Precondition.Type", p.Type)
		if p.Strength != "" {
			w.nextWord("Precondition.Strength", p.Strength)
		}
		w.nextWord("Precondition.Status", p.Status)
		w.nextWord("Precondition.Direction", p.Direction)
	} else if value := a.Value; value != "" {
		if !w.literal {
			value = trimValue(a.Name, value)
		}
		w.byte(':')
		w.text("Value", value)
	}
	w.end()
}

// isPlain reports whether a can be written as "a=name:value" as it stands.
func isPlain(a *Attribute) bool {
	value := a.Value
	return value != "" && a.Precondition == nil && !ascii.IsBlank(value[len(value)-1]) &&
		isAttributeName(a.Name) && !ascii.HasLineEnd(value)
}

func isAttributeName(s string) bool {
	for i := range len(s) {
		if c := s[i]; c <= ':' && (c == ':' || c == '\r' || c == '\n') {
			return false
		}
	}
	return s != "" && !ascii.IsBlank(s[0]) && !ascii.IsBlank(s[len(s)-1])
}
