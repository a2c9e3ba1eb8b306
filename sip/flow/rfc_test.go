package flow_test

import (
	"fmt"
	"net/netip"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/internal/testutil/flowtest"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/sip/flow"
)

var (
	pageBreak    = regexp.MustCompile(`\n+.*\[Page \d+\]\n\f?\n?RFC \d+ .*\n+`)
	sectionTitle = regexp.MustCompile(`(?m)^(\d\.\d+)\. .*$`)
)

// A piece is the text after a title, with the title's submatches.
type piece struct {
	title []string
	text  string
}

func split(text string, title *regexp.Regexp) []piece {
	var pieces []piece
	texts := title.Split(text, -1)
	for i, match := range title.FindAllStringSubmatch(text, -1) {
		pieces = append(pieces, piece{title: match, text: texts[i+1]})
	}
	return pieces
}

// sections returns the sections of an RFC, without page breaks.
func sections(t *testing.T, name string) []piece {
	text := string(codectest.Vector(t, "../rfc/"+name))
	return split(pageBreak.ReplaceAllString(text, "\n"), sectionTitle)
}

var (
	messageTitle = regexp.MustCompile(`(?m)^ +(F\d+) +(?:\d{3} )?.*?(Alice|Bob|Proxy \d|Proxy|Server|ALG) -> .*?(Alice|Bob|Proxy \d|Proxy|Server|ALG) *$`)
	headerLine   = regexp.MustCompile(`(?m)^   ([A-Z]+ sips?:.*|SIP/2\.0 .*|[A-Z][A-Za-z-]+: .*(\n    .*)*)\n`)
	sdpLine      = regexp.MustCompile(`(?m)^ +([a-z]=.*)$`)
	comment      = regexp.MustCompile(`(?s)/\*.*?\*/`)
)

func sdpOf(text string) string {
	var body string
	for _, line := range sdpLine.FindAllStringSubmatch(text, -1) {
		body += line[1] + "\n"
	}
	return body
}

// callFlow reads the messages of a section of RFC 3665. It leaves out their
// lengths, which do not all fit, and gives each party an address of its own.
func callFlow(section string) steps {
	var script string
	addresses := map[string]netip.AddrPort{}
	address := func(party string) netip.AddrPort {
		if !addresses[party].IsValid() {
			addresses[party] = netip.AddrPortFrom(netip.AddrFrom4([4]byte{203, 0, 113, byte(1 + len(addresses))}), 5060)
		}
		return addresses[party]
	}
	for _, p := range split(comment.ReplaceAllString(section, ""), messageTitle) {
		var header string
		for _, line := range headerLine.FindAllStringSubmatch(p.text, -1) {
			if !strings.HasPrefix(line[1], "Content-Length") {
				header += line[1] + "\n"
			}
		}
		if header != "" {
			script += fmt.Sprintf("=== %s %v %v\n%s\n%s", p.title[1], address(p.title[2]), address(p.title[3]), header, sdpOf(p.text))
		}
	}
	return flowtest.Parse(script)
}

// checkOutside wants just the findings that are listed, and no more of a recording.
func checkOutside(t *testing.T, c flow.Checker, list steps, want []string) {
	t.Helper()
	for _, s := range list {
		_, err := sip.Decode(s.Data)
		require.NoError(t, err, s.Name)
	}
	var got, texts []string
	for _, f := range judgeWith(c, list, asCapture) {
		got, texts = append(got, placeOf(list, f)), append(texts, describe(list, f))
	}
	diff := cmp.Diff(want, got)
	if diff != "" {
		t.Errorf("findings (-want +got):\n%s%s", diff, strings.Join(texts, "\n"))
	}
	checkRecordings(t, c, list, oneLoss)
}

