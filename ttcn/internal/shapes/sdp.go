package shapes

import (
	"github.com/imscodec/imscodec/internal/jsonform"
	"github.com/imscodec/imscodec/sdp"
)

// sdpShapes holds the union SDP_attribute of clause 7.3.5.2.
func sdpShapes() []jsonform.Shape {
	var branches []jsonform.Alternative[sdp.Attribute]
	for _, name := range []string{"curr", "des", "conf"} {
		branches = append(branches, jsonform.Case(name,
			func(a sdp.Attribute) (*sdp.Precondition, bool) {
				return a.Precondition, a.Name == name && a.Precondition != nil
			},
			func(p *sdp.Precondition) sdp.Attribute { return sdp.Attribute{Name: name, Precondition: p} }))
	}
	for _, name := range []string{
		"rtpmap", "fmtp", "ptime", "rtcp", "cat", "charset", "framerate", "keywds", "lang", "orient",
		"quality", "sdplang", "tool", "type",
	} {
		branches = append(branches, jsonform.Case(name,
			func(a sdp.Attribute) (string, bool) { return a.Value, a.Name == name && a.Precondition == nil },
			func(value string) sdp.Attribute { return sdp.Attribute{Name: name, Value: value} }))
	}
	for _, name := range []string{"sendrecv", "sendonly", "recvonly", "inactive"} {
		branches = append(branches, jsonform.Case(name,
			func(a sdp.Attribute) (struct{}, bool) { return struct{}{}, a == sdp.Attribute{Name: name} },
			func(struct{}) sdp.Attribute { return sdp.Attribute{Name: name} }))
	}
	branches = append(branches, jsonform.Case("unknown",
		func(a sdp.Attribute) (unknownAttribute, bool) { return unknownAttribute(a), true },
		func(a unknownAttribute) sdp.Attribute { return sdp.Attribute(a) }))
	return []jsonform.Shape{jsonform.Choice(branches...)}
}

type unknownAttribute struct {
	Name         string            `json:"name"`
	Value        string            `json:"attr_value,omitzero"`
	Precondition *sdp.Precondition `json:"precondition,omitzero"`
}
