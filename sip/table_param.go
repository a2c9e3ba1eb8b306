package sip

import "math"

// A knownParams names the set of parameters that are defined in one place. The grammars
// let q=9 and expires=x pass as generic parameters, so each that has a known
// name is matched against its own rule too.
type knownParams uint8

const (
	noParams knownParams = iota
	acceptContactParams
	acceptParams
	accessParams
	answerModeParams
	authInfoParams
	callInfoParams
	challengeParams
	chargingAddressParams
	chargingVectorParams
	contactParams
	credentialParams
	dialogParams
	dispositionParams
	diversionParams
	eventParams
	featureParams
	historyParams
	ipsecParams
	locationErrorParams
	reasonParams
	referrerParams
	retryParams
	securityParams
	servedUserParams
	sessionIDParams
	sipURIParams
	stateParams
	tagParams
	targetDialogParams
	telURIParams
	timerParams
	uuiParams
	viaParams
	knownParamsCount
)

// hasFeatures reports whether the feature tags of RFC 3840 belong to the set.
func (set knownParams) hasFeatures() bool {
	return set == contactParams || set == acceptContactParams || set == featureParams
}

// A paramRule describes one parameter.
type paramRule struct {
	name   string
	syntax string // the rule of the grammar that matches name and value
	// least and most bound a numeric value, unless most is 0.
	least, most int64
	required    bool
	open        bool   // a later standard may add words to those of the rule
	clause      string // if not that of the header
}

const (
	challengeClause  = "RFC 2617 §3.2.1"
	credentialClause = "RFC 2617 §3.2.2"
	userNameClause   = "RFC 7616 §3.4"
	sipURIClause     = "RFC 3261 §19.1.1"
	telURIClause     = "RFC 3966 §3"
)

