package cases_test

import (
	"context"
	"fmt"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/cases"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// Every case passes against the reference UE.
func Example() {
	verdicts := map[simulator.Verdict]int{}
	for _, c := range cases.All() {
		result := simulator.Run(context.Background(), cases.Reference(c, nil), c)
		verdicts[result.Verdict]++
	}
	fmt.Println(verdicts)
	// Output: map[pass:20]
}

// A case of your own: a registered UE answers OPTIONS.
func ExampleRegister() {
	options := simulator.Case{ID: "X.1", Title: "OPTIONS", Run: func(s *simulator.Session) {
		registration := cases.Register(s)
		defer registration.Close()

		caller := sip.UserAgent{Address: sip.Address{URI: s.PIXIT().Callee}, Via: s.Via()}
		req := caller.NewRequest(sip.MethodOptions, sip.Address{URI: s.PIXIT().PublicID})
		req.URI = registration.Contact.URI
		req.Header.Accept = []sip.Item{{Value: "application/sdp"}}
		ok := s.ExpectResponse(s.Send(req), sip.StatusOK)
		s.Verify(len(ok.Header.Allow) > 0, "RFC 3261 §11.2", "expected Allow, found none")
	}}

	config := cases.Reference(options, nil)
	config.IPCAN = nil
	result := simulator.Run(context.Background(), config, options)
	for _, step := range result.Steps {
		fmt.Printf("%-8s %s\n", step.Kind, step.Text)
	}
	fmt.Println(result.Verdict)
	// Output:
	// command  Please REGISTER IPv4
	// received REGISTER
	// sent     401 Unauthorized (REGISTER)
	// received REGISTER
	// sent     200 OK (REGISTER)
	// received SUBSCRIBE
	// sent     200 OK (SUBSCRIBE)
	// sent     NOTIFY
	// received 200 OK (NOTIFY)
	// sent     OPTIONS
	// received 200 OK (OPTIONS)
	// command  Please switch off the UE
	// received REGISTER
	// sent     200 OK (REGISTER)
	// pass
}

// The network shortens the registration, and authenticates the UE again.
func ExampleRegistration_Accept() {
	again := simulator.Case{ID: "X.2", Title: "Re-authentication", Run: func(s *simulator.Session) {
		registration := cases.Register(s)
		defer registration.Close()

		contact := xmlbody.Contact{
			ID: "980", URI: registration.Contact.URI.String(),
			State: xmlbody.StateActive, Event: xmlbody.EventShortened, Expires: new(uint64(60)),
		}
		notify := registration.Subscription.NewRequest(sip.MethodNotify)
		notify.Header.SubscriptionState = &sip.Item{Value: "active", Params: sip.Params{{Name: "expires", Value: "3600"}}}
		notify.Body = &sip.Body{RegInfo: &xmlbody.RegInfo{
			Version: 1, State: xmlbody.StatePartial,
			Registrations: []xmlbody.Registration{{
				AOR: s.PIXIT().PublicID.String(), ID: "a100", State: xmlbody.StateActive, Contacts: []xmlbody.Contact{contact},
			}},
		}}
		s.ExpectResponse(registration.Notify(notify), sip.StatusOK)

		s.Challenge(s.Expect(sip.MethodRegister), s.NewVector(s.PIXIT().AMF))
		registration.Accept(s.Expect(sip.MethodRegister), 600)
	}}

	result := simulator.Run(context.Background(), cases.Reference(again, nil), again)
	for _, step := range result.Steps[14:20] {
		fmt.Println(step)
	}
	fmt.Println(result.Verdict)
	// Output:
	// 15 sent NOTIFY
	// 16 received 200 OK (NOTIFY)
	// 17 received REGISTER
	// 18 sent 401 Unauthorized (REGISTER)
	// 19 received REGISTER
	// 20 sent 200 OK (REGISTER)
	// pass
}
