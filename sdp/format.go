package sdp

import (
	"cmp"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// staticPayloads holds the payload types that need no rtpmap (RFC 3551 §6).
var staticPayloads = [...]string{
	0: "PCMU/8000", 3: "GSM/8000", 4: "G723/8000", 5: "DVI4/8000", 6: "DVI4/16000", 7: "LPC/8000",
	8: "PCMA/8000", 9: "G722/8000", 10: "L16/44100/2", 11: "L16/44100", 12: "QCELP/8000", 13: "CN/8000",
	14: "MPA/90000", 15: "G728/8000", 16: "DVI4/11025", 17: "DVI4/22050", 18: "G729/8000", 25: "CelB/90000",
	26: "JPEG/90000", 28: "nv/90000", 31: "H261/90000", 32: "MPV/90000", 33: "MP2T/90000", 34: "H263/90000",
}

// RTPMap returns the encoding of a payload type, such as one of m.Formats, and
// whether it is known: from its first rtpmap attribute or, if it has none and m
// is an RTP stream, from the static payload types of RFC 3551 §6.
func (m *Media) RTPMap(format string) (RTPMap, bool) {
	a, found := m.Attributes.ofFormat("rtpmap", format)
	payloadType, isNumber := number(format)
	if !found && m.isRTP() && isNumber && payloadType < len(staticPayloads) {
		a = Attribute{Name: "rtpmap", Value: format + " " + staticPayloads[payloadType]}
	}
	rtpMap, err := a.RTPMap()
	return rtpMap, err == nil
}

// FMTP returns the parameters of a format, and whether it has an fmtp attribute.
func (m *Media) FMTP(format string) (FMTP, bool) {
	a, _ := m.Attributes.ofFormat("fmtp", format)
	fmtp, err := a.FMTP()
	return fmtp, err == nil
}

func (m *Media) isRTP() bool { return strings.Contains(m.Proto, "RTP/") }

func (list Attributes) ofFormat(name, format string) (Attribute, bool) {
	for _, a := range list {
		if a.Name == name && a.format() == format {
			return a, true
		}
	}
	return Attribute{}, false
}

// format returns the one format that a describes, or "" (RFC 8866 §6.6 and
// §6.15, RFC 4585 §4.2, RFC 6236 §3.1).
func (a Attribute) format() string {
	switch a.Name {
	case "rtpmap", "fmtp", "rtcp-fb", "imageattr":
		format, _ := ascii.Field(a.Value)
		if format != "*" {
			return format
		}
	}
	return ""
}

// A codec is a format of a stream, with all the attributes that describe it.
type codec struct {
	format string
	// rtpMap is zero outside RTP, where the format is itself the name.
	rtpMap     RTPMap
	fmtp       FMTP
	attributes Attributes
}

// codecs returns the formats of m, without repeats and unknown payload types.
func (m *Media) codecs() []codec {
	described := make(map[string]Attributes)
	for _, a := range m.Attributes {
		format := a.format()
		described[format] = append(described[format], a)
	}
	var list []codec
	listed := make(map[string]bool)
	for _, format := range m.Formats {
		if listed[format] {
			continue
		}
		listed[format] = true
		alone := Media{Proto: m.Proto, Attributes: described[format]}
		rtpMap, known := alone.RTPMap(format)
		fmtp, _ := alone.FMTP(format)
		if known || !m.isRTP() {
			list = append(list, codec{format: format, rtpMap: rtpMap, fmtp: fmtp, attributes: alone.Attributes})
		}
	}
	return list
}

// setCodecs replaces the formats of m and the attributes that describe them.
func (m *Media) setCodecs(list []codec) {
	var attributes Attributes
	m.Formats = nil
	for _, c := range list {
		m.Formats = append(m.Formats, c.format)
		attributes = append(attributes, c.attributes...)
	}
	m.Attributes = m.Attributes.replacing(func(a Attribute) bool { return a.format() != "" }, attributes)
}

func (c codec) is(encoding string) bool { return ascii.EqualFold(c.rtpMap.Encoding, encoding) }

// carriesMedia is false for the formats that only go along with another.
func (c codec) carriesMedia() bool { return !c.is("telephone-event") && !c.is("CN") }

// param returns a format parameter, or "0", the default of those that are compared.
func (c codec) param(name string) string {
	value, _ := c.fmtp.Get(name)
	return cmp.Or(value, "0")
}

// sameAs reports whether two formats put the same bits on the wire.
func (c codec) sameAs(other codec) bool {
	a, b := c.rtpMap, other.rtpMap
	switch {
	case a.Encoding == "" || b.Encoding == "":
		return a == b && c.format == other.format
	case !c.is(b.Encoding) || a.ClockRate != b.ClockRate || cmp.Or(a.Params, "1") != cmp.Or(b.Params, "1"):
		return false
	case c.isAMR():
		return c.amrLayout() == other.amrLayout()
	case c.is("H264"):
		// RFC 6184 §8.2.2.
		return c.h264Profile() == other.h264Profile() &&
			c.param("packetization-mode") == other.param("packetization-mode")
	}
	return true
}

// h264Profile returns profile_idc in hexadecimal. The default is Baseline (RFC 6184 §8.1).
func (c codec) h264Profile() string {
	id, _ := c.fmtp.Get("profile-level-id")
	if len(id) < 2 {
		return "42"
	}
	return ascii.ToLower(id[:2])
}

// numbered returns c under another payload type.
func (c codec) numbered(format string) codec {
	if format == c.format {
		return c
	}
	described := c.attributes
	c.format, c.attributes = format, nil
	// A static payload type needed no rtpmap, but another number does.
	_, mapped := described.Get("rtpmap")
	if !mapped {
		c.attributes.Add("rtpmap", format+" "+staticPayloads[c.rtpMap.PayloadType])
	}
	for _, a := range described {
		_, rest := ascii.Field(a.Value)
		c.attributes.Add(a.Name, ascii.Trim(format+" "+ascii.Trim(rest)))
	}
	return c
}

// answer returns c as the answer to an offered format, if it can be that. It has
// the offer's payload type (RFC 3264 §6.1).
func (c codec) answer(offered codec) (codec, bool) {
	if !c.sameAs(offered) || c.isAMR() && !c.acceptsAMRModes(offered) {
		return codec{}, false
	}
	answer := c.numbered(offered.format)
	rtpMap, mapped := offered.attributes.Get("rtpmap")
	if mapped {
		isRTPMap := func(a Attribute) bool { return a.Name == "rtpmap" }
		answer.attributes = append(Attributes{rtpMap}, answer.attributes.without(isRTPMap)...)
	}
	if c.isAMR() {
		answer.attributes.Delete("fmtp")
		params := c.amrAnswer(offered)
		if params != "" {
			answer.attributes.Add("fmtp", offered.format+" "+params)
		}
	}
	return answer, true
}

// answerCodecs returns the offered formats that own ones answer, in the offer's
// order. Each own format answers one at most.
func answerCodecs(offered, own []codec) []codec {
	var list []codec
	own = slices.Clone(own)
	for _, o := range offered {
		for i, c := range own {
			answer, ok := c.answer(o)
			if ok {
				list = append(list, answer)
				own = slices.Delete(own, i, i+1)
				break
			}
		}
	}
	if slices.ContainsFunc(offered, codec.carriesMedia) && !slices.ContainsFunc(list, codec.carriesMedia) {
		return nil
	}
	return list
}
