package cases_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/cases"
	"github.com/imscodec/imscodec/simulator/internal/ue"
	"github.com/imscodec/imscodec/sip"
)

// The cases that start with the same steps.
const (
	withAKA      = "8.1 8.2 8.3 10.1 11.1 12.2 12.12 12.13 13.1 14.1"
	withSecurity = withAKA + " 8.4 8.6 9.1 9.2"
	withEarly    = "8.5 8.7"
	withRegister = withSecurity + " " + withEarly
)

// A change makes the reference UE another.
type change func(*ue.Config)

func fault(f ue.Fault) change { return func(c *ue.Config) { c.Fault = f } }

// set gives the UE another PIXIT than the simulator has.
func set(name, value string) change {
	return func(c *ue.Config) {
		if err := c.PIXIT.Set(name, value); err != nil {
			panic(err)
		}
	}
}

// edit changes the UE's nth message with a name such as "REGISTER" or "200 NOTIFY".
func edit(name string, n int, f func(sip.Message)) change {
	return func(c *ue.Config) {
		seen := 0
		c.Edit = func(m sip.Message) {
			found := string(m.MessageHeader().CSeq.Method)
			if resp, ok := m.(*sip.Response); ok {
				found = fmt.Sprintf("%d %s", resp.StatusCode, found)
			}
			if found == name {
				if seen++; seen == n {
					f(m)
				}
			}
		}
	}
}

// header replaces a header, or with no values removes it.
func header(name string, values ...string) func(sip.Message) {
	return func(m sip.Message) {
		if err := m.MessageHeader().Set(name, values...); err != nil {
			panic(err)
		}
	}
}

func credential(name, value string) func(sip.Message) {
	return func(m sip.Message) { m.MessageHeader().Authorization[0].Params.Set(name, value) }
}

func withoutPreconditions(m sip.Message) {
	for _, name := range []string{"curr", "des", "conf"} {
		m.MessageBody().SDP.Media[0].Attributes.Delete(name)
	}
}

func withoutAMR(m sip.Message) {
	audio := &m.MessageBody().SDP.Media[0]
	audio.Formats = []string{"8"}
	audio.Attributes.Delete("rtpmap")
	audio.Attributes.Delete("fmtp")
}

// otherIdentity is the user's too, but not the one that the UE has registered.
func otherIdentity(m sip.Message) {
	h := m.MessageHeader()
	h.From.URI.User, h.To.URI.User = "privateuser", "privateuser"
}

func bareRefusalsWithOneOffer(c *ue.Config) {
	var offer []sip.Item
	c.Edit = func(m sip.Message) {
		h := m.MessageHeader()
		if offer == nil {
			offer = h.SecurityClient
		}
		if h.CSeq.Method == sip.MethodRegister && h.SecurityVerify == nil {
			h.SecurityClient = offer
			credential("nonce", "")(m)
		}
	}
}

// sameCallID gives each SUBSCRIBE the Call-ID of the first.
func sameCallID(c *ue.Config) {
	c.Edit = func(m sip.Message) {
		if h := m.MessageHeader(); h.CSeq.Method == sip.MethodSubscribe {
			h.CallID = "always-the-same"
		}
	}
}

// A faulty is a UE with one fault. In each of the cases, the first step to fail is
// the nth with the given text, and a check of the case says why.
type faulty struct {
	cases  string
	change change
	step   string
	n      int
	says   string
}

const (
	options     = "Protocol Configuration Options"
	information = "INFORMATION_REQUEST"
	progress    = "183 Session Progress (INVITE)"
)

