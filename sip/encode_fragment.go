package sip

import (
	"slices"

	"github.com/imscodec/imscodec/internal/fault"
)

// EncodeFragment encodes f with a zero [Encoder].
func EncodeFragment(f *Fragment) ([]byte, error) { return Encoder{}.AppendFragment(nil, f) }

// AppendFragment is [Encoder.Append] for a message/sipfrag body. A fragment
// without a body gets no empty line, and keeps any Content-Length but -1 as
// given, for that is the length of the body that was left out (RFC 3420 §2).
func (e Encoder) AppendFragment(dst []byte, f *Fragment) ([]byte, error) {
	if f == nil {
		return dst, fault.Value("", "the fragment is nil")
	}
	w := writer{buf: dst, literal: e.Literal, delimit: e.Delimit}
	w.fragmentStart(f)
	if f.Body != nil && (len(f.Body.Raw) > 0 || f.Body.typedMembers() > 0) {
		w.entity(&f.Header, f.Body, 0)
	} else {
		w.headerAlone(&f.Header)
	}
	if w.err != nil {
		return dst, w.err
	}
	return w.buf, nil
}

func (w *writer) fragmentStart(f *Fragment) {
	switch {
	case f.Method != "" && f.StatusCode != 0:
		w.err = fault.Value("StatusCode", "a fragment has a request line or a status line, not both")
	case f.Method != "":
		w.check("Reason", f.Reason, f.Reason == "")
		w.requestLine(f.Method, &f.URI, f.Version)
	case f.StatusCode != 0:
		w.check("URI.Scheme", f.URI.Scheme, f.URI.Scheme == "")
		w.statusLine(f.Version, f.StatusCode, f.Reason)
	case f.URI.Scheme != "" || f.Reason != "":
		w.reject("", "a part of a start line is set, but neither Method nor StatusCode")
	case slices.ContainsFunc(slices.Concat(f.Header.Undefined, f.Header.Malformed), RawHeader.isNameless):
		w.reject("Header", "a line that is no header needs a start line before it")
	}
}

func (raw RawHeader) isNameless() bool { return raw.Name == "" }

// headerAlone writes a header that no body follows.
func (w *writer) headerAlone(h *Header) {
	if !w.headerLines(h, 0) {
		return
	}
	if h.ContentType != nil {
		w.typed(h, rowContentType)
	}
	if h.ContentLength == nil || w.err != nil {
		return
	}
	length := *h.ContentLength
	if length == -1 {
		length = 0
	}
	w.beginHeader(rowContentLength.spec())
	w.integer("", length)
	w.endHeader()
}
