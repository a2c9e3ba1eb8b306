package flow

import (
	"fmt"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/internal/finding"
)

var (
	ruleAnswerMedia     = finding.Must("flow.answer-media", "RFC 3264 §6")
	ruleAnswerTime      = finding.Must("flow.answer-time", "RFC 3264 §6")
	ruleAnswerCodec     = finding.Must("flow.answer-codec", "RFC 3264 §6.1")
	ruleAnswerDirection = finding.Must("flow.answer-direction", "RFC 3264 §6.1")
	ruleAnswerNumber    = finding.Should("flow.answer-payload-type", "RFC 3264 §6.1")
)

// checkAnswer judges the SDP of a message as the answer to an offer.
func checkAnswer(m *message, offer *description) {
	answer := m.session.description
	m.session.answers = offer
	if answer.times != offer.times && answer.times != empty && offer.times != empty {
		m.reportLine(ruleAnswerTime, offer.id, "t=", 0, ".Times", "expected the t= line of the offer, found another")
	}
	if len(answer.streams) != len(offer.streams) {
		m.reportLine(ruleAnswerMedia, offer.id, "m=", min(len(offer.streams), len(answer.streams)-1), ".Media",
			fmt.Sprintf("expected as many m= lines as the offer has, %d, found %d", len(offer.streams), len(answer.streams)))
		return
	}
	for i := range answer.streams {
		checkAnsweredStream(m, offer, i)
	}
}

func checkAnsweredStream(m *message, offer *description, i int) {
	offered, answered := &offer.streams[i], &m.session.description.streams[i]
	media := &m.session.sdp.Media[i]
	switch {
	case answered.kind != offered.kind:
		m.reportStream(ruleAnswerMedia.In("RFC 3264 §6.1"), offer.id, i,
			"expected the media type of the offer's m= line %d, found %s", i+1, quote(media.Type))
		return
	case answered.disabled:
		offered.refused = true
		return
	case offered.disabled && !offered.bundleOnly:
		m.reportStream(ruleAnswerMedia.In("RFC 3264 §8.2"), offer.id, i,
			"expected the port 0, as in the offer, found %d", media.Port)
		return
	}
	allowed := offered.direction.reversed()
	if answered.direction&^allowed != 0 && !offered.multicast {
		expected := allowed.String()
		if allowed != 0 {
			expected += " or inactive"
		}
		m.reportStream(ruleAnswerDirection, offer.id, i, "expected %s for a stream offered as %s, found %s",
			expected, offered.direction, answered.direction)
	}
	if len(offered.formats) > 0 && len(answered.formats) > 0 {
		checkFormats(m, offer, i)
	}
	checkAnsweredPreconditions(m, offer, i)
}

// isSame reports whether two payload types may stand for one codec.
func (f format) isSame(other format) bool {
	if f.codec == 0 || other.codec == 0 {
		return f.number == other.number
	}
	return f.codec == other.codec
}

func isCodec(f format) bool { return !f.auxiliary }

func checkFormats(m *message, offer *description, i int) {
	offered, answered := offer.streams[i].formats, m.session.description.streams[i].formats
	// Events and comfort noise alone carry no call, unless one side has nothing else.
	needsCodec := slices.ContainsFunc(offered, isCodec) && slices.ContainsFunc(answered, isCodec)
	hasCommon := false
	for _, f := range answered {
		j := slices.IndexFunc(offered, f.isSame)
		if j < 0 {
			continue
		}
		hasCommon = hasCommon || isCodec(f) || !needsCodec
		if !slices.ContainsFunc(offered, func(o format) bool { return o.number == f.number && o.isSame(f) }) {
			m.reportStream(ruleAnswerNumber, offer.id, i, "expected the offer's payload type %d for its codec, found %d",
				offered[j].number, f.number)
		}
	}
	if !hasCommon {
		m.reportStream(ruleAnswerCodec, offer.id, i, "expected a codec of the offer or the port 0, found the formats %s",
			quote(strings.Join(m.session.sdp.Media[i].Formats, " ")))
	}
}
