package sip

import (
	"slices"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

func (w *writer) address(a *Address) {
	if a.DisplayName != "" {
		w.quoted("DisplayName", a.DisplayName)
		w.byte(' ')
	}
	if a.Bare && (!w.delimits() || canBeBare(a, w.spec)) {
		w.uri(&a.URI)
	} else {
		w.enclosedURI(&a.URI)
	}
	w.moreParams(a.Params)
}

func (w *writer) enclosedURI(u *URI) {
	w.byte('<')
	w.uri(u)
	w.byte('>')
}

// canBeBare reports whether an address may go without angle brackets
// (RFC 3261 §20.10), and would be read back the same.
func canBeBare(a *Address, spec *headerSpec) bool {
	u := &a.URI
	if a.DisplayName != "" || spec.has(nameAddrOnly) || len(u.Params) > 0 || len(u.Headers) > 0 {
		return false
	}
	const special = ",;?<"
	for _, text := range [...]string{u.User, u.Host, u.Opaque} {
		if strings.ContainsAny(text, special) {
			return false
		}
	}
	if u.Password != nil && strings.ContainsAny(*u.Password, special) {
		return false
	}
	if spec.has(noAddressParams) {
		return len(a.Params) == 0
	}
	// After a URI with no user, an "@" in a parameter would turn the host into one.
	hasAt := func(p Param) bool { return strings.Contains(p.Name+p.Value, "@") }
	return u.User != "" || !ascii.HasPrefixFold(u.Scheme, "sip") || !slices.ContainsFunc(a.Params, hasAt)
}
