package sip

// An Auth is a challenge or a set of credentials (RFC 3261 §22).
type Auth struct {
	// Scheme is "Digest", however that was spelt, or another scheme as received.
	Scheme string `json:"authScheme"`
	Params Params `json:"authParams,omitzero"`
	// Token68 stands in place of Params in schemes such as Bearer.
	Token68 string `json:"token68,omitzero"`
}

const digestScheme = "Digest"
