package sip

import (
	"strconv"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// This file says which messages a dialog refuses.

// checkID checks that a message from the peer belongs to the dialog.
func (d *Dialog) checkID(m Message) error {
	h := m.MessageHeader()
	err := checkIdentified(h)
	if err != nil {
		return err
	}
	from, to := d.Remote.Tag(), d.Local.Address.Tag()
	// To may have no tag in a 100, or in the CANCEL of the request that set up the dialog.
	var mayLackTag bool
	switch m := m.(type) {
	case *Request:
		mayLackTag = m.Method == MethodCancel
	case *Response:
		from, to = to, from
		mayLackTag = m.StatusCode == StatusTrying
	}
	switch {
	case h.CallID != d.CallID:
		return refuseMessage("Call-ID", fault.Quote(d.CallID), fault.Quote(h.CallID))
	case !ascii.EqualFold(h.From.Tag(), from):
		return refuseMessage("From", "the tag "+fault.Quote(from), fault.Quote(h.From.Tag()))
	case mayLackTag && h.To.Tag() == "":
		return nil
	case !ascii.EqualFold(h.To.Tag(), to):
		return refuseMessage("To", "the tag "+fault.Quote(to), fault.Quote(h.To.Tag()))
	}
	return nil
}

// checkDialogStart checks that req, and the header that came from the peer, hold
// all that a dialog is made from.
func checkDialogStart(req *Request, got *Header) error {
	if !startsDialog(req.Method) {
		return refuseMessage("Method", "one that sets up a dialog", fault.Quote(string(req.Method)))
	}
	for _, h := range [...]*Header{&req.Header, got} {
		err := checkIdentified(h)
		if err != nil {
			return err
		}
	}
	if got.Contact == nil || len(got.Contact.Addresses) == 0 {
		return refuseMessage("Contact", "a readable address", "none")
	}
	return checkRecordRoute(got)
}

// checkReply checks that reply is of a kind that sets up a dialog for req.
func checkReply(req *Request, reply Message) error {
	switch reply := reply.(type) {
	case *Request:
		if reply.Method != MethodNotify || req.Method == MethodInvite {
			return refuseMessage("Method", "a response, or a subscription's NOTIFY", fault.Quote(string(reply.Method)))
		}
	case *Response:
		want, got := *req.Header.CSeq, *reply.Header.CSeq
		early := req.Method == MethodInvite && isProvisional(reply.StatusCode)
		switch {
		case got != want:
			return refuseMessage("CSeq", fault.Quote(want.String()), fault.Quote(got.String()))
		case !early && !isSuccess(reply.StatusCode):
			return refuseMessage("StatusCode", "a 2xx, or 101 to 199 to an INVITE", strconv.Itoa(reply.StatusCode))
		case early && reply.Header.To.Tag() == "":
			return refuseMessage("To", "a tag", "none") // RFC 3261 §12.1
		}
	}
	return nil
}

func checkIdentified(h *Header) error {
	present := h.present()
	for _, r := range [...]row{rowCallID, rowFrom, rowTo, rowCSeq} {
		if !present.has(r) {
			return refuseMessage(r.spec().name, "this header", "none")
		}
	}
	return nil
}

// checkRecordRoute refuses lines that are only text, which a route set would miss.
func checkRecordRoute(h *Header) error {
	var raw Header
	raw.echoRaw(h, rowRecordRoute)
	if len(raw.Undefined)+len(raw.Malformed) > 0 {
		return refuseMessage("Record-Route", "readable addresses", "a line that is not")
	}
	return nil
}

func refuseMessage(path, expected, found string) error {
	return &diag.Error{
		Offset: diag.NoOffset, Path: path, Message: "expected " + expected + ", found " + found,
		Err: diag.ErrNonconforming,
	}
}