// rfc3665Faults has what the examples get wrong, by section. The verdicts are model-labelled.
//
//   - credentials: no qop although the challenge has one, or in F4 another nonce.
//   - branch-reused: a proxy has one branch for the INVITE, the ACK of its 2xx and the BYE.
//   - ack-mismatch: the ACK of a failure lacks the INVITE's Route.
//   - cancel-mismatch: the Request-URI is the caller's.
//   - sdp-version: another port under the same version.
//   - target-params: the Request-URI lacks the Contact's transport.
var rfc3665Faults = map[string][]string{
	"2.5": {"flow.credentials F3<F2"},
	"3.1": {"flow.target-params F4<F3", "flow.target-params F5<F1"},
	"3.2": {
		"flow.ack-mismatch F3<F1", "flow.credentials F4<F2", "flow.target-params F15<F14",
		"flow.branch-reused F16<F5", "flow.branch-reused F17<F7", "flow.target-params F18<F7",
		"flow.branch-reused F19<F17", "flow.branch-reused F20<F16",
	},
	"3.3": {
		"flow.ack-mismatch F3<F1", "flow.credentials F4<F2", "flow.credentials F11<F9",
		"flow.branch-reused F13<F6", "flow.branch-reused F20<F13", "flow.branch-reused F21<F15",
	},
	"3.4":  {"flow.credentials F11<F9", "flow.branch-reused F19<F12", "flow.branch-reused F21<F19"},
	"3.5":  {"flow.branch-reused F13<F2", "flow.branch-reused F15<F13"},
	"3.6":  {"flow.target-params F11<F10", "flow.branch-reused F12<F5", "flow.branch-reused F14<F12"},
	"3.7":  {"flow.sdp-version F10<F1"},
	"3.8":  {"flow.cancel-mismatch F11<F2", "flow.ack-mismatch F20<F1"},
	"3.9":  {"flow.ack-mismatch F11<F1"},
	"3.10": {"flow.ack-mismatch F15<F1"},
	"3.11": {"flow.ack-mismatch F14<F1"},
}

func TestRFC3665(t *testing.T) {
	count := 0
	for _, section := range sections(t, "rfc3665.txt") {
		list := callFlow(section.text)
		count += len(list)
		t.Run(section.title[1], func(t *testing.T) { checkOutside(t, flow.Checker{}, list, rfc3665Faults[section.title[1]]) })
	}
	require.Equal(t, 181, count, "messages")
}

var descriptionTitle = regexp.MustCompile(`\[((?:Second-)?(?:Offer|Answer))\]`)

// exchange puts the offers and answers of a section of RFC 4317 in the INVITEs of one dialog.
func exchange(section string) steps {
	var script string
	pieces := split(section, descriptionTitle)
	for i := 0; i+1 < len(pieces); i += 2 {
		offer, answer := pieces[i], pieces[i+1]
		from, to := "alice", "bob"
		if strings.Contains(offer.text, "o=bob") {
			from, to = to, from
		}
		request := func(name string, method sip.Method, toTag string) string {
			return fmt.Sprintf("=== %s\n%s sip:%s.example SIP/2.0\n", name, method, to) + dialogHeader(from, to, toTag, i, method)
		}
		toTag := ";tag=" + to
		const rest = "Contact: <sip:%s.example>\nContent-Type: application/sdp\n\n%s"
		script += request(offer.title[1], sip.MethodInvite, strings.Repeat(toTag, min(i, 1))) + fmt.Sprintf(rest, from, sdpOf(offer.text))
		script += "=== " + answer.title[1] + "\nSIP/2.0 200 OK\n" + dialogHeader(from, to, toTag, i, sip.MethodInvite) +
			fmt.Sprintf(rest, to, sdpOf(answer.text))
		script += request(answer.title[1]+"-ACK", sip.MethodAck, toTag) + "\n"
	}
	return flowtest.Parse(script)
}

func dialogHeader(from, to, toTag string, i int, method sip.Method) string {
	return fmt.Sprintf("Via: SIP/2.0/UDP %[1]s.example;branch=z9hG4bK%[4]d%[5]s\nFrom: <sip:%[1]s@example.com>;tag=%[1]s\n"+
		"To: <sip:%[2]s@example.com>%[3]s\nCall-ID: 1\nCSeq: %[4]d %[5]s\n", from, to, toTag, 1+i/2, method)
}

// rfc4317Faults has what the examples get wrong, by section. The verdicts are model-labelled.
var rfc4317Faults = map[string][]string{
	"2.3": {"flow.answer-payload-type Answer<Offer"},            // on purpose: it is only a SHOULD
	"3.2": {"flow.answer-direction Second-Answer<Second-Offer"}, // sendrecv for sendonly
}

func TestRFC4317(t *testing.T) {
	count := 0
	for _, section := range sections(t, "rfc4317.txt") {
		list := exchange(section.text)
		count += len(list) / 3
		t.Run(section.title[1], func(t *testing.T) { checkOutside(t, flow.Checker{}, list, rfc4317Faults[section.title[1]]) })
	}
	require.Equal(t, 27, count, "offers")
}
