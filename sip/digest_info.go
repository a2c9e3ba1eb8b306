package sip

import (
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// Info returns the Authentication-Info for resp, by which a server proves that it
// knows the password too: rspauth, with the qop, cnonce and nc of the credentials
// that it has verified (RFC 7616 §3.5). With the qop "auth-int", resp must have
// its body already. Use [Params.Set] to add nextnonce.
func (d Digest) Info(resp *Response, credentials Auth) (Params, error) {
	c, err := readChallenge(credentials)
	if err != nil {
		return nil, err
	}
	var body []byte
	if ascii.EqualFold(credentials.Params.value("qop"), "auth-int") {
		body, err = bodyAsSent(resp)
		if err != nil {
			return nil, err
		}
	}
	info := Params{{Name: "rspauth", Value: c.response(d, credentials.Params, "", body), Quoted: true}}
	for _, name := range echoedInInfo {
		value, sent := credentials.Params.Get(name)
		if sent {
			info = append(info, Param{Name: name, Value: value, Quoted: isQuotedAuthInfo(name)})
		}
	}
	return info, nil
}

var echoedInInfo = [...]string{"qop", "cnonce", "nc"}

// VerifyInfo checks the Authentication-Info of a received response against the
// credentials that its request had. A refusal is as that of [Digest.Verify]; its
// Path is "rspauth" if that is wrong or absent.
func (d Digest) VerifyInfo(resp *Response, credentials Auth) error {
	c, err := readChallenge(credentials)
	if err != nil {
		return err
	}
	got, sent := resp.Header.AuthenticationInfo, credentials.Params
	err = checkDigest(got, "rspauth", c.response(d, sent, "", bodyAsReceived(resp)))
	if err != nil {
		return err
	}
	for _, name := range echoedInInfo {
		value, given := got.Get(name)
		// Only the qop may be left out.
		if value != sent.value(name) && (given || name != "qop") {
			return refuseCredentials(got, name, fault.Quote(sent.value(name)))
		}
	}
	return nil
}
