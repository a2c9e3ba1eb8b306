package flow_test

var offerVariants = map[string][]variant{
	"flow.offer-missing": {
		fires("in a 200", direct, "move-200<move", until("move-200"), cutBody("move-200")),
		fires("in a reliable 180", direct, "invite-180<invite", until("invite-180"), cutBody("invite-180")).gapUnlessLive(),
		allows("an unreliable 180", direct, repeat("invite-180", "ringing", "move"), cutBody("ringing"),
			rewrite("ringing", `^Via(?s:.*)RSeq: 7`, "Via: SIP/2.0/UDP 192.0.2.30:5060;branch=z9hG4bK-move\n"+
				"From: <sip:bob@example.com>;tag=bob\nTo: <sip:alice@example.com>;tag=alice\nCall-ID: direct\nCSeq: 20 INVITE")),
	},
	"flow.answer-missing": {
		fires("in a 200", forked, "invite-200<invite", cutBody("invite-200")),
		fires("in a 200 with 100rel", originating, "hold-200<hold", cutBody("hold-200")).gapUnlessLive(),
		fires("in an ACK", direct, "ack2<move-200", until("ack2"), cutBody("ack2")),
		fires("in a PRACK", direct, "prack<invite-180", cutBody("prack")),
		fires("to an UPDATE", direct, "update-200<update", cutBody("update-200")),
		fires("to a PRACK", originating, "prack-200<prack", until("prack-200"), copyBody("prack", "invite")),
		allows("a refusal", direct, swap("update-200", "200 OK", "488 Not Acceptable Here"), cutBody("update-200")),
		allows("in a part", direct, rewrite("update-200", `^Content-Type(?s:.*)`,
			"Content-Type: multipart/mixed;boundary=b\n\n--b\nContent-Type: text/plain\n\nx\n--b\n$0\n--b--\n")),
	},
	"flow.offer-pending": {
		fires("two UPDATEs", direct, "again<update", until("update"), repeat("update", "again", "update"),
			swap("again", "z9hG4bK-update", "z9hG4bK-again"), set("again", "CSeq", "4 UPDATE")).onlyLive(),
		fires("before the INVITE's answer", originating, "update<invite", until("update"), cutBody("invite-183")).onlyLive(),
		allows("an UPDATE without one", direct, until("update"), repeat("update", "again", "update"),
			swap("again", "z9hG4bK-update", "z9hG4bK-again"), set("again", "CSeq", "4 UPDATE"), cutBody("again")),
	},
	"flow.sdp-misplaced": {
		fires("in an ACK", originating, "ack2<hold", copyBody("ack2", "hold")),
		fires("to a PRACK", direct, "prack-200<prack", until("prack-200"), cutBody("prack"), copyBody("prack-200", "invite-180")).
			also("flow.answer-missing"),
		allows("another disposition", originating, copyBody("ack2", "hold"), add("ack2", "Content-Disposition: render")),
	},
	"flow.answer-changed": {
		fires("in the 180", originating, "invite-180<invite-183", until("invite-180"), drop("update update-200"),
			copyBody("invite-180", "invite-183"), swap("invite-180", "audio 4000", "audio 4002")).
			also("flow.precondition-alerting", "flow.gap"),
		fires("after an unreliable one", forked, "invite-200<invite-183", swap("invite-183", "tag=carol", "tag=bob")),
		allows("repeated", direct, copyBody("invite-200", "invite-180")),
	},
	"flow.answer-media": {
		fires("fewer", direct, "update-200<update", cut("update-200", "m=video")),
		fires("another type", direct, "update-200<update", swap("update-200", "m=video", "m=audio")),
		fires("a port for 0", direct, "update-200<update", swap("update-200", "video 0", "video 4002")),
		allows("0 for a port", direct, swap("update", "video 0", "video 4002")),
	},
	"flow.answer-time": {
		fires("another", direct, "update-200<update", swap("update-200", "t=0 0", "t=3034423619 0")),
		allows("the same", direct, swap("update update-200", "t=0 0", "t=3034423619 0")),
	},
	"flow.answer-codec": {
		fires("none in common", direct, "update-200<update", swap("update-200", "AVP 0 96", "AVP 8"), cut("update-200", "a=rtpmap")),
		fires("only events in common", originating, "hold-200<hold", swap("hold-200", "AVP 97", "AVP 8")),
		allows("one more", direct, swap("update-200", "AVP 0 96", "AVP 8 96")),
		allows("a refused stream", direct, swap("update-200", "AVP 31", "AVP 34")),
	},
	"flow.answer-payload-type": {
		fires("another number", direct, "update-200<update", swap("update-200", "96", "97")),
		allows("another case", direct, swap("update-200", "opus", "OPUS")),
	},
	"flow.answer-direction": {
		fires("the default for sendonly", direct, "update-200<update", cut("update-200", "a=recvonly")),
		fires("recvonly for inactive", direct, "update-200<update", swap("update", "sendonly", "inactive")),
		allows("inactive", direct, swap("update-200", "recvonly", "inactive")),
		allows("for the session", direct, cut("update-200", "a=recvonly"), swap("update-200", "t=0 0", "t=0 0\na=recvonly")),
	},
	"flow.sdp-origin": {
		fires("the session id", direct, "update<move-200", swap("update", "alice 1000", "alice 1001")),
		allows("a new address in c=", direct, swap("update", "c=IN IP4 192.0.2.20", "c=IN IP4 192.0.2.21")),
	},
	"flow.sdp-version": {
		fires("the same for a change", direct, "update<move-200", swap("update", "1000 2", "1000 1")),
		fires("lower", originating, "hold<update", swap("hold", "1000 3", "1000 1")),
		fires("skipped", direct, "update<move-200", swap("update", "1000 2", "1000 3")).gapUnlessLive(),
		allows("the next for no change", direct, swap("update", "1000 2", "1000 3"), swap("move-200", "1000 1", "1000 2")),
	},
	"flow.media-removed": {
		fires("a refused stream", direct, "update<move-200", cut("update update-200", "m=video")),
		allows("one more", direct, swap("update update-200", "AVP 31", "AVP 31\nm=audio 4004 RTP/AVP 0")),
	},
	"flow.payload-type-changed": {
		fires("another codec", direct, "update<move-200", until("update"), swap("update", "opus/48000/2", "AMR/8000")),
		fires("after a pause", originating, "hold<invite", until("hold"),
			swap("hold", "AVP 97 98", "AVP 97 98 99"), swap("hold", "a=ptime", "a=rtpmap:99 EVS/16000\na=ptime")),
		allows("a second number", direct, swap("update update-200", "96", "97")),
	},
	"flow.precondition-status": {
		fires("no current status", originating, "invite", cut("invite", "a=curr:qos remote")),
		allows("a refused stream", originating, swap("hold-200", "audio 4000", "audio 0"), cut("hold-200", "a=curr")),
	},
	"flow.precondition-strength": {
		fires("lowered", originating, "invite-183<invite", swap("invite-183", "mandatory remote", "optional remote")),
		allows("kept", originating, swap("invite-183", "mandatory local", "optional local")),
		allows("an answerer without them", originating, rewrite("hold-200", "^a=(curr|des).*\n", "")),
	},
	"flow.precondition-tag": {
		fires("none", originating, "invite", swap("invite", "precondition, ", "")),
		allows("in Require", originating, set("hold", "Supported", "100rel\nRequire: precondition")),
	},
	"flow.precondition-alerting": {
		fires("before the UPDATE", terminating, "invite-180<invite", until("invite-180"), drop("update update-200")).gapUnlessLive(),
		allows("met from the start", terminating, until("invite-180"), drop("update update-200"),
			swap("invite", "local none", "local sendrecv"), swap("invite-183", "remote none", "remote sendrecv")),
	},
}
