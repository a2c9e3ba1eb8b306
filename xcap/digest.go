package xcap

import (
	"slices"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/sip"
)

// VerifyDigest checks the request's answer to a challenge (RFC 7616; TS 34.229-3
// clause 6.4). Its errors are those of [sip.Digest.Verify].
func (r *Request) VerifyDigest(user sip.Digest, challenge sip.Auth) error {
	return user.Verify(r.digested(), challenge, r.Authorization)
}

// DigestInfo returns the value of Authentication-Info for the response to a
// request that passes [Request.VerifyDigest], and otherwise that error. See
// [sip.Digest.Info]. Set the header before calling [EncodeResponse].
func (r *Request) DigestInfo(user sip.Digest, challenge sip.Auth, resp *Response) (string, error) {
	// Of several credentials, the first that are right are confirmed.
	at := slices.IndexFunc(r.Authorization, func(credentials sip.Auth) bool {
		return user.Verify(r.digested(), challenge, []sip.Auth{credentials}) == nil
	})
	if at < 0 {
		return "", r.VerifyDigest(user, challenge)
	}
	_, content, err := resp.content()
	if err != nil {
		return "", err
	}
	info, err := user.Info(&sip.Response{Body: &sip.Body{Raw: content}}, r.Authorization[at])
	if err != nil {
		return "", err
	}
	header := sip.Header{AuthenticationInfo: info}
	value, _ := header.Get("Authentication-Info")
	if hasControl(value) {
		return "", fault.Value("Authorization", "cannot write "+fault.Quote(value)+" in a header")
	}
	return value, nil
}

// digested returns what a digest covers of r, in the form that [sip.Digest] takes.
func (r *Request) digested() *sip.Request {
	req := &sip.Request{Method: sip.Method(r.Method), URI: sip.URI{Opaque: r.Target}}
	if r.Body != nil {
		req.Body = &sip.Body{Raw: r.Body.Raw}
	}
	return req
}
