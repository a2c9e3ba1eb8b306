package flow

import (
	"bytes"
	"cmp"
	"fmt"
	"hash/maphash"
	"iter"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
)

// A description with more streams, or a stream with more formats, is not judged.
const (
	maxStreams = 32
	maxFormats = 128
)

// A session is the SDP of the message that is being judged.
type session struct {
	// absent says that the message is known to have none.
	absent bool
	// The rest is zero unless there is one that can be read.
	description *description
	sdp         *sdp.Message
	raw         []byte
	path        string
	// answers is the offer, if the description is known to be an answer.
	answers *description
	isOffer bool
}

// A description is what is kept of a session description.
type description struct {
	id      int
	ordinal uint64
	// origin is the o= line without the version, or empty if that cannot be read.
	origin  hash
	version uint64
	content hash // all lines but o=
	times   hash
	streams []stream
}

// A stream is a media description.
type stream struct {
	kind      hash
	direction direction
	disabled  bool // its port is zero
	// refused says that the answer to it has the port zero.
	refused    bool
	bundleOnly bool
	multicast  bool
	formats    []format // nil unless it is RTP
	qos        qos
}

// A format is an RTP payload type.
type format struct {
	codec  uint32 // a hash of the name and clock rate, or 0 if they are unknown
	number uint8
	// auxiliary marks what goes with a codec, such as telephone-event.
	auxiliary bool
}

// A direction is a set of send and receive.
type direction uint8

const (
	send direction = 1 << iota
	receive
)

var directionNames = []string{"inactive", "sendonly", "recvonly", "sendrecv"}

func (d direction) String() string { return directionNames[d] }

// reversed returns the direction as the peer sees it.
func (d direction) reversed() direction { return d&send<<1 | d&receive>>1 }

// readSession finds the SDP that takes part in offer and answer.
func readSession(m *message) session {
	s := findSession(m.header, m.body, "Body")
	if s.sdp != nil {
		s.description = describe(m, s.sdp, s.raw)
	}
	if s.description == nil {
		return session{absent: s.absent}
	}
	return s
}

func findSession(h *sip.Header, body *sip.Body, path string) session {
	switch {
	case body == nil || len(body.Raw) == 0:
		return session{absent: true}
	case body.SDP != nil && h.ContentDisposition != nil && !ascii.EqualFold(h.ContentDisposition.Value, "session"):
		return session{absent: true}
	case body.SDP != nil:
		return session{sdp: body.SDP, raw: body.Raw, path: path + ".SDP"}
	case body.Parts == nil:
		return session{absent: h.ContentType != nil && !mayHideSDP(ascii.ToLower(h.ContentType.Value))}
	}
	for i := range body.Parts {
		part := &body.Parts[i]
		s := findSession(&part.Header, part.Body, fmt.Sprintf("%s.Parts[%d].Body", path, i))
		if !s.absent {
			return s
		}
	}
	return session{absent: true}
}

// mayHideSDP reports whether a body that was left raw may be, or hold, SDP.
func mayHideSDP(mediaType string) bool {
	return mediaType == "application/sdp" || strings.HasPrefix(mediaType, "multipart/") ||
		strings.HasPrefix(mediaType, "message/") || strings.Contains(mediaType, "pkcs7")
}

// describe returns nil for a description that cannot be judged.
func describe(m *message, d *sdp.Message, raw []byte) *description {
	if len(d.Media) > maxStreams {
		return nil
	}
	kept := &description{id: m.ID, ordinal: m.ordinal, streams: make([]stream, len(d.Media))}
	for i := range d.Media {
		media := &d.Media[i]
		if media.Malformed != "" || len(media.Formats) > maxFormats {
			return nil
		}
		kept.streams[i] = describeStream(d, media)
	}
	if d.Origin != nil {
		o := d.Origin
		version, err := strconv.ParseUint(o.SessionVersion, 10, 64)
		if err == nil {
			kept.origin = empty.text(o.Username).text(o.SessionID).fold(o.NetType).fold(o.AddrType).host(o.Address)
			kept.version = version
		}
	}
	for _, t := range d.Times {
		kept.times = kept.times.text(t.Start).text(t.Stop)
	}
	for line := range bytes.Lines(raw) {
		line = bytes.TrimSpace(line)
		if len(line) > 0 && !bytes.HasPrefix(line, []byte("o=")) {
			kept.content = kept.content.number(maphash.Bytes(seed, line))
		}
	}
	return kept
}

