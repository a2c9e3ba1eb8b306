package flow_test

import (
	"strings"
	"time"
)

// earlyDialog is the messages between the INVITE and its 200 in terminating.flow.
const earlyDialog = "invite-100 invite-183 prack prack-200 update update-200 invite-180"

var transactionVariants = map[string][]variant{
	"flow.response-via": {
		fires("a Via left out", terminating, "prack-200<prack", cut("prack-200", "Via: SIP/2.0/UDP scscf1")),
		fires("another transport", direct, "bye-200<bye", swap("bye-200", "/UDP", "/TCP")),
		fires("no request", direct, "bye-200", swap("bye-200", "z9hG4bK-bye", "z9hG4bK-other")).onlyLive(),
		fires("UDP for TCP", direct, "bye-200<bye", swap("bye", "/UDP", "/TCP")).gapUnlessLive(),
		allows("a second try over another transport", direct, repeat("bye", "retry", "bye"), swap("bye", "/UDP", "/TCP")),
		allows("received", direct, swap("bye-200", ";branch", ";received=192.0.2.99;branch")),
		allows("one line", terminating, swap("prack-200", "\nVia: SIP/2.0/UDP scscf1", ", SIP/2.0/UDP SCSCF1")),
	},
	"flow.response-mirror": {
		fires("From", direct, "bye-200<bye", swap("bye-200", "tag=alice", "tag=other")),
		fires("To", direct, "bye-200<bye", swap("bye-200", "sip:bob", "sip:carol")),
		fires("To tag", direct, "bye-200<bye", swap("bye-200", "tag=bob", "tag=other")),
		fires("Call-ID", direct, "bye-200<bye", set("bye-200", "Call-ID", "Direct")),
		fires("number", direct, "bye-200<bye", set("bye-200", "CSeq", "6 BYE")),
		fires("method", direct, "bye-200<bye", set("bye-200", "CSeq", "5 INFO")),
		allows("equivalent spelling", direct, set("bye-200", "From", `"Alice" <sip:%61lice@EXAMPLE.com>;TAG=alice`)),
	},
	"flow.response-tag": {
		fires("a second tag", terminating, "invite-180<invite-183", until("invite-180"), swap("invite-180", "ue-mt", "other")),
		fires("in a failure", terminating, "invite-180<invite-183", until("invite-180"),
			swap("invite-180", "ue-mt", "other"), swap("invite-180", "180 Ringing", "486 Busy Here")),
		allows("forks", forked),
	},
	"flow.branch-reused": {
		fires("another request", direct, "bye<notify", swap("bye bye-200", "z9hG4bK-bye", "z9hG4bK-notify")),
		fires("the ACK of a 2xx", direct, "ack<invite", swap("ack", "z9hG4bK-ack", "z9hG4bK-invite")),
		fires("a proxy", forked, "ack-bob<to-bob", swap("ack-bob", "z9hG4bK-ack-bob", "z9hG4bK-to-bob")),
		allows("another sender", direct, swap("refer refer-202", "z9hG4bK-refer", "z9hG4bK-update")),
		allows("no cookie", direct, rewrite("notify notify-200 bye bye-200", "z9hG4bK.*", "1")),
	},
	"flow.cancel-mismatch": {
		fires("Request-URI", cancelled, "cancel<third", swap("cancel", "CANCEL sip:bob", "CANCEL sip:carol")),
		fires("branch", cancelled, "cancel<third", swap("cancel cancel-200", "z9hG4bK-third", "z9hG4bK-new")),
		fires("Route", cancelled, "cancel<third", cut("cancel", "Route")),
		fires("To tag", cancelled, "cancel<third", swap("cancel", "<sip:bob@example.com>", "<sip:bob@example.com>;tag=bob")),
		fires("number", cancelled, "cancel<third", set("cancel cancel-200", "CSeq", "4 CANCEL")),
		fires("two Vias", cancelled, "cancel<third", add("cancel cancel-200", "Via: SIP/2.0/UDP 192.0.2.20;branch=z9hG4bK-invite")),
		allows("a stateless proxy", forked, add("cancel cancel-200", "Via: SIP/2.0/UDP 192.0.2.20;branch=z9hG4bK-invite")),
		allows("a display name", cancelled, swap("cancel", "To: ", "To: Bob ")),
	},
	"flow.ack-mismatch": {
		fires("Request-URI", cancelled, "ack3<third", swap("ack3", "ACK sip:bob@example.com", "ACK sip:bob@192.0.2.30")),
		fires("branch", cancelled, "ack3<third", swap("ack3", "z9hG4bK-third", "z9hG4bK-new")),
		fires("Route", cancelled, "ack<invite", cut("ack", "Route")),
		fires("To tag", cancelled, "ack<invite-407", swap("ack", ";tag=p1", "")),
		allows("a stateless proxy", forked, add("ack-carol", "Via: SIP/2.0/UDP 192.0.2.20;branch=z9hG4bK-invite")),
		allows("no tag in the failure", cancelled, swap("invite-407 ack", ";tag=p1", "")),
	},
}