var faulties = []faulty{
	{"7.1", fault(ue.FaultNoSignallingFlag), options, 1, "signalling flag"},
	{"7.1", fault(ue.FaultNoPCORequest), options, 1, "request for the P-CSCF's address"},
	{"7.2", fault(ue.FaultNoSIPServerOption), "DHCPREQUEST", 1, "option 120"},
	{"7.2", fault(ue.FaultNoDNSQuery), "DHCPREQUEST", 1, "the A record"},
	{"7.4", fault(ue.FaultNoSIPServerOption), information, 1, "option 21 or 22"},
	{"7.4 7.6", fault(ue.FaultNoDNSOption), information, 1, "option 23"},
	{"7.4 7.6", fault(ue.FaultNoDNSQuery), information, 1, "the AAAA record"},
	{"7.6", fault(ue.FaultNoSIPServerOption), information, 1, "found neither"},
	{"7.6", fault(ue.FaultBothDiscoveries), information, 1, "no DHCPv6 request for SIP servers"},

	{withRegister, set("px_HomeDomainName", "other.example"), "REGISTER", 1, "the home domain"},
	{withSecurity, set("px_Public_UserId", "sip:other@3gpp.org"), "REGISTER", 1, "the public identity"},
	{withSecurity, set("px_Private_UserId", "other@3gpp.org"), "REGISTER", 1, "the private identity"},
	{withRegister, edit("REGISTER", 1, header("Contact")), "REGISTER", 1, "a Contact to register"},
	{withRegister, edit("REGISTER", 1, header("Expires", "0")), "REGISTER", 1, "found a deregistration"},
	{withSecurity, edit("REGISTER", 1, header("Security-Client")), "REGISTER", 1, "ipsec-3gpp"},
	{withAKA, set("px_AuthK", "00112233445566778899aabbccddeeff"), "REGISTER", 2, "another key"},
	{withAKA, fault(ue.FaultNoSubscription), "REGISTER", 2, "SUBSCRIBE to the reg event"},
	{withEarly, fault(ue.FaultNoSubscription), "REGISTER", 1, "SUBSCRIBE to the reg event"},

	{"8.2", fault(ue.FaultLateRefresh), "200 OK (NOTIFY)", 1, "within 1m0s"},
	{"8.2 8.3", fault(ue.FaultUnprotected), "REGISTER", 3, "found it unprotected"},
	{"8.2 8.3", edit("REGISTER", 3, otherIdentity), "REGISTER", 3, "the identity that is registered"},
	{"8.3", edit("REGISTER", 3, header("Contact", "<sip:192.0.2.99:6100>")), "REGISTER", 3, "the registered contact"},
	{"8.3", edit("REGISTER", 3, header("Expires", "600000")), "REGISTER", 3, "an expiry of 0"},

	{withEarly, edit("REGISTER", 1, header("Authorization",
		`Digest username="privateuser@3gpp.org", realm="3gpp.org", uri="sip:3gpp.org", nonce="", response=""`)),
		"REGISTER", 1, "no Authorization"},
	{withEarly, edit("REGISTER", 1, header("Security-Client", "digest")), "REGISTER", 1, "no Security-Client"},
	{withEarly, set("px_Private_UserId", "localuser@3gpp.org"), "REGISTER", 1, "the temporary identity"},
	{"8.6", fault(ue.FaultNoFallback), "REGISTER", 2, "no Security-Client"},
	{"8.7", fault(ue.FaultIgnoresSIM), "REGISTER", 1, "no Security-Client"},

	{"9.1", edit("REGISTER", 2, credential("response", strings.Repeat("0", 32))), "REGISTER", 2, "an empty response"},
	{"9.1", fault(ue.FaultWrongMACAsStale), "REGISTER", 2, "no auts"},
	{"9.1 9.2", edit("REGISTER", 2, header("Call-ID", "another")), "REGISTER", 2, "the Call-ID of the REGISTER before"},
	{"9.1 9.2", edit("REGISTER", 2, header("CSeq", "3 REGISTER")), "REGISTER", 2, "the next CSeq"},
	{"9.2", fault(ue.FaultAcceptsStale), "REGISTER", 2, "expected auts"},

	{"10.1", fault(ue.FaultImpatient), "SUBSCRIBE", 2, "no SUBSCRIBE during"},
	{"10.1", sameCallID, "SUBSCRIBE", 2, "a new Call-ID"},
	{"11.1", fault(ue.FaultKeepsAssociations), "REGISTER", 3, "at the unprotected port"},

	{"12.2", fault(ue.FaultImpatient), "INVITE", 2, "no INVITE during"},
	{"12.2 12.12", set("px_CalleeUri", "sip:User-C@3gpp.org"), "INVITE", 1, "px_CalleeUri"},
	{"12.12", edit("INVITE", 1, withoutAMR), "INVITE", 1, "AMR or AMR-WB"},
	{"12.12", edit("INVITE", 1, withoutPreconditions), "INVITE", 1, "no a=des"},
	{"12.13", edit("183 INVITE", 1, header("Require", "100rel")), progress, 1, "precondition in the Require"},
	{"12.13", edit("183 INVITE", 1, func(m sip.Message) {
		m.MessageHeader().RSeq, m.MessageHeader().Require = nil, []string{"precondition"}
	}), progress, 1, "sent reliably"},
	{"12.13", edit("183 INVITE", 1, withoutAMR), progress, 1, "AMR or AMR-WB"},
	{"12.13", edit("183 INVITE", 1, withoutPreconditions), progress, 1, "no a=des"},
	{"12.13", edit("200 UPDATE", 1, withoutPreconditions), "200 OK (UPDATE)", 1, "no a=des"},

	{"13.1", fault(ue.FaultPlainMessages), "REGISTER", 2, "found it uncompressed"},
	{"13.1", edit("REGISTER", 2, func(m sip.Message) { m.MessageHeader().Via[0].Params.Delete("comp") }),
		"REGISTER", 2, "comp=sigcomp in Via"},
	{"13.1", edit("SUBSCRIBE", 1, func(m sip.Message) { m.MessageHeader().Contact.Addresses[0].URI.Params = nil }),
		"SUBSCRIBE", 1, "comp=sigcomp in the URI of Contact"},
	{"14.1", fault(ue.FaultEmergencyIMS), "INVITE", 1, "in the CS domain alone"},
}

