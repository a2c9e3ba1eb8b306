package flow

import (
	"fmt"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sip"
)

var (
	ruleSessionInterval = finding.Must("flow.session-interval", "RFC 4028 §9")
	ruleRefresher       = finding.Must("flow.session-refresher", "RFC 4028 §9")
	ruleMinSE           = finding.Must("flow.min-se", "RFC 4028 §7.4")
)

// A timer is what a request says of session timers. Zero is for what is absent.
type timer struct {
	interval, minimum uint32
	supported         bool
	refresher         refresher
}

type refresher uint8

const (
	refresherUAC refresher = 1 + iota
	refresherUAS
)

func timerOf(m *message) timer {
	t := timer{supported: m.supports("timer")}
	if m.header.MinSE != nil {
		t.minimum = m.header.MinSE.Value
	}
	if m.header.SessionExpires == nil {
		return t
	}
	t.interval = m.header.SessionExpires.Value
	switch ascii.ToLower(value(m.header.SessionExpires.Params, "refresher")) {
	case "uac":
		t.refresher = refresherUAC
	case "uas":
		t.refresher = refresherUAS
	}
	return t
}

// noteMinimum keeps the interval that a failure asks for.
func (t *transaction) noteMinimum(m *message) {
	switch {
	case m.status == sip.StatusSessionIntervalTooSmall && m.header.MinSE != nil:
		t.minimum = m.header.MinSE.Value
	case m.status == sip.StatusIntervalTooBrief && m.header.MinExpires != nil:
		t.minimum = *m.header.MinExpires
	}
}

func checkSessionTimer(m *message) {
	t := m.transaction
	if t == nil || m.method != sip.MethodInvite && m.method != sip.MethodUpdate {
		return
	}
	failed := m.retried
	if failed != nil && failed.final == sip.StatusSessionIntervalTooSmall && t.timer.supported &&
		t.timer.minimum < failed.minimum {
		m.expect(ruleMinSE, failed.finalID, "Min-SE", fmt.Sprintf("at least the Min-SE of the 422, %d", failed.minimum))
	}
	if isSuccess(m.status) && m.header.SessionExpires != nil {
		checkAgreedTimer(m, t.timer, timerOf(m))
	}
}

func checkAgreedTimer(m *message, asked, got timer) {
	const name = "Session-Expires"
	earlier := m.transaction.id
	switch {
	// A proxy raises the interval of a UAC that would not understand a 422 (RFC 4028 §8.1).
	case asked.interval != 0 && got.interval > asked.interval && (asked.supported || m.fromUE):
		m.expect(ruleSessionInterval, earlier, name, fmt.Sprintf("at most the request's %d seconds", asked.interval))
	case got.interval < asked.minimum:
		m.expect(ruleSessionInterval, earlier, name, fmt.Sprintf("at least the request's Min-SE, %d", asked.minimum))
	}
	switch {
	case got.refresher == refresherUAC && !asked.supported:
		m.expect(ruleRefresher, earlier, name, "refresher=uas, as the request does not support timer")
	case got.refresher == refresherUAS && asked.refresher == refresherUAC && asked.supported:
		m.expect(ruleRefresher, earlier, name, "refresher=uac, as in the request")
	// A proxy makes the UAC the refresher if the UAS knows no timers (RFC 4028 §8.2).
	case got.refresher == refresherUAC && asked.refresher == refresherUAS && m.fromUE:
		m.expect(ruleRefresher, earlier, name, "refresher=uas, as in the request")
	}
}