var dialogVariants = map[string][]variant{
	"flow.gap": {
		fires("a refresh that may be lost", direct, "bye<move", drop("update update-200 refer refer-202 notify notify-200"),
			set("bye bye-200", "CSeq", "3 BYE"), swap("bye", "sip:moved", "sip:unseen")).notLive(),
		allows("a loss that shows", originating, drop("update")).notLive(),
	},
	"flow.dialog-tag": {
		fires("no To tag", direct, "bye<invite-200", until("bye"), swap("bye", ";tag=bob", "")),
		fires("another From tag", direct, "bye<invite-200", until("bye"), swap("bye", "tag=alice", "tag=other")),
		fires("swapped", terminating, "bye<invite", until("bye"),
			set("bye", "From", "<sip:bob@ims.example>;tag=net-mt"), set("bye", "To", "<sip:alice@ims.example>;tag=ue-mt")),
		fires("no such dialog", originating, "bye<invite-200", until("bye"), swap("bye", "net-mo", "other")).onlyLive(),
		allows("another case", direct, swap("bye bye-200", "tag=bob", "tag=BOB")),
	},
	"flow.dialog-uri": {
		fires("From", direct, "bye<invite", swap("bye bye-200", "alice@example.com", "other@example.com")),
		fires("To", direct, "bye<invite", swap("bye bye-200", "bob@example.com", "other@example.com")),
		allows("a display name", direct, swap("bye", "From: ", "From: Alice ")),
	},
	"flow.cseq-order": {
		fires("the same in a dialog", direct, "bye<notify", set("bye bye-200", "CSeq", "4 BYE")),
		fires("lower in a dialog", direct, "bye<notify", set("bye bye-200", "CSeq", "2 BYE")),
		fires("REGISTER", registration, "answer<register", set("answer answer-200", "CSeq", "1 REGISTER")),
		fires("after a challenge", cancelled, "second<invite", until("second"), set("second", "CSeq", "1 INVITE")),
		fires("a UE skips", originating, "bye<hold", set("bye bye-200", "CSeq", "8 BYE")).onlyLive(),
		allows("the network skips", direct, set("bye bye-200", "CSeq", "50 BYE")),
		allows("another server after a 503", direct, repeat("bye", "again", "bye-200"),
			swap("bye-200", "200 OK", "503 Service Unavailable"), swap("again", "z9hG4bK-bye", "z9hG4bK-again")),
	},
	"flow.ack-cseq": {
		fires("the PRACK's", originating, "ack<invite-200", until("ack"), set("ack", "CSeq", "4 ACK")),
		fires("the next", originating, "ack<invite-200", until("ack"), set("ack", "CSeq", "5 ACK")).gapUnlessLive(),
		allows("a late one for the first INVITE", originating, repeat("ack", "late", "hold-200"),
			swap("late", "z9hG4bK-ack", "z9hG4bK-late")),
	},
	"flow.record-route": {
		fires("none", terminating, "invite-200<invite", cut("invite-200", "Record-Route")),
		fires("a parameter lost", terminating, "invite-183<invite", swap("invite-183", "pcscf2.3gpp.org;lr", "pcscf2.3gpp.org")),
		allows("a REFER that makes no dialog", terminating, until("invite-200"), drop(earlyDialog),
			swap("invite invite-200", "INVITE", "REFER"), cutBody("invite"), cut("invite-200", "Record-Route"),
			add("invite invite-200", "Refer-Sub: false")),
		allows("several lines", terminating, swap("invite-200", ", <sip:term", "\nRecord-Route: <sip:term")),
	},
	"flow.route-set": {
		fires("not reversed", originating, "bye<invite-200",
			set("bye", "Route", "<sip:pcscf.other.com;lr>, <sip:orig@scscf.3gpp.org;lr>, <sip:192.0.2.1:7001;lr>")),
		fires("too long to quote", terminating, "bye<invite",
			swap("invite invite-183 invite-180 invite-200 bye", "term@", strings.Repeat("t", 100)+"@"), swap("bye", "pcscf2", "pcscf3")),
		fires("a callee without it", terminating, "bye<invite", cut("bye", "Route")),
		fires("a strict router taken for loose", originating, "ack<invite-200", until("ack"),
			swap("invite-200 ack", "7001;lr", "7001")),
		allows("a strict router", originating, until("ack"), swap("invite-200", "7001;lr", "7001"),
			swap("ack", "ACK sip:bob@198.51.100.7:6543", "ACK sip:192.0.2.1:7001"),
			set("ack", "Route", "<sip:orig@scscf.3gpp.org;lr>, <sip:pcscf.other.com;lr>, <sip:bob@198.51.100.7:6543>")),
	},
	"flow.remote-target": {
		fires("the address of record", direct, "ack<invite-200", swap("ack", "sip:bob@192.0.2.30:5060", "sip:bob@example.com")),
		fires("an outdated Contact", direct, "bye<refer", swap("bye", "moved@192.0.2.30:5060;ob", "bob@192.0.2.30:5060")),
		fires("any other", direct, "bye<refer", swap("bye", "sip:moved", "sip:other")).gapUnlessLive(),
		allows("a refresh that failed", direct, until("update"), swap("move-200", "200 OK", "488 Not Acceptable Here"),
			cutBody("move-200 ack2"), swap("ack2", "z9hG4bK-ack2", "z9hG4bK-move"),
			swap("update", "moved@192.0.2.30:5060;ob", "bob@192.0.2.30:5060")),
	},
	"flow.target-params": {
		fires("one left out", direct, "bye<refer", swap("bye", ";ob", "")),
		allows("another case", direct, swap("bye", ";ob", ";OB")),
		allows("a refresh of only them", direct, swap("refer", ";ob", ";ob;x=1"), swap("notify bye", ";ob", ";ob;x=1")),
	},
	"flow.reliability": {
		fires("not supported", direct, "invite-180<invite", cut("invite", "Supported"), cut("invite", "Require")),
		fires("required", originating, "invite-180<invite", until("invite-180"), add("invite", "Require: 100rel"),
			cut("invite-180", "Require"), cut("invite-180", "RSeq")),
		fires("a 200 before the PRACK", terminating, "invite-200<invite-183", until("invite-200"),
			drop("prack prack-200 update update-200 invite-180")).onlyLive(),
		fires("a second one before the PRACK", terminating, "invite-180<invite-183", until("invite-180"),
			drop("prack prack-200 update update-200"), add("invite-180", "Require: 100rel\nRSeq: 2")).
			onlyLive().also("flow.precondition-alerting", "flow.gap"),
		allows("a 200 before the PRACK of a 180", terminating, add("invite-180", "Require: 100rel\nRSeq: 2")),
		allows("only in Require", direct, cut("invite", "Supported")),
		allows("a 100", originating, add("invite", "Require: 100rel")),
	},
	"flow.rseq": {
		fires("used again", originating, "invite-180<invite-183", until("invite-180"), set("invite-180", "RSeq", "121")),
		fires("skipped", originating, "invite-180<invite-183", swap("invite-180 prack2", "122", "123")).gapUnlessLive(),
		allows("a copy in other octets", originating, repeat("invite-183", "copy", "invite-183"), add("copy", "Server: x")),
	},
	"flow.rack": {
		fires("RSeq", originating, "prack<invite-183", until("prack"), set("prack", "RAck", "120 1 INVITE")),
		fires("CSeq", originating, "prack<invite-183", until("prack"), set("prack", "RAck", "121 2 INVITE")),
		fires("method", originating, "prack<invite-183", until("prack"), set("prack", "RAck", "121 1 PRACK")),
		fires("nothing reliable", originating, "prack", until("prack"), cut("invite-183", "RSeq"), cut("invite-183", "Require")).onlyLive(),
		allows("two that await it", originating, until("prack2"), repeat("invite-180", "next", "invite-180"),
			set("next", "RSeq", "123")),
		allows("after the 200", originating, repeat("invite-200", "early", "invite-180"), drop("invite-200")),
	},
	"flow.session-interval": {
		fires("raised", terminating, "invite-200<invite", swap("invite-200", "1800", "1801")),
		fires("below Min-SE", terminating, "invite-200<invite", swap("invite-200", "1800", "599")),
		allows("lowered to Min-SE", terminating, swap("invite-200", "1800", "600")),
	},
	"flow.session-refresher": {
		fires("uas for uac", terminating, "invite-200<invite", swap("invite-200", "=uac", "=uas")),
		fires("uac for uas", terminating, "invite-200<invite", swap("invite", "=uac", "=uas")),
		fires("no support", originating, "invite-200<invite", swap("invite", ", timer", "")),
		allows("no Require, which is for sip.Check", originating, cut("invite-200", "Require")),
		allows("the UAS chooses itself", originating, swap("invite-200", "=uac", "=uas"), cut("invite-200", "Require")),
	},
	"flow.min-se": {
		fires("none", cancelled, "third<second-422", cut("third", "Min-SE")),
		fires("lower", cancelled, "third<second-422", set("third", "Min-SE", "599")),
		allows("higher", cancelled, swap("third", ": 600", ": 900")),
	},
}

