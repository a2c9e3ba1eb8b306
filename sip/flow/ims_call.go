package flow

import (
	"slices"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
)

var (
	ruleInviteOffer   = finding.Must("ims.invite-offer", "TS 24.229 §6.1.2")
	ruleInviteAccept  = finding.Should("ims.invite-accept", "TS 24.229 §5.1.3.1")
	ruleInviteOptions = finding.Should("ims.invite-options", "TS 24.229 §5.1.3.1")
	ruleInviteService = finding.Should("ims.invite-service", "TS 24.229 §5.1.2A.1.1")
	rulePrecondition  = finding.Must("ims.precondition", "TS 24.229 §6.1.2")
	ruleBandwidth     = finding.Must("ims.sdp-bandwidth", "TS 24.229 §6.1.1")
	ruleOneCodec      = finding.Must("ims.sdp-one-codec", "TS 24.229 §6.1.3")
	ruleSpeechCodecs  = finding.Should("ims.sdp-speech-codecs", "TS 26.114 §5.2.1")
	ruleDTMF          = finding.Should("ims.sdp-telephone-event", "TS 24.229 §6.1.1")
)

// checkInvite judges an initial INVITE.
func checkInvite(m *message) {
	h, d := m.header, m.session.description
	if m.session.absent || d != nil && len(d.streams) == 0 {
		m.reportBody(ruleInviteOffer, NoID, "expected an SDP offer with a media description, found none")
	}
	accepts := func(mediaType string) bool {
		return slices.ContainsFunc(h.Accept, func(a sip.Item) bool { return ascii.EqualFold(a.Value, mediaType) })
	}
	if !accepts("application/sdp") || !accepts("application/3gpp-ims+xml") {
		m.expect(ruleInviteAccept, NoID, "Accept", "application/sdp and application/3gpp-ims+xml")
	}
	usesPreconditions := d != nil && d.usesPreconditions()
	switch {
	case m.supports("100rel"):
	case usesPreconditions:
		m.expect(rulePrecondition.In("TS 24.229 §5.1.3.1"), NoID, "Supported", "100rel, as the offer has preconditions")
	default:
		m.expect(ruleInviteOptions.In("TS 34.229-1 §A.2.1"), NoID, "Supported", "the option tag 100rel")
	}
	if m.requires("precondition") {
		m.expect(ruleInviteOptions, NoID, "Require", "precondition in Supported, and not in Require")
	}
	if !isEmergency(m) {
		checkService(m)
	}
	if d == nil {
		return
	}
	for i := range d.streams {
		if !d.streams[i].disabled {
			checkOfferedPreconditions(m, i, &d.streams[i].qos)
			checkSpeechOffer(m, i, &m.session.sdp.Media[i])
		}
	}
}

// checkService wants multimedia telephony named in all places if it is asked for in one.
func checkService(m *message) {
	const mmtel = "3gpp-service.ims.icsi.mmtel"
	namesIt := func(s string) bool { return strings.Contains(s, mmtel) }
	hasTag := func(params sip.Params) bool { return namesIt(value(params, "+g.3gpp.icsi-ref")) }
	isPreferred := slices.ContainsFunc(m.header.PPreferredService, namesIt)
	isAsked := slices.ContainsFunc(m.header.AcceptContact, func(a sip.Item) bool { return hasTag(a.Params) })
	if isAsked && !isPreferred {
		m.expect(ruleInviteService, NoID, "P-Preferred-Service", "urn:urn-7:"+mmtel+", as in Accept-Contact")
	}
	contact := m.contact()
	if (isAsked || isPreferred) && contact != nil && !hasTag(contact.Params) {
		m.expect(ruleInviteService, NoID, "Contact", "the service that is asked for in +g.3gpp.icsi-ref")
	}
}

func checkOfferedPreconditions(m *message, i int, q *qos) {
	switch {
	case !q.isUsed():
	case q[endToEnd].hasDesired:
		m.reportStream(rulePrecondition, NoID, i, "expected the status types local and remote, found e2e")
	case !q[local].isMandatory():
		m.reportStream(rulePrecondition, NoID, i, "expected a=des:qos mandatory local, found a weaker strength or none")
	case q[remote].hasConfirm:
		m.reportStream(rulePrecondition, NoID, i, "expected no a=conf:qos remote in the caller's offer, found one")
	}
}

// checkSpeechOffer judges the codecs of an offer for speech.
func checkSpeechOffer(m *message, i int, media *sdp.Media) {
	if media.Type != "audio" || !isRTP(media) {
		return
	}
	hasAMR, isWidebandLate := false, false
	hasWideband := false
	for _, e := range encodingsOf(media) {
		isWideband := ascii.EqualFold(e.name, "AMR-WB")
		isWidebandLate = isWidebandLate || isWideband && hasAMR && !hasWideband
		hasWideband = hasWideband || isWideband
		hasAMR = hasAMR || ascii.EqualFold(e.name, "AMR")
	}
	switch {
	case !hasAMR:
		m.reportStream(ruleSpeechCodecs, NoID, i, "expected AMR among the codecs, found none")
	case isWidebandLate:
		m.reportStream(ruleSpeechCodecs.In("TS 26.114 §5.2.1.6"), NoID, i, "expected AMR-WB before AMR, found it after")
	}
	checkTelephoneEvents(m, i, media)
}

// checkTelephoneEvents wants them at the clock rate of each codec.
func checkTelephoneEvents(m *message, i int, media *sdp.Media) {
	var codecRates, eventRates []int
	for _, e := range encodingsOf(media) {
		switch {
		case ascii.EqualFold(e.name, "telephone-event"):
			eventRates = append(eventRates, e.rate)
		case e.name != "" && !has(auxiliaryEncodings, e.name):
			codecRates = append(codecRates, e.rate)
		}
	}
	for _, rate := range codecRates {
		if !slices.Contains(eventRates, rate) {
			m.reportStream(ruleDTMF, NoID, i, "expected telephone-event/%d beside the codecs of that rate, found none", rate)
			return
		}
	}
}

// checkMedia judges any offer or answer of a UE.
func checkMedia(m *message) {
	offer, d := m.session.answers, m.session.description
	answersCall := offer != nil && m.request == nil && m.transaction.makesDialog() && len(offer.streams) == len(d.streams)
	for i := range d.streams {
		media := &m.session.sdp.Media[i]
		if media.Port == 0 || !isRTP(media) || media.Type != "audio" && media.Type != "video" {
			continue
		}
		if !slices.ContainsFunc(media.Bandwidths, func(b sdp.Bandwidth) bool { return b.Type == "AS" }) {
			m.reportStream(ruleBandwidth, NoID, i, "expected b=AS for the stream, found none")
		}
		if answersCall {
			checkCalleeAnswer(m, offer, i)
		}
	}
}

func checkCalleeAnswer(m *message, offer *description, i int) {
	s := &m.session.description.streams[i]
	var codecs []uint32
	for _, f := range s.formats {
		if isCodec(f) && !slices.Contains(codecs, f.codec) {
			codecs = append(codecs, f.codec)
		}
	}
	_, isSimulcast := m.session.sdp.Media[i].Attributes.Get("simulcast")
	if len(codecs) > 1 && !isSimulcast {
		m.reportStream(ruleOneCodec, offer.id, i, "expected one codec in the answer, found %d", len(codecs))
	}
	if s.qos.isUsed() && offer.streams[i].qos[local].isUnmet() && !s.qos[remote].hasConfirm {
		m.reportStream(rulePrecondition.In("TS 24.229 §6.1.3"), offer.id, i,
			"expected a=conf:qos remote, as the caller's preconditions are not met, found none")
	}
}
