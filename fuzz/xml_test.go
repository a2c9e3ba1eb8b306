package fuzz_test

import (
	"testing"

	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

func FuzzXML(f *testing.F) {
	fuzztest.AddFiles(f, "../testdata/xml/*.xml")
	f.Add([]byte("\xff\xfe<\x00a\x00>\x00=\xd8\x00\xde<\x00/\x00a\x00>\x00"))
	f.Add([]byte("<?xml version='1.0' encoding='ISO-8859-1' standalone='yes'?><a \xe9='&#9;\r\n'><?pi x?>\xe9</a>"))
	f.Add([]byte(`<a xmlns="urn:a" xmlns:ns1="urn:b" xmlns:p="urn:a" p:x="ns1:y"><b xmlns=""><p:c>p:d</p:c></b></a>`))
	f.Add([]byte(`<cp:validity><cp:from>a</cp:from><cp:until/><cp:until/></cp:validity>`))
	f.Add([]byte(`<forward-to><target/><notify-caller/><reveal-identity-to-target> </reveal-identity-to-target></forward-to>`))
	fuzztest.Run(f, fuzz.FuzzXML)
}

func FuzzXCAP(f *testing.F) {
	const document = "/simservs.ngn.etsi.org/users/sip:ue@ims.example.org/simservs.xml"
	for _, seed := range []string{
		"https://[2001:db8::1]:8443/ut" + document + "\n<simservs/>",
		document + "/~~/simservs/communication-waiting/@active\n\"true\"",
		document + "/~~/simservs/*%5B1%5D/p:ruleset/p:rule[2][@id='a/&amp;']?xmlns(p=urn:ietf:params:xml:ns:common-policy)\n<p:rule id='a'/>",
		"/caps/global/a%2Fb/index/%7E%7E/a/text()/namespace::*?other(^^(x)) xmlns(a = urn:^))",
	} {
		f.Add([]byte(seed))
	}
	fuzztest.Run(f, fuzz.FuzzXCAP)
}
