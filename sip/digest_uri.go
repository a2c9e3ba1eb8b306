package sip

import "strings"

// isHTTP reports whether req stands for an HTTP request; see [Digest].
func isHTTP(req *Request) bool {
	return req.URI.Opaque != "" && isOneOf(req.URI.Scheme, "", "http", "https")
}

// digestURI returns the Request-URI as it goes on the wire (RFC 2617 §3.2.2.5).
func digestURI(req *Request) string { return valueText(&req.URI, rowRoute, (*writer).uri) }

// namesTarget reports whether the uri of credentials names what req is sent to,
// and whether it can be read at all.
func namesTarget(uri string, req *Request) (same, readable bool) {
	target := digestURI(req)
	if isHTTP(req) {
		// A proxy turns the absolute form into a path, so either may be one (RFC 7616 §3.4).
		return uri == target || uri == httpPath(target) || httpPath(uri) == target, uri != ""
	}
	named, err := ParseURI(uri)
	if err != nil {
		return false, false
	}
	sent, err := ParseURI(target)
	return err == nil && named.Equivalent(sent), true
}

// httpPath returns the path and query of an absolute HTTP URI, and any other text as it is.
func httpPath(uri string) string {
	scheme, rest, _ := strings.Cut(uri, "://")
	if !isOneOf(scheme, "http", "https") {
		return uri
	}
	end := strings.IndexAny(rest, "/?")
	if end < 0 {
		return "/"
	}
	return "/" + strings.TrimPrefix(rest[end:], "/")
}
