package sip_test

import (
	"bytes"
	"errors"
	"fmt"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

func withXMLBody(contentType, body string) []byte {
	return fmt.Appendf(nil, "SIP/2.0 200 OK\r\nContent-Type: %s\r\nContent-Length: %d\r\n\r\n%s", contentType, len(body), body)
}

func TestXMLBodyByContentType(t *testing.T) {
	const reginfo = `<reginfo xmlns="urn:ietf:params:xml:ns:reginfo" version="2" state="full"/>`
	const latin1 = "<ims-3gpp version='1'><service-info>Zo\xeb</service-info></ims-3gpp>"
	for _, test := range []struct {
		contentType, body string
		want              sip.Body
	}{
		{"Application/RegInfo+XML", reginfo, sip.Body{RegInfo: &xmlbody.RegInfo{Version: 2, State: xmlbody.StateFull}}},
		{`application/3gpp-ims+xml;sv=1;charset="iso-8859-1"`, latin1, sip.Body{IMS3GPP: &xmlbody.IMS3GPP{Version: "1", ServiceInfo: new("Zoë")}}},
		{"application/3gpp-ims+xml", latin1, sip.Body{}},
		{"application/3gpp-ims+xml", reginfo, sip.Body{}},
		{"application/reginfo+xml;charset=unknown", reginfo, sip.Body{}},
		{"application/reginfo+xml", reginfo[:20], sip.Body{}},
		{"application/pidf+xml", reginfo, sip.Body{}},
	} {
		m, _ := codectest.SIP().RoundTrip(t, withXMLBody(test.contentType, test.body))
		test.want.Raw = []byte(test.body)
		if diff := codectest.Diff(&test.want, m.MessageBody()); diff != "" {
			t.Errorf("%s with %q:\n%s", test.contentType, test.body, diff)
		}
	}
}

func TestEditedXMLBodyKeepsItsCharset(t *testing.T) {
	m, _ := codectest.SIP().RoundTrip(t, withXMLBody("application/3gpp-ims+xml;charset=ISO-8859-1", "<ims-3gpp version='1'/>"))
	m.MessageBody().IMS3GPP.ServiceInfo = new("ë€")
	got, err := sip.Encode(m)
	_, body, _ := bytes.Cut(got, []byte("\r\n\r\n"))
	if err != nil || !bytes.Contains(body, []byte(">\xeb&#8364;<")) || !bytes.Contains(got, fmt.Appendf(nil, "Content-Length: %d\r\n", len(body))) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestXMLBodiesInMultipart(t *testing.T) {
	info := &xmlbody.RegInfo{State: xmlbody.StatePartial}
	ims := &xmlbody.IMS3GPP{Version: "1", ServiceInfo: new("\r\n--boundary--\r\n")}
	wire, err := sip.Encode(&sip.Response{StatusCode: 200, Body: &sip.Body{Parts: []sip.Part{
		{Body: &sip.Body{RegInfo: info}}, {Body: &sip.Body{IMS3GPP: ims}},
	}}})
	if err != nil {
		t.Fatal(err)
	}
	m, _ := codectest.SIP().RoundTrip(t, wire)
	parts := m.MessageBody().Parts
	if diff := codectest.Diff(info, parts[0].Body.RegInfo) + codectest.Diff(ims, parts[1].Body.IMS3GPP); diff != "" {
		t.Errorf("%s\n%s", wire, diff)
	}
}

func TestXMLBodyRefusals(t *testing.T) {
	for path, body := range map[string]*sip.Body{
		"Body":                     {RegInfo: &xmlbody.RegInfo{}, IMS3GPP: &xmlbody.IMS3GPP{}},
		"Body.RegInfo.State":       {RegInfo: &xmlbody.RegInfo{State: "\x00"}},
		"Body.IMS3GPP.ServiceInfo": {IMS3GPP: &xmlbody.IMS3GPP{ServiceInfo: new("\xff")}},
	} {
		_, err := sip.Encode(&sip.Response{StatusCode: 200, Body: body})
		if e, ok := errors.AsType[*diag.Error](err); !ok || e.Path != path {
			t.Errorf("got %v, want an error in %s", err, path)
		}
	}
}
