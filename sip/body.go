package sip

import (
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/xmlbody"
)

// A Body is the body of a message or of a part (MessageBody, TS 34.229-3
// clause 7.3.4).
//
// The decoder always sets Raw, and sets at most one typed member, chosen by
// Content-Type. A body that is of another type, fails to decode, is signed or
// encrypted, or has a content or transfer encoding, has only Raw.
// The encoder writes the typed member if there is one, and Raw otherwise. It
// refuses a typed member that the header gives another type, or an encoding.
// XML is read and written in the charset that Content-Type names, if any.
type Body struct {
	// Raw is the body's octets (encodedMsg).
	Raw []byte `json:"encodedMsg,omitzero"`
	// SDP is an application/sdp body.
	SDP *sdp.Message `json:"msgBody.sdpE,omitzero"`
	// RegInfo is an application/reginfo+xml body.
	RegInfo *xmlbody.RegInfo `json:"msgBody.regE,omitzero"`
	// IMS3GPP is an application/3gpp-ims+xml body.
	IMS3GPP *xmlbody.IMS3GPP `json:"msgBody.IMCNBody,omitzero"`
	// Parts is a multipart body (RFC 2046 §5.1).
	Parts []Part `json:"msgBody.mimeMessageBody,omitzero"`
	// Preamble and Epilogue are the text before and after the Parts.
	Preamble []byte `json:"preamble,omitzero"`
	Epilogue []byte `json:"epilogue,omitzero"`
}

const sdpType = "application/sdp"

// charset returns the charset parameter of a Content-Type, which may be nil.
func charset(contentType *Item) string {
	if contentType == nil {
		return ""
	}
	name, _ := contentType.Params.Get("charset")
	return name
}

// plainType returns the media type of the body, or "" if its octets are
// encoded and so cannot be read as that type.
func (h *Header) plainType() string {
	if h.ContentType == nil || h.isEncoded() {
		return ""
	}
	return h.ContentType.Value
}

// isEncoded reports whether the body has a content or transfer encoding.
func (h *Header) isEncoded() bool {
	for _, coding := range h.ContentEncoding {
		if !ascii.EqualFold(coding, "identity") {
			return true
		}
	}
	for _, raw := range h.Undefined {
		if ascii.EqualFold(raw.Name, "Content-Transfer-Encoding") &&
			!isOneOf(ascii.Trim(withoutComments(raw.Value)), "binary", "8bit", "7bit") {
			return true
		}
	}
	for _, raw := range h.Malformed {
		if raw.Name == "Content-Encoding" {
			return true
		}
	}
	return false
}