var paramRules = [knownParamsCount][]paramRule{
	acceptContactParams: {{name: "require", syntax: "req-param"}, {name: "explicit", syntax: "explicit-param"}},
	acceptParams:        {{name: "q", syntax: "q-param"}},
	accessParams: {
		{name: "utran-cell-id-3gpp", syntax: "access-location"},
		{name: "cgi-3gpp", syntax: "access-location"},
		{name: "utran-sai-3gpp", syntax: "access-location"},
		{name: "i-wlan-node-id", syntax: "access-location"},
		{name: "dsl-location", syntax: "access-location"},
		{name: "eth-location", syntax: "access-location"},
		{name: "fiber-location", syntax: "access-location"},
		{name: "gstn-location", syntax: "access-location"},
		{name: "ci-3gpp2", syntax: "access-location"},
		{name: "ci-3gpp2-femto", syntax: "access-location"},
		{name: "operator-specific-GI", syntax: "access-location"},
		{name: "dvb-rcs2-node-id", syntax: "access-text"},
		{name: "local-time-zone", syntax: "access-text"},
		{name: "network-provided", syntax: "np"},
		{name: "cell-info-age", syntax: "cell-info-age"},
	},
	answerModeParams: {{name: "require", syntax: "req-param"}},
	authInfoParams: {
		{name: "nextnonce", syntax: "nextnonce"},
		{name: "qop", syntax: "message-qop"},
		{name: "rspauth", syntax: "response-auth"},
		{name: "cnonce", syntax: "cnonce"},
		{name: "nc", syntax: "nonce-count"},
	},
	callInfoParams: {{name: "purpose", syntax: "purpose-param"}},
	challengeParams: {
		{name: "realm", syntax: "realm", required: true, clause: challengeClause},
		{name: "nonce", syntax: "nonce", required: true, clause: challengeClause},
		{name: "algorithm", syntax: "algorithm"},
		{name: "qop", syntax: "qop-options"},
		{name: "domain", syntax: "domain"},
		{name: "opaque", syntax: "opaque"},
		{name: "stale", syntax: "stale"},
		{name: "ik", syntax: "aka-key", clause: "TS 24.229 §7.2A.1"},
		{name: "ck", syntax: "aka-key", clause: "TS 24.229 §7.2A.1"},
	},
	chargingAddressParams: {
		{name: "ccf", syntax: "charge-addr"}, {name: "ccf-2", syntax: "charge-addr"},
		{name: "ecf", syntax: "charge-addr"}, {name: "ecf-2", syntax: "charge-addr"},
	},
	chargingVectorParams: {
		{name: "icid-generated-at", syntax: "icid-gen-addr"},
		{name: "orig-ioi", syntax: "charge-id"},
		{name: "term-ioi", syntax: "charge-id"},
		{name: "transit-ioi", syntax: "transit-ioi"},
		{name: "related-icid", syntax: "charge-id"},
		{name: "related-icid-generated-at", syntax: "icid-gen-addr"},
		{name: "ggsn", syntax: "ggsn", clause: "TS 24.229 §7.2A.5"},
		{name: "auth-token", syntax: "auth-token", clause: "TS 24.229 §7.2A.5"},
		{name: "pdp-info", syntax: "pdp-info-hierarchy", clause: "TS 24.229 §7.2A.5"},
	},
	contactParams: {
		{name: "expires", syntax: "expires-param", most: math.MaxUint32},
		{name: "q", syntax: "q-param"},
		{name: "+sip.instance", syntax: "c-p-instance", clause: "RFC 5626 §10"},
		{name: "reg-id", syntax: "c-p-reg", least: 1, most: math.MaxInt32, clause: "RFC 5626 §10"},
		{name: "pub-gruu", syntax: "pub-gruu", clause: "RFC 5627 §7"},
		{name: "temp-gruu", syntax: "temp-gruu", clause: "RFC 5627 §7"},
		{name: "rc", syntax: "hi-target-param", clause: "RFC 7044 §5"},
		{name: "mp", syntax: "hi-target-param", clause: "RFC 7044 §5"},
		{name: "np", syntax: "hi-target-param", clause: "RFC 7044 §5"},
	},
	credentialParams: {
		{name: "username", syntax: "username", clause: credentialClause},
		{name: "realm", syntax: "realm", required: true, clause: credentialClause},
		{name: "nonce", syntax: "nonce", required: true, clause: credentialClause},
		{name: "uri", syntax: "digest-uri", required: true, clause: credentialClause},
		{name: "response", syntax: "dresponse", required: true, clause: credentialClause},
		{name: "algorithm", syntax: "algorithm"},
		{name: "cnonce", syntax: "cnonce"},
		{name: "opaque", syntax: "opaque"},
		{name: "qop", syntax: "message-qop"},
		{name: "nc", syntax: "nonce-count"},
		{name: "auts", syntax: "auts", clause: "RFC 3310 §3.4"},
		{name: "username*", syntax: "ext-username", clause: userNameClause},
		{name: "userhash", syntax: "userhash", clause: userNameClause},
	},
	dialogParams: {
		{name: "to-tag", syntax: "to-tag", required: true},
		{name: "from-tag", syntax: "from-tag", required: true},
		{name: "early-only", syntax: "early-flag"},
	},
	dispositionParams: {{name: "handling", syntax: "handling-param"}},
	diversionParams: {
		{name: "reason", syntax: "diversion-reason"},
		{name: "counter", syntax: "diversion-counter"},
		{name: "limit", syntax: "diversion-limit"},
		{name: "privacy", syntax: "diversion-privacy"},
		{name: "screen", syntax: "diversion-screen"},
	},
	eventParams: {{name: "id", syntax: "event-id"}},
	historyParams: {
		{name: "index", syntax: "hi-index", required: true},
		{name: "rc", syntax: "hi-target-param"}, {name: "mp", syntax: "hi-target-param"},
		{name: "np", syntax: "hi-target-param"},
	},
	ipsecParams: {
		{name: "alg", syntax: "ipsec-alg", required: true, open: true, clause: ipsecClause},
		{name: "ealg", syntax: "ipsec-ealg", open: true, clause: ipsecClause},
		{name: "prot", syntax: "ipsec-prot", open: true, clause: ipsecClause},
		{name: "mod", syntax: "ipsec-mod", open: true, clause: ipsecClause},
		{name: "spi-c", syntax: "ipsec-spi", most: math.MaxUint32, required: true, clause: ipsecClause},
		{name: "spi-s", syntax: "ipsec-spi", most: math.MaxUint32, required: true, clause: ipsecClause},
		{name: "port-c", syntax: "ipsec-port", most: math.MaxUint16, required: true, clause: ipsecClause},
		{name: "port-s", syntax: "ipsec-port", most: math.MaxUint16, required: true, clause: ipsecClause},
	},
	locationErrorParams: {{name: "code", syntax: "location-error-code-text"}},
	reasonParams:        {{name: "cause", syntax: "protocol-cause"}, {name: "text", syntax: "reason-text"}},
	referrerParams:      {{name: "cid", syntax: "referredby-id-param"}},
	retryParams:         {{name: "duration", syntax: "duration-param", most: math.MaxUint32}},
	securityParams: {
		{name: "q", syntax: "q-param"},
		{name: "d-alg", syntax: "digest-algorithm"},
		{name: "d-qop", syntax: "digest-qop"},
		{name: "d-ver", syntax: "digest-verify"},
	},
	servedUserParams: {{name: "sescase", syntax: "sessioncase-param"},
		{name: "regstate", syntax: "registration-state-param"}},
	sessionIDParams: {{name: "remote", syntax: "remote-param"}},
	sipURIParams: {
		{name: "transport", syntax: "transport-param", clause: sipURIClause},
		{name: "user", syntax: "user-param", clause: sipURIClause},
		{name: "method", syntax: "method-param", clause: sipURIClause},
		{name: "ttl", syntax: "ttl-param", most: math.MaxUint8, clause: sipURIClause},
		{name: "maddr", syntax: "maddr-param", clause: sipURIClause},
		{name: "comp", syntax: "compression-param", clause: "RFC 3486 §8"},
	},
	stateParams: {
		{name: "expires", syntax: "expires-param", most: math.MaxUint32},
		{name: "reason", syntax: "event-reason"},
		{name: "retry-after", syntax: "retry-after-param", most: math.MaxUint32},
	},
	tagParams:          {{name: "tag", syntax: "tag-param"}},
	targetDialogParams: {{name: "local-tag", syntax: "local-tag"}, {name: "remote-tag", syntax: "remote-tag"}},
	telURIParams: {
		{name: "phone-context", syntax: "tel-context", clause: telURIClause},
		{name: "ext", syntax: "tel-extension", clause: telURIClause},
		{name: "isub", syntax: "isdn-subaddress", clause: telURIClause},
	},
	timerParams: {{name: "refresher", syntax: "refresher-param"}},
	uuiParams: {
		{name: "purpose", syntax: "uui-property"}, {name: "content", syntax: "uui-property"},
		{name: "encoding", syntax: "uui-property"},
	},
	viaParams: {
		{name: "branch", syntax: "via-branch"},
		{name: "rport", syntax: "response-port", most: math.MaxUint16, clause: "RFC 3581 §5"},
		{name: "received", syntax: "via-received"},
		{name: "maddr", syntax: "via-maddr"},
		{name: "ttl", syntax: "via-ttl", most: math.MaxUint8},
		{name: "keep", syntax: "keep", clause: "RFC 6223 §8.2"},
		{name: "comp", syntax: "via-compression", clause: "RFC 3486 §8"},
		{name: "sigcomp-id", syntax: "via-sip-sigcomp-id", clause: "RFC 5049 §9.1"},
	},
}
