package protocol

import (
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/mip6"
)

// sipTitle returns "INVITE" or "200 OK (INVITE)".
func sipTitle(wire []byte) string {
	const longest = 60
	cut := func(s string) string { return s[:min(len(s), longest)] }
	first, rest := ascii.Field(string(siptext.FirstLine(wire)))
	if !ascii.HasPrefixFold(first, "SIP/") {
		return cut(first)
	}
	title := cut(ascii.Trim(rest))
	if cseq := strings.Fields(siptext.Header(wire, "CSeq")); len(cseq) == 2 {
		title += " (" + cut(cseq[1]) + ")"
	}
	return title
}

func describeDNS(m *dns.Message) string {
	text := "query"
	switch {
	case m.Header.Response && m.Header.RCode != dns.RCodeNoError:
		return m.Header.RCode.String()
	case m.Header.Response:
		text = "response"
	}
	if len(m.Questions) > 0 {
		text += " " + m.Questions[0].Type.String()
	}
	return text
}

func describeDHCP4(m *dhcp4.Message) string {
	if m.Type() == 0 {
		return m.Op.String()
	}
	return m.Type().String()
}

func describeDHCP6(m *dhcp6.Message) string { return m.Type.String() }

func describeMIP6(m *mip6.Message) string {
	switch m.Body.(type) {
	case *mip6.RouterAdvertisement:
		return "Router Advertisement"
	case *mip6.BindingUpdate:
		return "Binding Update"
	case *mip6.BindingAck:
		return "Binding Ack"
	case *mip6.RevocationIndication:
		return "Revocation"
	case *mip6.RevocationAck:
		return "Revocation Ack"
	}
	return "message"
}
