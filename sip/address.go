package sip

// An Address is a name-addr or an addr-spec with the parameters that follow
// it (RFC 3261 §20.10).
type Address struct {
	// DisplayName is without quotes and backslash escapes.
	DisplayName string
	URI         URI
	// Bare says that the URI has no angle brackets. The encoder adds them
	// all the same where the header, the display name or the URI needs them.
	Bare   bool
	Params Params
}

// Tag returns the value of the tag parameter, or "" (RFC 3261 §19.3).
func (a *Address) Tag() string {
	if a == nil {
		return ""
	}
	tag, _ := a.Params.Get("tag")
	return tag
}

// Contacts is the value of Contact: the wildcard "*", or addresses.
type Contacts struct {
	Wildcard  bool
	Addresses []Address
}
