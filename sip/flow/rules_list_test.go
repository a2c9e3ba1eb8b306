package flow_test

import (
	"strings"
	"testing"
)

// A rule that rests on a list of values has a variant here for each.

func checkVariants(t *testing.T, rule string, variants ...variant) {
	for _, v := range variants {
		t.Run(rule+"/"+v.name, func(t *testing.T) { v.check(t, rule, v.steps(t)) })
	}
}

// TS 33.203 §7.1.
func TestEachReservedPortAndSPI(t *testing.T) {
	for legal, reserved := range map[string]string{
		"port-c=6100": "0 5060 5061", "port-s=6001": "0 5060 5061", "spi-c=1001": "0", "spi-s=1002": "0",
	} {
		name, _, _ := strings.Cut(legal, "=")
		for value := range strings.FieldsSeq(reserved) {
			param := name + "=" + value
			checkVariants(t, "ims.security-client",
				fires(param, registration, "register", until("register"), swap("register", legal, param)))
		}
		checkVariants(t, "ims.security-client",
			allows(name+"=5062", registration, until("register"), swap("register", legal, name+"=5062")))
	}
}

// TS 33.203 §7.4: neither SPI may be one of the two before.
func TestEachOldSPI(t *testing.T) {
	for _, renewed := range []string{"spi-c=1011", "spi-s=1012"} {
		for _, old := range []string{"1001", "1002"} {
			param := renewed[:len("spi-c=")] + old
			checkVariants(t, "ims.security-renewal", fires(param, renewal, "refresh<register", swap("refresh", renewed, param)))
		}
	}
}

// TS 26.114 table 6.1, for AMR-WB and for AMR.
func TestEachAMRParameter(t *testing.T) {
	const rule = "ims.sdp-speech-params"
	for _, fmtp := range []string{"fmtp:97 ", "fmtp:99 "} {
		for param := range strings.FieldsSeq(`octet-align=1 mode-set=0 mode-change-period=2 mode-change-neighbor=1 crc=1
			robust-sorting=1 interleaving=2`) {
			checkVariants(t, rule, fires(fmtp+param, originating, "invite", until("invite"), swap("invite", fmtp, fmtp+param+"; ")))
		}
		with := func(name, value string) edit { return rewrite("invite", "("+fmtp+".*"+name+`=)\d+`, "${1}"+value) }
		checkVariants(t, rule,
			fires(fmtp+"capability", originating, "invite", until("invite"), with("mode-change-capability", "1")),
			fires(fmtp+"max-red=221", originating, "invite", until("invite"), with("max-red", "221")),
			allows(fmtp+"max-red=0", originating, until("invite"), with("max-red", "0")))
	}
}

// A format that only goes along with a codec needs no telephone-event of its rate.
func TestEachAuxiliaryEncoding(t *testing.T) {
	offering := func(encoding string) []edit {
		return []edit{
			until("invite"), swap("invite", "99 100", "99 100 101"),
			swap("invite", "a=ptime", "a=rtpmap:101 "+encoding+"/48000\na=ptime"),
		}
	}
	checkVariants(t, "ims.sdp-telephone-event", fires("opus", originating, "invite", offering("opus")...))
	for encoding := range strings.FieldsSeq("tone CN red rtx ulpfec flexfec parityfec") {
		checkVariants(t, "ims.sdp-telephone-event", allows(encoding, originating, offering(encoding)...))
	}
}

// An offer's port 0 disables no stream that is bundle-only (RFC 8843).
func TestBundleOnlyStreamMayBeAccepted(t *testing.T) {
	checkVariants(t, "flow.answer-media", allows("a port for 0", direct, until("update-200"),
		rewrite("update", "^m=video 0.*\n", "${0}a=bundle-only\n"), swap("update-200", "video 0", "video 4002")))
}
