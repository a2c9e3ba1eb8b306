package cases

import (
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
)

// The service of multimedia telephony (TS 24.173), as a URN and in a feature tag.
const (
	mmtel    = "urn:urn-7:3gpp-service.ims.icsi.mmtel"
	mmtelTag = "urn%3Aurn-7%3A3gpp-service.ims.icsi.mmtel"
)

// A call is the side of the UE's other party.
type call struct {
	r      *run
	party  sip.UserAgent
	dialog *sip.Dialog
	media  sdp.Session
}

func (r *run) newCall() *call {
	features := sip.Params{{Name: "+g.3gpp.icsi-ref", Value: mmtelTag, Quoted: true}, {Name: "audio"}}
	return &call{r: r, media: sdp.Session{Local: r.speech()}, party: sip.UserAgent{
		Address: sip.Address{URI: r.pixit.Callee, Params: sip.Params{{Name: "tag", Value: r.pixit.InviteTag}}},
		Contact: sip.Address{URI: r.pixit.CalleeContact, Params: features},
		Via:     r.Via(),
		Allow: []sip.Method{
			sip.MethodInvite, sip.MethodAck, sip.MethodCancel, sip.MethodBye, sip.MethodPrack, sip.MethodUpdate,
		},
		Supported: []string{"100rel", "precondition"},
	}}
}

// speech returns what the other party can do (TS 34.229-1 clauses 12.13a and C.11).
func (r *run) speech() *sdp.Message {
	addrType, addr := "IP4", r.pixit.PeerAddr.String()
	if r.pixit.PeerAddr.Is6() {
		addrType = "IP6"
	}
	audio := sdp.Media{
		Type: "audio", Port: int(r.pixit.MediaPort), Proto: "RTP/AVP",
		Bandwidths: []sdp.Bandwidth{{Type: "AS", Value: 37}, {Type: "RS", Value: 0}, {Type: "RR", Value: 2000}},
	}
	const amr = "mode-change-capability=2; max-red=220"
	for i, format := range []struct{ rtpmap, fmtp string }{
		{"AMR-WB/16000/1", amr}, {"telephone-event/16000", "0-15"}, {"AMR/8000/1", amr}, {"telephone-event/8000", "0-15"},
	} {
		payloadType := strconv.Itoa(97 + i)
		audio.Formats = append(audio.Formats, payloadType)
		audio.Attributes.Add("rtpmap", payloadType+" "+format.rtpmap)
		audio.Attributes.Add("fmtp", payloadType+" "+format.fmtp)
	}
	audio.Attributes.Add("ptime", "20")
	audio.Attributes.Add("maxptime", "240")
	audio.Attributes.Add("curr", "qos local none")
	audio.Attributes.Add("curr", "qos remote none")
	audio.Attributes.Add("des", "qos mandatory local sendrecv")
	audio.Attributes.Add("des", "qos optional remote sendrecv")
	return &sdp.Message{
		Origin: &sdp.Origin{
			Username: "-", SessionID: "1111111111", SessionVersion: "1111111111",
			NetType: "IN", AddrType: addrType, Address: addr,
		},
		Name:       new("-"),
		Connection: &sdp.Connection{NetType: "IN", AddrType: addrType, Address: addr},
		Bandwidths: []sdp.Bandwidth{{Type: "AS", Value: 37}},
		Times:      []sdp.Time{{Start: "0", Stop: "0"}},
		Media:      []sdp.Media{audio},
	}
}

// reserve gives the other party its resources.
func (c *call) reserve() { c.media.Local.Media[0].Attributes.Set("curr", "qos local sendrecv") }

// serve accepts a request in the dialog.
func (c *call) serve(req *simulator.Request) {
	if req.Method == sip.MethodAck {
		return
	}
	if c.dialog.Receive(req.Request) != nil {
		c.r.refuse(req, sip.StatusCallTransactionDoesNotExist) // package flow has said why
	}
	ok := c.dialog.NewResponse(req.Request, sip.StatusOK)
	c.answer(req, ok)
	c.r.SendResponse(req, ok)
}

// answer puts the answer in a response, if its request has an offer.
func (c *call) answer(req *simulator.Request, resp *sip.Response) {
	if req.Body == nil || req.Body.SDP == nil {
		return
	}
	answer, err := c.media.Answer(req.Body.SDP)
	if err != nil {
		c.r.Respond(req, sip.StatusNotAcceptableHere)
		c.r.Inconclusive("the offer in the UE's %s cannot be answered: %v", req.Method, err)
	}
	resp.Body = &sip.Body{SDP: answer}
	if slices.Contains(req.Header.Supported, "precondition") || slices.Contains(req.Header.Require, "precondition") {
		resp.Header.Require = append(resp.Header.Require, "precondition")
	}
}

// verifySpeech wants a stream of speech with preconditions in an offer or an answer.
func (r *run) verifySpeech(body *sip.Body) bool {
	var streams []sdp.Media
	if body != nil && body.SDP != nil {
		streams = body.SDP.Media
	}
	i := slices.IndexFunc(streams, func(m sdp.Media) bool { return m.Type == "audio" && m.Port != 0 && hasAMR(&m) })
	if !r.Verify(i >= 0, "TS 26.114 §5.2.1", "expected SDP with an audio stream of AMR or AMR-WB, found none") {
		return false
	}
	_, hasPreconditions := streams[i].Attributes.Get("des")
	r.Verify(hasPreconditions, "TS 24.229 §6.1", "expected preconditions for the audio stream, found no a=des")
	return true
}

func hasAMR(m *sdp.Media) bool {
	return slices.ContainsFunc(m.Formats, func(format string) bool {
		rtpmap, _ := m.RTPMap(format)
		return strings.EqualFold(rtpmap.Encoding, "AMR") || strings.EqualFold(rtpmap.Encoding, "AMR-WB")
	})
}
