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
	ruleInviteOffer         = finding.Must("ims.invite-offer", "TS 24.229 §6.1.2")
	ruleInviteAccept        = finding.Should("ims.invite-accept", "TS 24.229 §5.1.3.1")
	ruleInviteOptions       = finding.Should("ims.invite-options", "TS 24.229 §5.1.3.1")
	ruleInviteService       = finding.Should("ims.invite-service", "TS 24.229 §5.1.2A.1.1")
	ruleInviteCallID        = finding.Should("ims.invite-call-id", "TS 34.229-1 §A.2.1")
	ruleEmergency           = finding.Must("ims.emergency-urn", "TS 24.229 §5.1.6.8")
	rulePrecondition        = finding.Must("ims.precondition", "TS 24.229 §6.1.2")
	rulePreconditionRequire = finding.Should("ims.precondition-require", "TS 24.229 §5.1.4.1")
	ruleBandwidth           = finding.Must("ims.sdp-bandwidth", "TS 24.229 §6.1.1")
	ruleOneCodec            = finding.Must("ims.sdp-one-codec", "TS 24.229 §6.1.3")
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
	register := m.ue.last
	if register != nil && register.transaction.callID == m.callID {
		m.expect(ruleInviteCallID, register.transaction.id, "Call-ID", "another Call-ID than the REGISTER's")
	}
	if !isEmergency(m) {
		checkService(m)
	}
	if isEmergencyURN(&m.request.URI) && m.transaction.to != empty.uri(&m.request.URI) {
		m.expect(ruleEmergency, NoID, "To", "the service URN of the Request-URI")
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

// checkMedia judges any offer or answer of a UE.
func checkMedia(m *message) {
	offer, d := m.session.answers, m.session.description
	answersCall := offer != nil && m.request == nil && m.transaction.makesDialog() && len(offer.streams) == len(d.streams)
	for i := range d.streams {
		media := &m.session.sdp.Media[i]
		if media.Port == 0 || !isRTP(media) || media.Type != "audio" && media.Type != "video" {
			continue
		}
		if !hasBandwidth(media, "AS") {
			m.reportStream(ruleBandwidth, NoID, i, "expected b=AS for the stream, found none")
		}
		if answersCall {
			checkCalleeAnswer(m, offer, i)
			checkRTCPBandwidth(m, i, media, "TS 34.229-1 §12.13a")
		}
	}
	if m.request == nil && offer != nil && d.usesPreconditions() {
		checkPreconditionRequire(m, m.transaction)
	}
}

// checkPreconditionRequire judges a response whose answer has preconditions.
func checkPreconditionRequire(m *message, t *transaction) {
	rule := rulePreconditionRequire
	// A callee that needs no resources need not repeat the INVITE's Require.
	mayOmit := t.makesDialog() && t.options.requiresPrecondition
	switch {
	case t.makesDialog() && !t.options.supportsPrecondition:
		m.reportBody(rule, t.id, "expected no preconditions, as the INVITE does not support them, found some")
	case t.options.supportsPrecondition && !mayOmit && !m.requires("precondition"):
		m.expect(rule, t.id, "Require", "the option tag precondition, as the answer has preconditions")
	}
}

func checkCalleeAnswer(m *message, offer *description, i int) {
	s := &m.session.description.streams[i]
	codecs := s.countCodecs()
	_, isSimulcast := m.session.sdp.Media[i].Attributes.Get("simulcast")
	if codecs > 1 && offer.streams[i].countCodecs() > 1 && !isSimulcast {
		m.reportStream(ruleOneCodec, offer.id, i, "expected one codec in the answer, found %d", codecs)
	}
	if s.qos.isUsed() && offer.streams[i].qos[local].isUnmet() && !s.qos[remote].hasConfirm {
		m.reportStream(rulePrecondition.In("TS 24.229 §6.1.3"), offer.id, i,
			"expected a=conf:qos remote, as the caller's preconditions are not met, found none")
	}
}

func (s *stream) countCodecs() int {
	var codecs []uint32
	for _, f := range s.formats {
		if isCodec(f) && !slices.Contains(codecs, f.codec) {
			codecs = append(codecs, f.codec)
		}
	}
	return len(codecs)
}

func hasBandwidth(media *sdp.Media, modifier string) bool {
	return slices.ContainsFunc(media.Bandwidths, func(b sdp.Bandwidth) bool { return b.Type == modifier })
}