var subscriptionVariants = map[string][]variant{
	"flow.subscription-expires": {
		fires("in the 200", registration, "subscribe-200<subscribe", set("subscribe-200", "Expires", "600001")),
		fires("in a NOTIFY", registration, "notify<subscribe", swap("notify", "expires=600000", "expires=600001")),
		fires("in a later NOTIFY", renewal, "shorten<subscribe", swap("shorten", "590000", "600001")).gapUnlessLive(),
		allows("less", registration, swap("subscribe-200 notify", "600000", "3600")),
	},
	"flow.notify-event": {
		fires("another event", registration, "notify<subscribe", set("notify", "Event", "presence")),
		fires("an id", registration, "notify<subscribe", set("notify", "Event", "reg;id=1")),
		fires("in a later NOTIFY", renewal, "shorten<subscribe", until("shorten"), set("shorten", "Event", "reg;id=1"),
			cutBody("shorten")).gapUnlessLive(),
		allows("a NOTIFY before the 200", renewal, move("subscribe-200", "notify-200")),
		allows("another parameter", registration, set("notify", "Event", "reg;x=1")),
		allows("the id of a REFER", direct, set("notify", "Event", "refer;id=21")),
	},
	"flow.notify-terminated": {
		fires("revived", renewal, "shorten<notify", set("notify", "Subscription-State", "terminated")),
		allows("terminated twice", renewal, set("shorten", "Subscription-State", "terminated")),
	},
	"flow.reginfo-version": {
		fires("the same", renewal, "end<shorten", swap("end", `version="2"`, `version="1"`)),
		fires("skipped", renewal, "end<shorten", swap("end", `version="2"`, `version="3"`)),
		fires("the first", registration, "notify<subscribe", swap("notify", `version="0"`, `version="1"`)).gapUnlessLive(),
		allows("a NOTIFY without a body", renewal, cutBody("shorten"), swap("end", `version="2"`, `version="1"`)),
	},
	"flow.reginfo-state": {
		fires("partial", registration, "notify", swap("notify", `"full"`, `"partial"`)),
		allows("a later one", renewal, swap("end", `"full"`, `"partial"`)),
	},
}

