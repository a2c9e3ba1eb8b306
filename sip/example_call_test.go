package sip_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
)

// A call with preconditions (RFC 3312), as both parties build it.
func Example_call() {
	alice, aliceMedia := party("alice", "192.0.2.1")
	bob, bobMedia := party("bob", "192.0.2.2")

	invite := alice.NewRequest(sip.MethodInvite, bob.Address)
	invite.Header.Require = []string{"precondition"}
	invite.Body = &sip.Body{SDP: must(aliceMedia.Offer())}
	callee := must(bob.NewServerDialog(send(invite)))

	progress := callee.NewReliableResponse(invite, sip.StatusSessionProgress)
	progress.Body = &sip.Body{SDP: must(bobMedia.Answer(invite.Body.SDP))}
	caller := must(alice.NewClientDialog(invite, send(progress)))
	check(aliceMedia.Accept(progress.Body.SDP))

	prack := must(caller.NewPrack(progress))
	check(callee.Receive(send(prack)))
	check(caller.Receive(send(callee.NewResponse(prack, sip.StatusOK))))

	// Both get their bearers, and Alice says so.
	aliceMedia.Local.Media[0].Attributes.Set("curr", "qos local sendrecv")
	bobMedia.Local.Media[0].Attributes.Set("curr", "qos local sendrecv")
	fmt.Println("may ring:", bobMedia.PreconditionsMet())
	update := caller.NewRequest(sip.MethodUpdate)
	update.Header.Require = []string{"precondition"}
	update.Body = &sip.Body{SDP: must(aliceMedia.Offer())}
	check(callee.Receive(send(update)))
	updated := callee.NewResponse(update, sip.StatusOK)
	updated.Body = &sip.Body{SDP: must(bobMedia.Answer(update.Body.SDP))}
	check(caller.Receive(send(updated)))
	check(aliceMedia.Accept(updated.Body.SDP))
	fmt.Println("may ring:", bobMedia.PreconditionsMet())

	check(caller.Receive(send(callee.NewResponse(invite, sip.StatusRinging))))
	check(caller.Receive(send(callee.NewResponse(invite, sip.StatusOK))))
	check(callee.Receive(send(caller.NewAck(invite))))

	bye := callee.NewRequest(sip.MethodBye)
	check(caller.Receive(send(bye)))
	check(callee.Receive(send(caller.NewResponse(bye, sip.StatusOK))))
	// Output:
	// INVITE sip:bob@ims.example SIP/2.0 (1 INVITE) []
	// SIP/2.0 183 Session Progress (1 INVITE) []
	// PRACK sip:bob@192.0.2.2 SIP/2.0 (2 PRACK) []
	// SIP/2.0 200 OK (2 PRACK) []
	// may ring: false
	// UPDATE sip:bob@192.0.2.2 SIP/2.0 (3 UPDATE) []
	// SIP/2.0 200 OK (3 UPDATE) []
	// may ring: true
	// SIP/2.0 180 Ringing (1 INVITE) []
	// SIP/2.0 200 OK (1 INVITE) []
	// ACK sip:bob@192.0.2.2 SIP/2.0 (1 ACK) []
	// BYE sip:alice@192.0.2.1 SIP/2.0 (1 BYE) []
	// SIP/2.0 200 OK (1 BYE) []
}

// party returns a user's signalling and media.
func party(user, host string) (sip.UserAgent, *sdp.Session) {
	local := must(sdp.Decode([]byte("v=0\no=- 1 1 IN IP4 " + host + "\ns=-\nc=IN IP4 " + host + "\nt=0 0\n" +
		"m=audio 49170 RTP/AVP 97\na=rtpmap:97 AMR-WB/16000/1\n" +
		"a=curr:qos local none\na=curr:qos remote none\n" +
		"a=des:qos mandatory local sendrecv\na=des:qos optional remote sendrecv\n")))
	return sip.UserAgent{
		Address:   sip.MustParseAddress("<sip:" + user + "@ims.example>"),
		Contact:   sip.MustParseAddress("<sip:" + user + "@" + host + ">"),
		Via:       sip.Via{Transport: "UDP", Host: host},
		Allow:     []sip.Method{"INVITE", "ACK", "CANCEL", "BYE", "PRACK", "UPDATE"},
		Supported: []string{"100rel", "precondition"},
	}, &sdp.Session{Local: local}
}

// send prints a message's start line, its CSeq and what Check finds, and returns
// the message as the peer reads it.
func send[M sip.Message](m M) M {
	wire := must(sip.Encode(m))
	startLine, _, _ := bytes.Cut(wire, []byte("\r\n"))
	fmt.Printf("%s (%v) %v\n", startLine, m.MessageHeader().CSeq, sip.Check(wire))
	return must(sip.Decode(wire)).(M)
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