func describeStream(d *sdp.Message, media *sdp.Media) stream {
	s := stream{kind: empty.fold(media.Type), disabled: media.Port == 0, qos: qosOf(media)}
	s.direction = directionOf(media.Attributes, directionOf(d.Attributes, send|receive))
	_, s.bundleOnly = media.Attributes.Get("bundle-only")
	connection := d.Connection
	if len(media.Connections) > 0 {
		connection = &media.Connections[0]
	}
	if connection != nil {
		address, _ := netip.ParseAddr(connection.Address)
		s.multicast = address.IsMulticast()
	}
	if isRTP(media) {
		s.formats = formatsOf(media)
	}
	return s
}

func isRTP(media *sdp.Media) bool { return strings.Contains(media.Proto, "RTP/") }

func directionOf(list sdp.Attributes, otherwise direction) direction {
	for _, a := range list {
		i := slices.Index(directionNames, a.Name)
		if i >= 0 {
			return direction(i)
		}
	}
	return otherwise
}

// An encoding is what a payload type stands for.
type encoding struct {
	name string
	rate int
}

// staticEncodings has the payload types that need no rtpmap (RFC 3551 §6).
var staticEncodings = map[int]encoding{
	0: {"PCMU", 8000}, 3: {"GSM", 8000}, 4: {"G723", 8000}, 8: {"PCMA", 8000}, 9: {"G722", 8000}, 13: {"CN", 8000},
	15: {"G728", 8000}, 18: {"G729", 8000}, 26: {"JPEG", 90000}, 31: {"H261", 90000}, 32: {"MPV", 90000},
	34: {"H263", 90000},
}

var auxiliaryEncodings = []string{"telephone-event", "tone", "CN", "red", "rtx", "ulpfec", "flexfec", "parityfec"}

// encodingsOf yields the payload types of a stream in their order, with what each stands for.
func encodingsOf(media *sdp.Media) iter.Seq2[int, encoding] {
	return func(yield func(int, encoding) bool) {
		var mapped [128]encoding
		for _, a := range media.Attributes {
			if a.Name != "rtpmap" {
				continue
			}
			r, err := a.RTPMap()
			if err == nil && 0 <= r.PayloadType && r.PayloadType < len(mapped) {
				mapped[r.PayloadType] = encoding{name: r.Encoding, rate: r.ClockRate}
			}
		}
		for _, text := range media.Formats {
			number, ok := ascii.Number(text, int64(len(mapped)-1))
			if ok && !yield(int(number), cmp.Or(staticEncodings[int(number)], mapped[number])) {
				return
			}
		}
	}
}

func formatsOf(media *sdp.Media) []format {
	formats := make([]format, 0, len(media.Formats))
	for number, e := range encodingsOf(media) {
		f := format{number: uint8(number), auxiliary: has(auxiliaryEncodings, e.name)}
		if e.name != "" {
			f.codec = uint32(empty.fold(e.name).number(uint64(e.rate))) | 1
		}
		formats = append(formats, f)
	}
	return formats
}

// reportLine notes a fault in the nth line of the SDP that has a prefix, or else at its start.
func (m *message) reportLine(rule finding.Rule, earlier int, prefix string, n int, field, text string) {
	start := m.bodyOffset(m.session.raw)
	offset := start
	for line := range bytes.Lines(m.session.raw) {
		if bytes.HasPrefix(line, []byte(prefix)) {
			if n == 0 {
				m.reportAt(rule, earlier, offset, m.session.path+field, text)
				return
			}
			n--
		}
		offset += len(line)
	}
	m.reportAt(rule, earlier, start, m.session.path+field, text)
}

// reportStream notes a fault in a media description.
func (m *message) reportStream(rule finding.Rule, earlier, i int, format string, args ...any) {
	m.reportLine(rule, earlier, "m=", i, fmt.Sprintf(".Media[%d]", i), fmt.Sprintf(format, args...))
}

func (m *message) reportOrigin(rule finding.Rule, earlier int, format string, args ...any) {
	m.reportLine(rule, earlier, "o=", 0, ".Origin", fmt.Sprintf(format, args...))
}

// reportBody notes that SDP is missing, or is there and should not be.
func (m *message) reportBody(rule finding.Rule, earlier int, text string) {
	m.reportAt(rule, earlier, m.bodyOffset(m.session.raw), "Body", text)
}
