package sip

import (
	"bytes"
	"net/netip"
	"strings"
)

func (w *writer) uri(u *URI) {
	scheme := u.Scheme
	if !w.literal && scheme != "sip" {
		w.check("URI.Scheme", scheme, isScheme(scheme))
		scheme = strings.ToLower(scheme)
	}
	if scheme != "" {
		w.string(scheme)
		w.byte(':')
	}
	switch {
	case w.literal:
		w.sipURI(u)
		w.string(u.Opaque)
	case isSIPScheme(scheme):
		w.check("URI.Opaque", u.Opaque, u.Opaque == "")
		w.sipURI(u)
	case isTelScheme(scheme):
		w.checkUnused(u, u.Opaque == "")
		w.word("URI.User", u.User, telChars)
		w.uriParams(u.Params, telChars)
	default:
		w.checkUnused(u, u.User == "" && len(u.Params) == 0)
		w.word("URI.Opaque", u.Opaque, opaqueChars)
	}
}

// checkUnused refuses a URI that sets fields which its scheme does not have.
func (w *writer) checkUnused(u *URI, othersEmpty bool) {
	if !othersEmpty || u.Password != nil || u.Host != "" || u.Port != nil || len(u.Headers) > 0 {
		w.reject("URI", "a field is set that the scheme "+strings.ToLower(u.Scheme)+" does not have")
	}
}

func (w *writer) sipURI(u *URI) {
	hasUserInfo := u.User != "" || u.Password != nil
	if hasUserInfo {
		w.check("URI.User", u.User, userInfoChars.all(u.User) && strings.IndexByte(u.User, ':') < 0)
		w.string(u.User)
		if u.Password != nil {
			w.byte(':')
			w.text("URI.Password", *u.Password, userInfoChars)
		}
		if u.Host != "" || !w.literal {
			w.byte('@')
		}
	}
	start := len(w.buf)
	if isPlaceholderHost(u.Host) {
		w.string(u.Host)
	} else {
		w.host("URI.Host", u.Host)
	}
	w.port("URI.Port", u.Port)
	w.uriParams(u.Params, uriValueChars)
	for i, h := range u.Headers {
		if i == 0 {
			w.byte('?')
		} else {
			w.byte('&')
		}
		w.word("URI.Headers.Name", h.Name, headerNameChars)
		w.byte('=')
		w.check("URI.Headers.Quoted", h.Value, !h.Quoted)
		w.text("URI.Headers.Value", h.Value, headerValueChars)
	}
	if rest := w.buf[start:]; !hasUserInfo && bytes.IndexByte(rest, '@') >= 0 {
		// The "@" would turn the host into a user.
		w.check("URI", string(rest), userInfoEnd(string(rest)) < 0)
	}
}

func (w *writer) uriParams(params Params, values class) {
	for i := range params {
		p := &params[i]
		w.byte(';')
		w.word("URI.Params.Name", p.Name, uriNameChars)
		switch {
		case p.Quoted:
			w.byte('=')
			w.quoted("URI.Params.Value", p.Value)
		case isOneOf(p.Name, "maddr") && w.delimits() && isIPv6Address(p.Value):
			w.byte('=')
			w.ipv6Reference(p.Value)
		case p.Value != "":
			w.byte('=')
			w.text("URI.Params.Value", p.Value, values)
		}
	}
}

// isPlaceholderHost reports whether host is like "<null>".
func isPlaceholderHost(host string) bool {
	return len(host) > 2 && host[0] == '<' && host[len(host)-1] == '>' && tokenChars.all(host[1:len(host)-1])
}

// isIPv6Reference reports whether the decoder reads all of s as a host in brackets.
func isIPv6Reference(s string) bool {
	return len(s) > 2 && s[0] == '[' && s[len(s)-1] == ']' && ipv6Chars.all(s[1:len(s)-1])
}

func isIPv6Address(s string) bool {
	if !strings.Contains(s, ":") {
		return false // without the cost of an error
	}
	addr, err := netip.ParseAddr(s)
	return err == nil && addr.Is6() && addr.Zone() == ""
}

func (w *writer) host(field, host string) {
	switch {
	case hostChars.word(host) || isIPv6Reference(host) || !w.delimits():
		w.string(host)
	case isIPv6Address(host):
		w.ipv6Reference(host)
	default:
		w.refuse(field, host)
		w.string(host)
	}
}

func (w *writer) ipv6Reference(address string) {
	w.byte('[')
	w.string(address)
	w.byte(']')
}

func (w *writer) port(field string, port *int) {
	if port != nil {
		w.byte(':')
		w.integer(field, *port)
	}
}
