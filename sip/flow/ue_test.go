package flow_test

import (
	"net/netip"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/internal/testutil/flowtest"
	"github.com/imscodec/imscodec/sip/flow"
)

// join puts flows one after another, and numbers their messages anew.
func join(flows ...steps) steps {
	list := slices.Concat(flows...)
	for i := range list {
		list[i].ID = i
	}
	return list
}

func edited(t *testing.T, name string, edits ...edit) steps {
	return allows("", name, edits...).steps(t)
}

// everywhere applies an edit that is made for one message to each.
func everywhere(apply func(*flowtest.Step)) edit {
	return func(_ *testing.T, list steps) steps {
		for i := range list {
			apply(&list[i])
		}
		return list
	}
}

// behindNAT shows the UE at a public address and a port.
func behindNAT(port uint16) edit {
	public := netip.AddrPortFrom(netip.MustParseAddr("203.0.113.1"), port)
	return everywhere(func(s *flowtest.Step) {
		if s.Src.Addr() == ueAddress {
			s.Src = public
		} else {
			s.Dst = public
		}
	})
}

const proxyRegisters = `=== register 192.0.2.2:5060 192.0.2.20:5060
REGISTER sip:example.com SIP/2.0
Via: SIP/2.0/UDP 192.0.2.2;branch=z9hG4bK-register
From: <sip:bob@example.com>;tag=1
To: <sip:bob@example.com>
Call-ID: trunk
CSeq: 1 REGISTER
Contact: <sip:192.0.2.2>

`

func TestWhoIsTheUE(t *testing.T) {
	const digest = "register register-401 answer answer-200 subscribe"
	anew := func(names string) edit {
		return all(rewrite(names, "^Call-ID: ", "Call-ID: new-"), swap(names, "z9hG4bK-", "z9hG4bK-new-"))
	}
	const whole = digest + " subscribe-200 notify notify-200"
	otherUser := all(anew(whole), swap("register register-401 answer answer-200", "0010101234", "0010109999"))
	noRoute := cut("subscribe", "Route")
	// stranger is a request of another UE, which has its own address behind the NAT and no Service-Route.
	stranger := func(port uint16) steps {
		return edited(t, registration, digestOnly, behindNAT(port), anew(digest), swap("subscribe", "192.0.2.10", "192.0.2.11"),
			noRoute, drop("register register-401 answer answer-200"))
	}
	tests := map[string]struct {
		profile flow.Profile
		list    steps
		want    []string
	}{
		"a proxy that registers and forks": {list: join(flowtest.Parse(proxyRegisters), load(t, forked))},
		"a restart":                        {profile: flow.IMS, list: join(load(t, originating), edited(t, registration, anew(whole)))},
		"the next user of an address": {
			profile: flow.IMS, list: join(load(t, renewal), edited(t, registration, otherUser, noRoute)),
			want: []string{"ims.route subscribe<answer-200"},
		},
		"a second user of an address": {profile: flow.IMS, list: join(load(t, registration), edited(t, registration, otherUser, noRoute))},
		"an emergency registration beside the other": {profile: flow.IMS, list: join(
			load(t, registration),
			edited(t, registration, until("answer-200"), anew("register register-401 answer answer-200"),
				rewrite("register answer", "^(Contact: [^>]*)", "$1;sos"), cut("answer-200", "Service-Route"),
				rewrite("register answer", "=6(100|001)", "=8$1"), swap("answer answer-200", "10:6001", "10:8001"),
				send("answer", "UDP", 8100, 7001, 3002), send("answer-200", "UDP", 7000, 8001, 1002)),
			load(t, "originating"),
		)},
		"others behind the NAT": {profile: flow.IMS, list: join(edited(t, registration, digestOnly, behindNAT(40000)), stranger(40002))},
		"another with the UE's private port": {
			profile: flow.IMS, list: join(edited(t, registration, digestOnly, behindNAT(40000)), stranger(5060)),
		},
		"a new port at the NAT": {
			profile: flow.IMS,
			list:    edited(t, registration, digestOnly, behindNAT(40000), noRoute, send("subscribe", "TCP", 40002, 5060, 0)),
			want:    []string{"ims.route subscribe<answer-200"},
		},
		"an identity that a NOTIFY adds": {profile: flow.IMS, list: edited(t, originating,
			swap("notify", `aor="sip:alice`, `aor="sip:added`), set("invite", "P-Preferred-Identity", "<sip:added@ims.example>"))},
		"a second identity, refreshed": {profile: flow.IMS, list: edited(t, renewal, until("message"),
			swap("refresh refresh-200 again again-401 reanswer reanswer-200", "<sip:0010", "<sip:9010"),
			set("refresh-200 reanswer-200", "P-Associated-URI", "<sip:second@ims.example>"),
			swap("refresh-200 reanswer-200", "scscf.3gpp.org", "second@scscf.3gpp.org"),
			add("message", "P-Preferred-Identity: <sip:alice@ims.example>"))},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			var got []string
			for _, f := range judgeWith(flow.Checker{Profile: test.profile}, test.list, asCapture) {
				got = append(got, placeOf(test.list, f))
				t.Log(describe(test.list, f))
			}
			diff := cmp.Diff(test.want, got)
			if diff != "" {
				t.Errorf("findings (-want +got):\n%s", diff)
			}
		})
	}
}
