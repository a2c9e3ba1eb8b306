// Package protocol gives the command one view of every codec, by the name that
// --type has for it.
package protocol

import (
	"fmt"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/ttcn"
)

// A Type is a type of message. Its methods need one of the constants.
type Type string

// The types.
const (
	SIP   Type = "sip"
	SDP   Type = "sdp"
	XML   Type = "xml"
	DNS   Type = "dns"
	DHCP4 Type = "dhcp4"
	DHCP6 Type = "dhcp6"
	PCOUL Type = "pco-ul"
	PCODL Type = "pco-dl"
	MIP6  Type = "mip6"
)

// Names lists the types.
const Names = "sip, sdp, xml, dns, dhcp4, dhcp6, pco-ul, pco-dl, mip6"

// Parse returns the type that has the given name.
func Parse(name string) (Type, error) {
	if t := Type(strings.ToLower(name)); t.codec() != nil {
		return t, nil
	}
	return "", fmt.Errorf("unknown type %q: the types are %s", name, Names)
}

// IsBinary reports whether t is a type, and not one of text.
func (t Type) IsBinary() bool { return t != "" && t != SIP && t != SDP && t != XML }

// Decode returns the JSON form of a message.
func (t Type) Decode(wire []byte) ([]byte, error) { return t.codec().toJSON(wire) }

// Decodes reports whether a message is decodable.
func (t Type) Decodes(wire []byte) bool { return t.codec().decodes(wire) }

// Encode returns the message that has the given JSON form.
func (t Type) Encode(json []byte, literal bool) ([]byte, error) {
	return t.codec().fromJSON(json, literal)
}

// Check returns the findings of a message.
func (t Type) Check(wire []byte) []diag.Finding { return t.codec().findings(wire) }

// Title returns a few words that say what a message is, even an undecodable one.
// They may be any octets of the message.
func (t Type) Title(wire []byte) string {
	if t == SIP {
		return sipTitle(wire)
	}
	return t.codec().title(wire)
}

type anyCodec interface {
	decodes(wire []byte) bool
	toJSON(wire []byte) ([]byte, error)
	fromJSON(json []byte, literal bool) ([]byte, error)
	findings(wire []byte) []diag.Finding
	title(wire []byte) string
}

// A codec is a codec with messages of type M.
type codec[M any] struct {
	name     string
	decode   func([]byte) (M, error)
	check    func([]byte) []diag.Finding
	describe func(M) string // if the name does not say enough
	encode   func(m M, literal bool) ([]byte, error)
}

func (c codec[M]) decodes(wire []byte) bool {
	_, err := c.decode(wire)
	return err == nil
}

func (c codec[M]) toJSON(wire []byte) ([]byte, error) {
	m, err := c.decode(wire)
	if err != nil {
		return nil, err
	}
	return ttcn.Marshal(m)
}

func (c codec[M]) fromJSON(json []byte, literal bool) ([]byte, error) {
	m, err := ttcn.Unmarshal[M](json)
	if err != nil {
		return nil, err
	}
	return c.encode(m, literal)
}

func (c codec[M]) findings(wire []byte) []diag.Finding { return c.check(wire) }

func (c codec[M]) title(wire []byte) string {
	if c.describe != nil {
		if m, err := c.decode(wire); err == nil {
			return c.name + " " + c.describe(m)
		}
	}
	return c.name
}
