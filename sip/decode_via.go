package sip

import "strings"

// via reads a via-parm (RFC 3261 §20.42).
func (p *valueParser) via(v *Via) bool {
	const usual = defaultVersion + "/"
	if strings.HasPrefix(p.s[p.i:], usual) {
		v.Protocol, v.Version = "SIP", "2.0"
		p.i += len(usual)
		p.skipBlanks()
	} else if !p.protocolAndVersion(v) {
		return false
	}
	if !p.word(&v.Transport, tokenChars, "a transport") || !p.blank() || !p.host(&v.Host) {
		return false
	}
	if p.delimiter(':') && !p.port(&v.Port) {
		return false
	}
	return p.moreParams(&v.Params)
}

func (p *valueParser) protocolAndVersion(v *Via) bool {
	return p.word(&v.Protocol, tokenChars, "a protocol name") && p.slash() &&
		p.word(&v.Version, tokenChars, "a protocol version") && p.slash()
}