// agreeOnTLS makes the second failure of cancelled.flow a 494.
var agreeOnTLS = all(swap("second-422", "422 Session Interval Too Small", "494 Security Agreement Required"),
	add("second-422", "Security-Server: tls;q=0.2, digest;q=0.1"), add("third", "Security-Verify: tls;q=0.2, digest;q=0.1"))

var authenticationVariants = map[string][]variant{
	"flow.credentials": {
		fires("nonce", cancelled, "second<invite-407", swap("second", `"n1"`, `"n2"`)),
		fires("realm", cancelled, "second<invite-407", swap("second", `realm="example.com"`, `realm="other"`)),
		fires("opaque", cancelled, "second<invite-407", swap("second", `opaque="op", `, "")),
		fires("algorithm", registration, "answer<register-401", swap("answer", "AKAv1-MD5", "MD5")),
		fires("another qop", cancelled, "second<invite-407", swap("second", "qop=auth", "qop=auth-int")),
		fires("no qop", cancelled, "second<invite-407", swap("second", `qop=auth, nc=00000001, cnonce="c1", `, "")),
		fires("a qop not offered", cancelled, "second<invite-407", until("second"), swap("invite-407", `, qop="auth"`, "")),
		allows("the default algorithm", cancelled, swap("second", "qop=auth", "algorithm=md5, qop=auth")),
		allows("one qop of two", cancelled, swap("invite-407", `"auth"`, `"auth-int, auth"`)),
	},
	"flow.credentials-uri": {
		fires("the domain", cancelled, "second", swap("second", `uri="sip:bob@`, `uri="sip:`)),
		allows("another case", cancelled, swap("second", `uri="sip:bob@example`, `uri="sip:bob@EXAMPLE`)),
	},
	"flow.nonce-count": {
		fires("the same", cancelled, "message2<message", swap("message2", "nc=00000004", "nc=00000003")),
		allows("skipped", cancelled, swap("message2", "nc=00000004", "nc=0000000a")),
		allows("AKA", renewal),
	},
	"flow.digest": {
		fires("MD5", cancelled, "second<invite-407", swap("second", `response="4`, `response="5`)),
		fires("AKA", registration, "answer<register-401", swap("answer", `cnonce="c1"`, `cnonce="c2"`)),
		fires("with auts", refusal, "bad-sqn<bad-mac-401", swap("bad-sqn", `response="d`, `response="e`)),
		allows("the empty password with auts", refusal),
	},
	"flow.security-verify": {
		fires("a mechanism left out", registration, "answer<register-401", rewrite("answer", ", ipsec-3gpp;q=0.7.*", "")),
		fires("a parameter", registration, "subscribe<register-401", swap("subscribe", "q=0.7", "q=0.6")),
		fires("the order", registration, "answer<register-401", rewrite("answer", "^(Security-Verify: )(.*), (.*)", "$1$3, $2")),
		fires("without a registration", cancelled, "third<second-422", agreeOnTLS, swap("third", "tls;q=0.2, ", "")),
		fires("the former list", renewal, "message<again-401", until("message"), delay("message", time.Minute),
			swap("message", "3011;spi-s=3012;port-c=7010", "3001;spi-s=3002;port-c=7000")).notInLog(),
		allows("the former list, crossing the 200", renewal, send("message", "UDP", 6100, 7001, 3002),
			swap("message", "3011;spi-s=3012;port-c=7010", "3001;spi-s=3002;port-c=7000")),
		allows("mirrored without a registration", cancelled, agreeOnTLS),
		allows("parameters in another order", registration, swap("answer", "spi-c=3001;spi-s=3002", "spi-s=3002; spi-c=3001")),
	},
}