func runWith(t *testing.T, id string, pixit *simulator.PIXIT, change change) simulator.Result {
	c := caseOf(t, id)
	config := cases.Reference(c, pixit)
	change(&deviceOf(config).Config)
	return simulator.Run(t.Context(), config, c)
}

// firstFailure wants the first step that failed to be the nth with the text.
func firstFailure(t *testing.T, result simulator.Result, text string, n int) simulator.Step {
	t.Helper()
	require.Equal(t, simulator.Fail, result.Verdict, transcript(result))
	i := slices.IndexFunc(result.Steps, simulator.Step.Failed)
	namesakes := slices.DeleteFunc(slices.Clone(result.Steps[:i+1]), func(s simulator.Step) bool { return s.Text != text })
	require.Equal(t, text, result.Steps[i].Text, transcript(result))
	require.Len(t, namesakes, n, transcript(result))
	return result.Steps[i]
}

// check runs a case, and returns the message of the check that the fault is for.
func (f faulty) check(t *testing.T, id string) string {
	result := runWith(t, id, nil, f.change)
	for _, finding := range firstFailure(t, result, f.step, f.n).Findings {
		if finding.Rule == "sim.requirement" && strings.Contains(finding.Message, f.says) {
			return finding.Message
		}
	}
	t.Fatalf("no check says %q in %s", f.says, transcript(result))
	return ""
}

func TestEachFaultFailsAtItsStep(t *testing.T) {
	for _, f := range faulties {
		for id := range strings.FieldsSeq(f.cases) {
			t.Run(id+"/"+f.says, func(t *testing.T) { f.check(t, id) })
		}
	}
}

func TestEachCheckHasAFault(t *testing.T) {
	var messages []string
	for _, f := range faulties {
		messages = append(messages, f.check(t, strings.Fields(f.cases)[0]))
	}
	verbs := regexp.MustCompile(`%[a-z]`)
	places := map[string]string{}
	for place, format := range checksInSource(t) {
		if other, taken := places[format]; taken {
			t.Errorf("%s and %s cannot be told apart", place, other)
		}
		places[format] = place
		pattern := regexp.MustCompile("^" + verbs.ReplaceAllString(regexp.QuoteMeta(format), ".*") + "$")
		if !slices.ContainsFunc(messages, pattern.MatchString) {
			t.Errorf("%s: no faulty UE fails with %q", place, format)
		}
	}
	require.NotEmpty(t, places)
}

