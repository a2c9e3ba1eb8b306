package sip

import (
	"net/url"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// This file holds the three ways in which credentials name a user (RFC 7616 §3.4).

// nameUser returns the parameters that name the user.
func (c *digestChallenge) nameUser(name string, overHTTP bool) Params {
	if hashesUser(c.params) {
		return Params{{Name: "username", Value: c.userHash(name), Quoted: true}, {Name: "userhash", Value: "true"}}
	}
	// SIP's quoted-string takes UTF-8, and not all its servers know username*.
	asciiOnly := overHTTP || c.params.value("charset") != ""
	isUnfit := func(r rune) bool { return unicode.IsControl(r) || asciiOnly && r > unicode.MaxASCII }
	if utf8.ValidString(name) && strings.ContainsFunc(name, isUnfit) {
		return Params{{Name: "username*", Value: "UTF-8''" + strings.ReplaceAll(url.QueryEscape(name), "+", "%20")}}
	}
	return Params{{Name: "username", Value: name, Quoted: true}}
}

// checkUser checks that credentials name the user in one of the three ways.
func (c *digestChallenge) checkUser(name string, got Params) error {
	plain, hasPlain := got.Get("username")
	extended, hasExtended := got.Get("username*")
	if hashesUser(got) {
		name = c.userHash(name)
	}
	switch {
	case !hasExtended && plain == name:
		return nil
	case !hasExtended:
		return refuseCredentials(got, "username", fault.Quote(name))
	case hasPlain || hashesUser(got):
		return refuseCredentials(got, "username*", "none beside username or userhash=true")
	}
	decoded, ok := decodeExtended(extended)
	if !ok || decoded != name {
		return refuseCredentials(got, "username*", fault.Quote(name)+" in the notation of RFC 5987")
	}
	return nil
}

func hashesUser(params Params) bool { return ascii.EqualFold(params.value("userhash"), "true") }

// RFC 7616 §3.4.4.
func (c *digestChallenge) userHash(name string) string { return c.hash(name, c.params.value("realm")) }

// decodeExtended reads charset'language'text (RFC 5987 §3.2.1), and returns the text in UTF-8.
func decodeExtended(value string) (string, bool) {
	charset, rest, _ := strings.Cut(value, "'")
	_, escaped, ok := strings.Cut(rest, "'")
	text, err := url.PathUnescape(escaped)
	if !ok || err != nil {
		return "", false
	}
	if !ascii.EqualFold(charset, "ISO-8859-1") {
		return text, ascii.EqualFold(charset, "UTF-8")
	}
	var converted []byte
	for i := range len(text) {
		converted = utf8.AppendRune(converted, rune(text[i]))
	}
	return string(converted), true
}
