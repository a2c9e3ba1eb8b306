package flow

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sdp"
)

var (
	ruleSpeechCodecs  = finding.Should("ims.sdp-speech-codecs", "TS 26.114 §5.2.1")
	ruleSpeechParams  = finding.Should("ims.sdp-speech-params", "TS 26.114 §6.2.2.2")
	ruleDTMF          = finding.Should("ims.sdp-telephone-event", "TS 24.229 §6.1.1")
	ruleRTCPBandwidth = finding.Should("ims.sdp-rtcp-bandwidth", "TS 34.229-1 §12.12a")
)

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
	checkRTCPBandwidth(m, i, media, "TS 34.229-1 §12.12a")
	checkAMRParams(m, i, media, "AMR-WB")
	checkAMRParams(m, i, media, "AMR")
	if hasAMR || hasWideband {
		checkPacketTimes(m, i, media)
	}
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

// checkRTCPBandwidth wants both modifiers of RFC 3556 for speech.
func checkRTCPBandwidth(m *message, i int, media *sdp.Media, clause string) {
	for _, modifier := range []string{"RS", "RR"} {
		if media.Type == "audio" && !hasBandwidth(media, modifier) {
			m.reportStream(ruleRTCPBandwidth.In(clause), NoID, i,
				"expected b=RS and b=RR for the stream, found no b=%s", modifier)
			return
		}
	}
}

// checkPacketTimes judges the first offer of AMR or AMR-WB. The value of ptime depends on the access.
func checkPacketTimes(m *message, i int, media *sdp.Media) {
	_, ok := media.Attributes.Get("ptime")
	if !ok {
		m.reportStream(ruleSpeechParams, NoID, i, "expected a=ptime, found none")
	}
	maxTime, ok := media.Attributes.Get("maxptime")
	switch {
	case !ok:
		m.reportStream(ruleSpeechParams, NoID, i, "expected a=maxptime:240, found none")
	case ascii.Trim(maxTime.Value) != "240":
		m.reportStream(ruleSpeechParams, NoID, i, "expected a=maxptime:240, found %s", quote(maxTime.Value))
	}
}

// checkAMRParams wants one payload type of a codec with the parameters of TS 26.114
// table 6.1. The others are free. If none fits, it reports the first.
func checkAMRParams(m *message, i int, media *sdp.Media, codec string) {
	var first string
	for number, e := range encodingsOf(media) {
		if !ascii.EqualFold(e.name, codec) {
			continue
		}
		expected, found := amrMisfit(formatParams(media, number))
		if expected == "" {
			return
		}
		first = cmp.Or(first, fmt.Sprintf("expected a payload type of %s %s, found %s in %d", codec, expected, found, number))
	}
	if first != "" {
		m.reportStream(ruleSpeechParams, NoID, i, "%s", first)
	}
}

// formatParams returns the fmtp of a payload type, which is empty if there is none.
func formatParams(media *sdp.Media, number int) sdp.FMTP {
	want := strconv.Itoa(number)
	for _, a := range media.Attributes {
		format, _ := ascii.Field(a.Value)
		if a.Name == "fmtp" && format == want {
			params, _ := a.FMTP()
			return params
		}
	}
	return sdp.FMTP{}
}

// amrRestrictions are the parameters that table 6.1 leaves out.
var amrRestrictions = []string{
	"octet-align", "mode-set", "mode-change-period", "mode-change-neighbor", "crc", "robust-sorting", "interleaving",
}

// amrMisfit describes the first departure from table 6.1, or returns "".
func amrMisfit(params sdp.FMTP) (expected, found string) {
	show := func(name string) string {
		v, ok := params.Get(name)
		if !ok {
			return "none"
		}
		return quote(name + "=" + v)
	}
	for _, name := range amrRestrictions {
		_, ok := params.Get(name)
		if ok {
			return "without " + name, show(name)
		}
	}
	capability, _ := params.Get("mode-change-capability")
	if capability != "2" {
		return "with mode-change-capability=2", show("mode-change-capability")
	}
	redundancy, _ := params.Get("max-red")
	_, ok := ascii.Number(redundancy, 220)
	if !ok {
		return "with a max-red of at most 220", show("max-red")
	}
	return "", ""
}
