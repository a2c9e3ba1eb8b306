package sip_test

import (
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
)

func TestGolden(t *testing.T) { codectest.SIP().Golden(t, "../testdata/sip/*.sip") }

func TestTextStaysText(t *testing.T) {
	codec := codectest.SIP()
	codec.Decode = func(wire []byte) (sip.Message, error) {
		m, err := sip.Decode(wire)
		if err == nil {
			typePartHeaders(m.MessageBody())
		}
		return m, err
	}
	for _, name := range []string{"every-header", "multipart", "sloppy", "registration-2-unauthorized"} {
		m, _ := codectest.SIP().RoundTrip(t, codectest.Read(t, "../testdata/sip/"+name+".sip"))
		// Lines that no inserted text can mend, and so make typed.
		m.MessageHeader().Malformed = []sip.RawHeader{{Name: "Expires", Value: "soon"}, {Value: "no colon"}}
		for _, single := range eachHeaderAlone(m) {
			codec.Inject(t, single, "\r\nZ: y", "\r", "\n", `"`, `\"`, ",", "a,b", "<", ">", ">,<sip:a")
		}
	}
}

// typePartHeaders moves the SIP headers of body parts, which are decoded as text,
// to their fields.
func typePartHeaders(body *sip.Body) {
	if body == nil {
		return
	}
	for i := range body.Parts {
		h := &body.Parts[i].Header
		lines := h.Undefined
		h.Undefined = nil
		for _, raw := range lines {
			if h.Add(raw.Name, raw.Value) != nil {
				h.Undefined = append(h.Undefined, raw)
			}
		}
		typePartHeaders(body.Parts[i].Body)
	}
}

// eachHeaderAlone splits m into small messages that between them hold all of it.
func eachHeaderAlone(m sip.Message) []sip.Message {
	h := m.MessageHeader()
	var list []sip.Message
	for i, v := 0, reflect.ValueOf(h).Elem(); i < v.NumField(); i++ {
		if !v.Field(i).IsZero() {
			r := &sip.Response{Version: "SIP/2.0", StatusCode: 200}
			reflect.ValueOf(&r.Header).Elem().Field(i).Set(v.Field(i))
			list = append(list, r)
		}
	}
	*h = sip.Header{ContentType: h.ContentType}
	return append(list, m)
}

// lengthAndNames matches what normalising may drop: Content-Length, and the
// names of header lines, which may be compact or be joined.
var lengthAndNames = regexp.MustCompile(`(?im)^(content-length|l)[ \t]*:.*|^[\w-]+[ \t]*:`)

func TestRealTraffic(t *testing.T) {
	unreadable := map[string]string{
		"aastra-register.sip": `Via at offset 72: expected "," or the end of the value, found "port;`, // ":5060port"
		"pa168s-register.sip": `offset 18: expected a SIP version, found "Face SIP/2.0"`,              // "sip:Blue Face"
	}
	for _, path := range codectest.Vectors(t, "sip/real/*.sip") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			wire := codectest.Read(t, path)
			if want, ok := unreadable[filepath.Base(path)]; ok {
				if _, err := sip.Decode(wire); err == nil || !strings.HasPrefix(err.Error(), want) {
					t.Errorf("got %v, want %s", err, want)
				}
				return
			}
			checkNothingLost(t, wire)
		})
	}
}

// checkNothingLost checks that wire is typed completely and encoded whole.
func checkNothingLost(t *testing.T, wire []byte) sip.Message {
	t.Helper()
	m, encoded := codectest.SIP().RoundTrip(t, wire)
	h := m.MessageHeader()
	if h.Malformed != nil {
		t.Errorf("malformed: %q", h.Malformed)
	}
	head, _, _ := strings.Cut(strings.ReplaceAll(string(wire), "\r\n", "\n"), "\n\n")
	for _, name := range lengthAndNames.FindAllString(head, -1) {
		if name, _, _ = strings.Cut(name, ":"); h.Values(strings.TrimSpace(name)) == nil {
			t.Errorf("lost the header %s", name)
		}
	}
	before := head
	if body := m.MessageBody(); body != nil && (body.SDP != nil || body.Parts != nil) {
		before += "\n" + string(body.Raw)
	}
	if lost := codectest.LostWords(lengthAndNames.ReplaceAllString(before, ""), string(encoded)); lost != nil {
		t.Errorf("lost %q", lost)
	}
	return m
}