// checksInSource returns the format of each call of Session.Verify, by its place.
func checksInSource(t *testing.T) map[string]string {
	names, err := filepath.Glob("*.go")
	require.NoError(t, err)
	formats, files := map[string]string{}, token.NewFileSet()
	for _, name := range names {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(files, name, nil, 0)
		require.NoError(t, err)
		for node := range ast.Preorder(file) {
			call, ok := node.(*ast.CallExpr)
			if !ok || !isCheck(call) {
				continue
			}
			place := files.Position(call.Pos()).String()
			literal, ok := call.Args[2].(*ast.BasicLit)
			require.True(t, ok, "%s: the format is no literal", place)
			formats[place], err = strconv.Unquote(literal.Value)
			require.NoError(t, err)
		}
	}
	return formats
}

func isCheck(call *ast.CallExpr) bool {
	method, ok := call.Fun.(*ast.SelectorExpr)
	if !ok || method.Sel.Name != "Verify" {
		return false
	}
	receiver, _ := method.X.(*ast.Ident)
	return receiver == nil || receiver.Name != "user" // a sip.Digest
}

// What a case leaves to the session and the checkers fails too.
func TestFaultsThatOthersJudge(t *testing.T) {
	for _, f := range []faulty{
		{withAKA, edit("REGISTER", 2, credential("response", strings.Repeat("0", 32))), "REGISTER", 2, "flow.digest"},
		{withAKA, edit("REGISTER", 2, header("Security-Verify")), "REGISTER", 2, "ims.security-verify"},
		{withAKA, edit("REGISTER", 2, header("Contact", "<sip:192.0.2.99:6100>")), "REGISTER", 2, "ims.protected-address"},
		{withAKA, edit("SUBSCRIBE", 1, header("Route")), "SUBSCRIBE", 1, "ims.route"},
		{"8.4", edit("REGISTER", 2, header("Expires", "600000")), "REGISTER", 2, "ims.register-expires"},
		{"8.4", edit("REGISTER", 3, header("Expires", "600000")), "REGISTER", 3, "ims.register-expires"},
		{"8.2 8.3", edit("REGISTER", 3, credential("nonce", "")), "REGISTER", 3, "ims.register-authorization"},
		{"8.2 8.3", edit("REGISTER", 3, credential("nonce", "other")), "REGISTER", 3, "ims.register-authorization"},
		{"9.1", fault(ue.FaultKeepsOffer), "REGISTER", 3, "ims.security-renewal"},
		{"9.1", bareRefusalsWithOneOffer, "REGISTER", 2, "ims.security-renewal"},
		{"9.2", edit("REGISTER", 2, credential("auts", "AAAAAAAAAAAAAAAAAAA=")), "REGISTER", 2, "sim.auts"},
		{"11.1", edit("200 NOTIFY", 2, func(m sip.Message) { m.(*sip.Response).StatusCode = 481 }), "481 OK (NOTIFY)", 1, "sim.status"},
		{"12.12", edit("PRACK", 1, header("RAck", "7 1 INVITE")), "PRACK", 1, "flow.rack"},
		{"12.12", edit("BYE", 1, header("To", "<sip:User-B@3gpp.org>;tag=another")), "BYE", 1, "flow.dialog-tag"},
		{"14.1", fault(ue.FaultNoCSCall), "IP-CAN: ExpectEmergencyCSCall", 1, "sim.ipcan"},
	} {
		for id := range strings.FieldsSeq(f.cases) {
			t.Run(id+"/"+f.says, func(t *testing.T) {
				result := runWith(t, id, nil, f.change)
				var rules []string
				for _, finding := range firstFailure(t, result, f.step, f.n).Findings {
					rules = append(rules, finding.Rule)
				}
				require.Contains(t, rules, f.says, transcript(result))
			})
		}
	}
}

func TestWrongDigestIsRefused(t *testing.T) {
	result := runWith(t, "8.1", nil, edit("REGISTER", 2, credential("response", strings.Repeat("0", 32))))
	require.Contains(t, textsOf(result), "403 Forbidden (REGISTER)")
	require.NotContains(t, textsOf(result), "SUBSCRIBE")
}

func TestIgnoredCheckIsNoPassForAStepThatNeverCame(t *testing.T) {
	c := caseOf(t, "8.1")
	config := cases.Reference(c, nil)
	config.Ignore = []string{"*"}
	deviceOf(config).Fault = ue.FaultNoSubscription
	require.Equal(t, simulator.Inconclusive, simulator.Run(t.Context(), config, c).Verdict)
}
