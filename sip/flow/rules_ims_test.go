package flow_test

import "time"

const noSubscription = "subscribe subscribe-200 notify notify-200"

func noNonce(name string) edit { return rewrite(name, `\b(nonce|response)="[^"]+"`, `$1=""`) }

func noSecurity(names string) edit {
	return rewrite(names, "^(Security-[CV].*|.*Require: sec-agree)\n", "")
}

var (
	// digestOnly makes registration.flow that of a UE with SIP digest, up to its SUBSCRIBE.
	digestOnly = all(until("subscribe"), noSecurity("register answer subscribe"), swap("register-401 answer", "AKAv1-MD5", "MD5"),
		send("answer answer-200 subscribe", "UDP", 5060, 5060, 0), swap("answer answer-200 subscribe", "10:6001", "10:5060"),
		swap("subscribe", "1:7001", "1"), swap("answer answer-200", ";branch", ";rport;branch"))
	// emergencyCall makes originating.flow the start of one.
	emergencyCall = all(until("invite"), swap("invite", "sip:bob@ims.example", "urn:service:sos"), swap("invite", ", <sip:scscf.3gpp.org;lr>", ""))
)

var imsVariants = map[string][]variant{
	"ims.register-identity": {
		fires("From", registration, "register", swap("register register-401", "From: <sip:0", "From: <sip:9")),
		fires("another public one", registration, "answer<register", until("answer"), swap("answer", "<sip:0010", "<sip:9010")),
		fires("another private one", registration, "answer<register", swap("answer", `username="0`, `username="9`)),
		fires("another private one later", renewal, "refresh<register", swap("refresh", `username="0`, `username="9`)),
		allows("a display name", registration, swap("register", "From: ", "From: Alice ")),
	},
	"ims.home-domain": {
		fires("an MNC of two digits", registration, "register", until("register"), swap("register", "mnc001", "mnc01")),
		allows("an operator's own", registration, until("register"), swap("register", "mcc001", "mcc001.pub")),
		allows("an ISIM's", registration, until("register"), swap("register", "ims.mnc001.mcc001.3gppnetwork.org", "ims.example")),
	},
	"ims.register-authorization": {
		fires("none", registration, "register", cut("register", "Authorization")),
		fires("an empty username", registration, "register", rewrite("register", `username="[^"]*"`, `username=""`)),
		fires("a response", registration, "register", swap("register", `response=""`, `response="00"`)),
		fires("a nonce", registration, "register", swap("register", `nonce=""`, `nonce="old"`)).onlyLive(),
		fires("realm", registration, "register", swap("register", `realm="ims.`, `realm="`)),
		fires("uri", registration, "register", swap("register", `uri="sip:ims.`, `uri="sip:`)),
		fires("no nonce in a re-registration", renewal, "refresh<register-401", noNonce("refresh")).gapUnlessLive(),
		fires("no response in a re-registration", renewal, "refresh<register-401", rewrite("refresh", `response="\w+"`, `response=""`)),
		fires("an old nonce in a deregistration", renewal, "leave<again-401",
			rewrite("leave", `nonce="ICE[^"]+"`, `nonce="AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8="`)).gapUnlessLive(),
		fires("no nonce with another Call-ID", renewal, "refresh<register-401", until("refresh"), noNonce("refresh"),
			set("refresh", "Call-ID", "another")).onlyLive(),
		allows("no nonce for another identity", renewal, until("refresh"), noNonce("refresh"), swap("refresh", "<sip:0010", "<sip:9010")),
		allows("no nonce after the network deregisters", renewal, until("refresh"), noNonce("refresh"),
			swap("shorten", `"active" event="registered"`, `"terminated" event="deactivated"`)),
		allows("a nextnonce", renewal, until("refresh"), add("answer-200", `Authentication-Info: nextnonce="next"`),
			rewrite("refresh", `nonce="AAEC[^"]+"`, `nonce="next"`)),
		allows("GIBA", registration, until("register"), rewrite("register", "^(Authorization|Security|.*Require).*\n", "")),
	},
	"ims.register-expires": {
		fires("below", registration, "register", set("register", "Expires", "3600")),
		fires("below in Contact", registration, "register", swap("register", "5060>", "5060>;expires=3600")),
		fires("none", registration, "register", cut("register", "Expires")),
		fires("above", registration, "register", set("register", "Expires", "600001")).onlyLive(),
		fires("below Min-Expires", refusal, "longer<register-423", set("longer", "Expires", "600000")),
		fires("below it in the answer to a challenge", refusal, "answer<register-423", set("answer", "Expires", "600000")),
		allows("Contact before Expires", registration, set("register", "Expires", "3600"), swap("register", "5060>", "5060>;expires=600000")),
	},
	"ims.register-path": {
		fires("none", registration, "register", set("register", "Supported", "gruu")),
		allows("a deregistration", renewal, cut("leave", "Supported")),
	},
	"ims.register-call-id": {
		fires("another", registration, "answer<register-401", set("answer answer-200", "Call-ID", "other")),
		allows("a new start", registration, until("register-401"), repeat("register", "again", "register-401"),
			set("again", "Call-ID", "other"), swap("again", "z9hG4bK-register", "z9hG4bK-again")),
	},
	"ims.register-route": {
		fires("the P-CSCF", registration, "register", add("register", "Route: <sip:192.0.2.1;lr>")),
		allows("in other requests", registration),
	},
	"ims.register-instance": {
		fires("none", registration, "register", swap("register", "+sip.instance", "+other")),
		allows("a deregistration", renewal, set("leave", "Contact", "*")),
	},
	"ims.register-rport": {
		fires("none", registration, "register", swap("register", ";rport", "")),
		allows("TCP", registration, swap("register register-401", "UDP 192.0.2.10:5060;rport", "TCP 192.0.2.10:5060")),
	},
	"ims.reg-subscribe": {
		fires("a short expiry", registration, "subscribe", until("subscribe"), set("subscribe", "Expires", "3600")),
		fires("Accept", registration, "subscribe", set("subscribe", "Accept", "text/plain")),
		fires("From", registration, "subscribe", until("subscribe"), swap("subscribe", "From: <sip:alice", "From: <sip:bob")),
		fires("To", registration, "subscribe", until("subscribe"), swap("subscribe", "To: <sip:alice", "To: <sip:bob")),
		fires("a barred identity", registration, "subscribe<answer-200", until("subscribe"),
			swap("subscribe", "alice@ims.example", "001010123456789@ims.mnc001.mcc001.3gppnetwork.org")),
		allows("no Accept", registration, cut("subscribe", "Accept")),
	},
	"ims.reg-subscribe-missing": {
		fires("after 33 seconds", terminating, "answer", drop(noSubscription), delay("bye bye-200", 33*time.Second)).notInLog(),
		allows("too early to tell", terminating, drop(noSubscription)),
		allows("only its NOTIFY", terminating, drop("subscribe subscribe-200"), delay("bye bye-200", time.Minute)).notLive(),
	},

	"ims.security-client": {
		fires("none", renewal, "refresh", cut("refresh", "Security-Client")),
		fires("equal ports", registration, "register", until("register"), swap("register", "6100", "6001")),
		fires("port 5060", registration, "register", until("register"), swap("register", "6001", "5060")),
		fires("equal SPIs", registration, "register", until("register"), swap("register", "spi-s=1002", "spi-s=1001")),
		fires("two sets", registration, "register", until("register"),
			add("register", "Security-Client: ipsec-3gpp;alg=hmac-md5-96;spi-c=1003;spi-s=1004;port-c=6100;port-s=6001")),
		allows("two algorithms", registration,
			add("register answer", "Security-Client: ipsec-3gpp;alg=hmac-md5-96;spi-c=1001;spi-s=1002;port-c=6100;port-s=6001")),
	},
	"ims.security-algorithms": {
		fires("only MD5", registration, "register", until("register"), swap("register", "hmac-sha-1-96", "hmac-md5-96")),
		allows("GMAC", registration, until("register"), swap("register", "hmac-sha-1-96", "aes-gmac")),
	},
	"ims.security-client-changed": {
		fires("an SPI", registration, "answer<register", swap("answer", "spi-c=1001", "spi-c=1005")),
		allows("parameters in another order", registration, swap("answer", "spi-c=1001;spi-s=1002", "spi-s=1002;spi-c=1001")),
	},
	"ims.security-renewal": {
		fires("an old SPI", renewal, "refresh<register", swap("refresh", "spi-c=1011", "spi-c=1001")),
		fires("the old client port", renewal, "refresh<register", swap("refresh", "port-c=6101", "port-c=6100")),
		fires("a new server port", renewal, "refresh<register", swap("refresh", "port-s=6001", "port-s=6002")),
		fires("after an invalid challenge", refusal, "bad-mac<longer", swap("bad-mac", "port-c=6101", "port-c=6102")),
		fires("after two", refusal, "bad-sqn<longer", until("bad-sqn"), swap("bad-sqn", "spi-c=1001", "spi-c=1021")),
		fires("in a refusal without the nonce", refusal, "bad-mac<longer", until("bad-mac"), noNonce("bad-mac"),
			swap("bad-mac", "port-c=6101", "port-c=6102")).onlyLive(),
		allows("after a transaction has timed out", refusal, until("bad-mac"), noNonce("bad-mac"),
			swap("bad-mac", "port-c=6101", "port-c=6102"), delay("bad-mac", 33*time.Second)),
		allows("values that were never used", renewal, swap("refresh", "spi-c=1011;spi-s=1012;port-c=6101", "spi-c=1021;spi-s=1022;port-c=6102")),
	},
	"ims.security-verify": {
		fires("none in the answer", registration, "answer<register-401", cut("answer", "Security-Verify")),
		fires("none in a request", registration, "subscribe<register-401", cut("subscribe", "Security-Verify")),
		fires("unprotected", registration, "register", add("register", "Security-Verify: ipsec-3gpp;alg=hmac-sha-1-96")).notInLog(),
		fires("none in an emergency call in ESP", originating, "invite<register-401", emergencyCall, cut("invite", "Security-Verify")).notInLog(),
		allows("none in a PRACK", originating, cut("prack", "Security-Verify")),
	},
	"ims.sec-agree": {
		fires("Require", registration, "register", cut("register", "Require")),
		fires("Proxy-Require", registration, "subscribe", cut("subscribe", "Proxy-Require")),
		allows("in a list", originating, swap("update", "precondition\nRequire: ", "precondition, ")),
	},
	"ims.protected-port": {
		fires("Via of a REGISTER", registration, "answer<register-401", swap("answer answer-200", "UDP 192.0.2.10:6001", "UDP 192.0.2.10:6100")),
		fires("Contact of a REGISTER", registration, "answer<register-401", swap("answer", "10:6001>", "10>")),
		fires("Via", originating, "bye<register", swap("bye bye-200", "10:6001", "10:6100")),
		fires("Contact of a response", terminating, "invite-180<register", swap("invite-180", "10:6001>", "10:6100>")),
		allows("a REGISTER over TCP", registration, swap("answer answer-200", "UDP 192.0.2.10:6001", "TCP 192.0.2.10:6100")),
		allows("a GRUU", registration, set("subscribe", "Contact", "<sip:alice@ims.example;gr=1>"), until("subscribe")),
	},
	"ims.protected-address": {
		fires("Via", registration, "answer", until("answer"), swap("answer", "UDP 192.0.2.10", "UDP 192.0.2.11")).onlyLive(),
		fires("Contact", registration, "answer", until("answer"), swap("answer", "sip:192.0.2.10", "sip:192.0.2.11")).onlyLive(),
		allows("a name", registration, until("answer"), swap("answer", "192.0.2.10", "ue.ims.example")),
	},
	"ims.unprotected": {
		fires("the answer", registration, "answer<register-401", send("answer", "UDP", 5060, 5060, 0)).notInLog(),
		fires("a request", originating, "bye<register-401", send("bye", "UDP", 6100, 7001, 0)).notInLog(),
		fires("the refusal of a protected request", registration, "notify-200<register-401",
			swap("notify-200", "200 OK", "403 Forbidden"), send("notify-200", "UDP", 5060, 5060, 0)).notInLog(),
		fires("from a protected port", registration, "notify-200<register-401", swap("notify-200", "200 OK", "403 Forbidden"),
			send("notify", "UDP", 5060, 6001, 0), send("notify-200", "UDP", 6001, 5060, 0)).notInLog(),
		fires("as after a restart", registration, "notify-200<register-401", send("notify notify-200", "UDP", 5060, 5060, 0)).
			but(asCapture, "flow.gap").but(asLog, ""),
		allows("the refusal of an unprotected request", registration, swap("notify-200", "200 OK", "403 Forbidden"),
			send("notify notify-200", "UDP", 5060, 5060, 0)),
		allows("SIP digest, though IPsec is listed", registration, digestOnly),
		allows("an emergency call", originating, emergencyCall, send("invite", "UDP", 5060, 5060, 0), noSecurity("invite")),
	},
	"ims.security-association": {
		fires("the SPI", originating, "bye<register-401", send("bye", "UDP", 6100, 7001, 3001)).notInLog(),
		fires("the server port over UDP", registration, "notify-200<register-401", send("notify-200", "UDP", 6001, 7000, 3001)).notInLog(),
		fires("the former ones", renewal, "message<again-401", until("message"), delay("message", time.Minute),
			send("message", "UDP", 6100, 7001, 3002)).notInLog(),
		allows("the former ones, crossing the 200", renewal, send("message", "UDP", 6100, 7001, 3002)),
		allows("the server port over TCP", registration, send("notify-200", "TCP", 6001, 7000, 3001)),
	},

	"ims.access-network-info": {
		fires("a request", originating, "bye", cut("bye", "P-Access")),
		fires("a response", registration, "notify-200", cut("notify-200", "P-Access")),
		fires("a REGISTER", renewal, "refresh", cut("refresh", "P-Access")),
		allows("an ACK and a 100", terminating),
	},
	"ims.access-network-unknown": {
		fires("never sent", registration, "answer", cut("answer", "P-Access")),
		allows("unprotected", refusal),
	},
	"ims.route": {
		fires("no Service-Route", originating, "invite<answer-200", swap("invite", ", <sip:scscf.3gpp.org;lr>", "")),
		fires("the unprotected port", originating, "invite<register-401", swap("invite", "192.0.2.1:7001;lr", "192.0.2.1;lr")),
		fires("one that was not given", registration, "subscribe<answer-200", cut("answer-200", "Service-Route")),
		fires("the former Service-Route", renewal, "message<reanswer-200", until("message"), delay("message", time.Minute),
			swap("reanswer-200", "scscf.3gpp.org", "scscf2.3gpp.org")).notInLog(),
		allows("after a fetch", renewal, until("message"), delay("message", time.Minute),
			cut("refresh again reanswer", "Contact"), cut("refresh-200 reanswer-200", "Service-Route")),
		allows("that of a first flow", renewal, until("message"), delay("message", time.Minute),
			swap("again reanswer", ";+sip.instance", ";reg-id=2;+sip.instance"), swap("reanswer-200", "scscf.3gpp.org", "scscf2.3gpp.org")).notLive(),
		allows("a UE at the same address whose REGISTER was not seen", originating, until("invite"), noSecurity("invite"),
			send("invite", "UDP", 5070, 5060, 0), swap("invite", "10:6001", "10:5070"), set("invite", "Route", "<sip:192.0.2.1;lr>")).notLive(),
		allows("a new Service-Route", renewal, swap("reanswer-200 message", "scscf.3gpp.org", "scscf2.3gpp.org")),
	},
	"ims.identity": {
		fires("preferred", originating, "invite<answer-200", set("invite", "P-Preferred-Identity", "<tel:+15550199>")),
		fires("barred", originating, "invite<answer-200", until("invite"),
			swap("invite", "From: <sip:alice@ims.example", "From: <sip:001010123456789@ims.mnc001.mcc001.3gppnetwork.org")),
		fires("not the default", registration, "subscribe<answer-200", swap("answer-200", "URI: ", "URI: <sip:first@ims.example>, ")),
		allows("a number in a SIP URI", originating, set("invite", "P-Preferred-Identity", "<sip:+1-555-0100@ims.example;user=phone>")),
	},

	"ims.invite-offer": {
		fires("none", originating, "invite", until("invite"), cutBody("invite")),
		fires("no media", originating, "invite", until("invite"), rewrite("invite", "^m=(?s:.*)", "")),
		allows("none in a later INVITE", originating, until("hold"), cutBody("hold")),
	},
	"ims.invite-accept": {
		fires("only SDP", originating, "invite", set("invite", "Accept", "application/sdp")),
		allows("more", originating, set("invite", "Accept", "application/3gpp-ims+xml, text/plain, application/sdp")),
	},
	"ims.invite-call-id": {
		fires("the REGISTER's", originating, "invite<answer", until("invite"), set("invite", "Call-ID", "registration")),
		allows("in a SUBSCRIBE", registration, set(noSubscription, "Call-ID", "registration")),
	},
	"ims.emergency-urn": {
		fires("a number in To", originating, "invite", emergencyCall, set("invite", "To", "<sip:112@ims.example>")),
		fires("another service", originating, "invite", emergencyCall, set("invite", "To", "<urn:service:sos.fire>")),
		allows("another case", originating, emergencyCall, set("invite", "To", "<urn:service:SOS>")),
	},
	"ims.invite-options": {
		fires("no 100rel", originating, "invite", until("invite"), swap("invite", "100rel, ", ""), rewrite("invite", "^a=(curr|des).*\n", "")),
		fires("precondition required", originating, "invite", add("invite", "Require: precondition")),
		allows("required in a later INVITE", originating, add("hold", "Require: precondition")),
	},
	"ims.invite-service": {
		fires("not preferred", originating, "invite", cut("invite", "P-Preferred-Service")),
		fires("not in Contact", originating, "invite", set("invite", "Contact", "<sip:192.0.2.10:6001>")),
		allows("no service", originating, cut("invite", "P-Preferred-Service"), cut("invite", "Accept-Contact")),
	},
	"ims.precondition": {
		fires("no 100rel", originating, "invite", until("invite"), swap("invite", "100rel, ", "")),
		fires("end to end", originating, "invite", until("invite"), swap("invite", " local ", " e2e ")),
		fires("optional", originating, "invite", swap("invite", "mandatory local", "optional local")),
		fires("confirmation asked", originating, "invite", swap("invite", "a=sendrecv", "a=conf:qos remote sendrecv")),
		fires("confirmation not asked", terminating, "invite-183<invite", cut("invite-183", "a=conf")),
		allows("nothing to confirm", terminating, cut("invite-183", "a=conf"), swap("invite", "local none", "local sendrecv")),
	},
	"ims.precondition-require": {
		fires("the first answer", terminating, "invite-183<invite", set("invite-183", "Require", "100rel")),
		fires("a later answer", terminating, "update-200<update", cut("update-200", "Require")),
		fires("not supported", terminating, "invite-183<invite", until("invite-183"),
			swap("invite", "precondition, ", "")).also("flow.precondition-tag"),
		allows("an UPDATE without the tag", terminating, cut("update update-200", "Require")),
		allows("required by the INVITE", terminating, add("invite", "Require: precondition"), set("invite-183", "Require", "100rel")),
	},
	"ims.sdp-rtcp-bandwidth": {
		fires("an offer", originating, "invite", cut("invite", "b=RS")),
		fires("an answer", terminating, "invite-183", cut("invite-183", "b=RR")),
		allows("the network's", originating, cut("invite-183", "b=R")),
	},
	"ims.sdp-speech-params": {
		fires("a mode-set", originating, "invite", swap("invite", "fmtp:97 ", "fmtp:97 mode-set=0,1,2; ")),
		fires("no fmtp", originating, "invite", cut("invite", "a=fmtp:99")),
		fires("max-red", originating, "invite", rewrite("invite", "(fmtp:99.*)220", "${1}240")),
		fires("no ptime", originating, "invite", cut("invite", "a=ptime")),
		fires("no maxptime", originating, "invite", cut("invite", "a=maxptime")),
		fires("maxptime", originating, "invite", swap("invite", "maxptime:240", "maxptime:80")),
		allows("octet-aligned as well", originating, swap("invite", "98 99 100", "98 101 99 100"),
			swap("invite", "a=ptime", "a=rtpmap:101 AMR/8000\na=fmtp:101 octet-align=1\na=ptime")),
	},
	"ims.sdp-bandwidth": {
		fires("only for the session", originating, "invite", cut("invite", "b=AS:37")),
		allows("the port 0", originating, swap("hold hold-200", "audio 4000", "audio 0"), cut("hold", "b=")),
	},
	"ims.sdp-one-codec": {
		fires("two", terminating, "invite-183<invite", swap("invite-183", "AVP 97 98", "AVP 97 98 99"),
			swap("invite-183", "a=ptime", "a=rtpmap:99 AMR/8000/1\na=ptime")),
		allows("an offer of one", terminating, until("invite-183"), swap("invite", "AVP 97 98 99 100", "AVP 97 98"),
			swap("invite-183", "AVP 97 98", "AVP 97 98 8")),
		allows("comfort noise", terminating, swap("invite invite-183", "AVP 97", "AVP 13 97")),
	},
	"ims.sdp-speech-codecs": {
		fires("no AMR", originating, "invite", swap("invite", "97 98 99 100", "97 98")),
		fires("AMR first", originating, "invite", swap("invite", "97 98 99 100", "99 97 98 100")),
		allows("AMR alone", originating, until("invite"), swap("invite", "97 98 99 100", "99 100")),
	},
	"ims.sdp-telephone-event": {
		fires("a rate without", originating, "invite", swap("invite", "97 98 99 100", "97 98 99")),
		allows("two codecs of one rate", originating, swap("invite", "97 98 99 100", "97 98 99 8 100")),
	},
}