// facts gives a function that asserts one value of the named message.
func facts(t *testing.T, name string) func(got, want any) {
	return func(got, want any) {
		t.Helper()
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

// decodeSuite decodes the messages of an RFC's index that a tolerant parser must accept.
func decodeSuite(t *testing.T, index, dir string, accept func(row map[string]string) bool) func(name string) sip.Message {
	messages := make(map[string]sip.Message)
	for _, row := range codectest.Index(t, index) {
		if accept(row) {
			t.Run(row["file"], func(t *testing.T) {
				messages[row["file"]] = checkNothingLost(t, codectest.Vector(t, dir+row["file"]))
			})
		}
	}
	if t.Failed() {
		t.FailNow()
	}
	return func(name string) sip.Message { return messages[name+".dat"] }
}

func unescaped(t *testing.T, s string) string {
	t.Helper()
	plain, err := sip.Unescape(s)
	if err != nil {
		t.Fatal(err)
	}
	return plain
}

func viaField(h *sip.Header, field func(sip.Via) string) (list []string) {
	for _, v := range h.Via {
		list = append(list, field(v))
	}
	return list
}

func TestRFC4475(t *testing.T) {
	message := decodeSuite(t, "sip/rfc4475/index.tsv", "sip/rfc4475/", func(row map[string]string) bool {
		// These two repeat a core header with another value.
		return strings.HasPrefix(row["verdict"], "valid") && !slices.Contains([]string{"multi01.dat", "mcl01.dat"}, row["file"])
	})
	request := func(name string) (*sip.Request, *sip.Header, func(got, want any)) {
		r, _ := message(name).(*sip.Request)
		return r, &r.Header, facts(t, name)
	}

	r, h, is := request("wsinv")
	is(r.URI.Params, sip.Params{{Name: "unknownparam"}})
	is(h.To, &sip.Address{URI: sip.URI{Scheme: "sip", User: "vivekg", Host: "chair-dnrc.example.com"}, Bare: true, Params: sip.Params{{Name: "tag", Value: "1918181833n"}}})
	is(h.From.DisplayName, `J Rosenberg \"`)
	is(h.From.Tag(), "98asjd8")
	is(*h.MaxForwards, 68)
	is(*h.CSeq, sip.CSeq{Seq: 9, Method: sip.MethodInvite})
	is(viaField(h, func(v sip.Via) string { return v.Transport + " " + v.Host + " " + v.Params[0].Value }),
		[]string{"UDP 192.0.2.2 390skdjuw", "TCP spindle.example.com z9hG4bK9ikj8", "UDP 192.168.255.111 z9hG4bK30239"})
	is(h.Subject, new(""))
	is(h.Undefined, []sip.RawHeader{
		{Name: "NewFangledHeader", Value: "newfangled value continued newfangled value"},
		{Name: "UnknownHeaderWithUnusualValue", Value: ";;,,;;,;"},
	})
	is(h.Contact.Addresses[0].DisplayName, `Quoted string ""`)
	is(h.Contact.Addresses[0].Params, sip.Params{{Name: "newparam", Value: "newvalue"}, {Name: "secondparam"}, {Name: "q", Value: "0.33"}})
	is(r.Body.SDP.Media[1].Port, 3227)

	r, h, is = request("intmeth")
	is(r.Method, sip.Method("!interesting-Method0123456789_*+`.%indeed'~"))
	is(r.URI.User, "1_unusual.URI~(to-be!sure)&isn't+it$/crazy?,/;;*")
	is(*r.URI.Password, "&it+has=1,weird!*pas$wo~d_too.(doesn't-it)")
	is(h.To.DisplayName, "BEL:\a NUL:\x00 DEL:\x7f")
	is(h.From.DisplayName, "token1~` token2'+_ token3*%!.-")
	is(h.From.Params[0].Value, "работающий")
	is(h.CallID, "intmeth.word%ZK-!.*_+'@word`~)(><:\\/\"][?}{")

	r, h, is = request("esc01")
	is(unescaped(t, r.URI.User), "sips:user@example.com")
	is(unescaped(t, h.From.URI.User), "I have spaces")
	is(h.Contact.Addresses[0].URI.Equivalent(sip.MustParseURI("sip:caller@host5.example.net;lr;name=value%2541")), true)

	_, h, is = request("escnull")
	is(unescaped(t, h.To.URI.User), "null-\x00-null")
	is(h.Contact.Addresses[0].URI.Equivalent(h.Contact.Addresses[1].URI), false)

	r, h, is = request("esc02")
	is(r.Method, sip.Method("RE%47IST%45R"))
	is(h.To.DisplayName, "%Z%45")
	is(len(h.Contact.Addresses), 2)
	is(h.Undefined[0].Name, "C%6Fntact")

	_, h, is = request("lwsdisp")
	is(h.From.DisplayName, "caller")

	_, h, is = request("longreq")
	is(len(h.Via), 34)
	is(h.Via[1].Host, "sip32.example.com")

	r, h, is = request("dblreq")
	is(r.Body == nil && h.CSeq.Method == sip.MethodRegister, true)

	r, h, is = request("semiuri")
	is(r.URI, sip.URI{Scheme: "sip", User: "user;par=u%40example.net", Host: "example.com"})
	is(len(h.Accept), 6)

	_, h, is = request("transports")
	is(viaField(h, func(v sip.Via) string { return v.Transport }), []string{"UDP", "SCTP", "TLS", "UNKNOWN", "TCP"})

	r, _, is = request("mpart01")
	is(string(r.Body.Parts[0].Body.Raw), "Hello")
	is(r.Body.Parts[1].Header.ContentType.Value, "application/octet-stream")
	is(slices.Contains(r.Body.Parts[1].Body.Raw, 0), true)

	_, h, is = request("cparam01")
	is([]sip.Params{h.Contact.Addresses[0].URI.Params, h.Contact.Addresses[0].Params}, []sip.Params{nil, {{Name: "unknownparam"}}})
	_, h, is = request("cparam02")
	is([]sip.Params{h.Contact.Addresses[0].URI.Params, h.Contact.Addresses[0].Params}, []sip.Params{{{Name: "unknownparam"}}, nil})

	_, h, is = request("regescrt")
	is(unescaped(t, h.Contact.Addresses[0].URI.Headers[0].Value), "<sip:sip.example.com>")

	r, h, is = request("inv2543")
	is(h.ContentLength == nil && h.From.Tag() == "" && r.Body.SDP != nil, true)

	r, _, is = request("novelsc")
	is(r.URI, sip.URI{Scheme: "soap.beep", Opaque: "//192.0.2.103:3002"})

	for name, want := range map[string]string{"unreason": "= 2**3 * 5**2 но сто девяносто девять - простое", "noreason": ""} {
		response, _ := message(name).(*sip.Response)
		facts(t, name)(response.Reason, want)
	}
}

func TestRFC5118(t *testing.T) {
	message := decodeSuite(t, "sip/rfc5118/index.tsv", "sip/rfc5118/wire/", func(row map[string]string) bool {
		return row["tolerant_parser"] == "accept"
	})
	for name, want := range map[string]sip.URI{
		"ipv6-good":                  {Scheme: "sip", Host: "[2001:db8::10]"},
		"port-ambiguous":             {Scheme: "sip", Host: "[2001:db8::10:5070]"},
		"port-unambiguous":           {Scheme: "sip", Host: "[2001:db8::10]", Port: new(5070)},
		"ipv6-bug-abnf-3-colons":     {Scheme: "sip", User: "user", Host: "[2001:db8:::192.0.2.1]"},
		"ipv6-correct-abnf-2-colons": {Scheme: "sip", User: "user", Host: "[2001:db8::192.0.2.1]"},
	} {
		r, _ := message(name).(*sip.Request)
		facts(t, name)(r.URI, want)
	}
	for name, want := range map[string]string{"with-delim": "[2001:db8::9:255]", "no-delim": "2001:db8::9:255"} {
		received, _ := message("via-received-param-" + name).MessageHeader().Via[0].Params.Get("received")
		facts(t, name)(received, want)
	}
	is := facts(t, "addresses")
	host := func(v sip.Via) string { return v.Host }
	is(viaField(message("mult-ip-in-header").MessageHeader(), host), []string{"[2001:db8::9:1]", "192.0.2.1", "[2001:db8::9:255]"})
	is(viaField(message("ipv4-mapped-ipv6").MessageHeader(), host), []string{"[::ffff:192.0.2.10]", "[::ffff:192.0.2.2]"})
	is(message("ipv6-in-sdp").MessageBody().SDP.Connection.Address, "2001:db8::20")
	media := message("mult-ip-in-sdp").MessageBody().SDP.Media
	is([]string{media[0].Connections[0].Address, media[1].Connections[0].Address}, []string{"192.0.2.1", "2001:db8::1"})

	if _, err := sip.Decode(codectest.Vector(t, "sip/rfc5118/wire/ipv6-bad.dat")); err == nil {
		t.Error("ipv6-bad was accepted")
	}
}
