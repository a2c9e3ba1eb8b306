package sip

import (
	"cmp"
	"slices"

	"github.com/imscodec/imscodec/internal/ascii"
)

// An Item is a word with parameters, which is the form of many headers: a
// media type such as "application/sdp", an event, a security mechanism, or
// the "*" of Accept-Contact.
type Item struct {
	Value string `json:"value"`
	// Quoted says that the value is a quoted string, which only
	// P-Visited-Network-ID and User-to-User allow.
	Quoted bool   `json:"quoted,omitzero"`
	Params Params `json:"params,omitzero"`
}

// Equivalent reports whether two items are the same by the general rule of RFC
// 3261 §7.3.1: case matters only in quoted strings, and the order of parameters
// not at all. So Security-Verify mirrors Security-Server (RFC 3329 §2.3.1) if
//
//	slices.EqualFunc(verify, server, sip.Item.Equivalent)
func (it Item) Equivalent(other Item) bool {
	return foldUnquoted(it.Value, it.Quoted) == foldUnquoted(other.Value, other.Quoted) &&
		slices.Equal(foldAndSort(it.Params), foldAndSort(other.Params))
}

func foldUnquoted(value string, quoted bool) string {
	if quoted {
		return value
	}
	return ascii.ToLower(value)
}

func foldAndSort(params Params) Params {
	folded := make(Params, len(params))
	for i, p := range params {
		folded[i] = Param{Name: ascii.ToLower(p.Name), Value: foldUnquoted(p.Value, p.Quoted)}
	}
	slices.SortFunc(folded, func(a, b Param) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Value, b.Value))
	})
	return folded
}
