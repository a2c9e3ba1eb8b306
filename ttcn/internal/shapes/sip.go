package shapes

import (
	"errors"

	"github.com/imscodec/imscodec/internal/jsonform"
	"github.com/imscodec/imscodec/sip"
)

// SIPMethods returns the methods that have a name and a request type of their own.
func SIPMethods() []sip.Method {
	return []sip.Method{
		sip.MethodAck, sip.MethodBye, sip.MethodCancel, sip.MethodInfo, sip.MethodInvite,
		sip.MethodMessage, sip.MethodNotify, sip.MethodOptions, sip.MethodPrack, sip.MethodPublish,
		sip.MethodRefer, sip.MethodRegister, sip.MethodSubscribe, sip.MethodUpdate,
	}
}

// sipShapes holds the unions and enumerations of clause 7.3.3.1.
func sipShapes() []jsonform.Shape {
	methods := make(map[sip.Method]string)
	for _, m := range SIPMethods() {
		methods[m] = string(m) + "_E"
	}
	return []jsonform.Shape{
		jsonform.Enum(methods),
		jsonform.Either(
			jsonform.Is[sip.Message, *sip.Request]("requestLine"),
			jsonform.Is[sip.Message, *sip.Response]("statusLine")),
		jsonform.View(viewAddress, addressView.address),
		jsonform.View(viewContacts, contactsView.contacts),
		jsonform.Choice(
			jsonform.Case("digestResponse",
				func(a sip.Auth) (sip.Params, bool) { return a.Params, a.Scheme == "Digest" && a.Token68 == "" },
				func(params sip.Params) sip.Auth {
					return sip.Auth{Scheme: "Digest", Params: append(sip.Params(nil), params...)}
				}),
			jsonform.Case("otherResponse",
				func(a sip.Auth) (otherAuth, bool) { return otherAuth(a), true },
				func(a otherAuth) sip.Auth { return sip.Auth(a) })),
	}
}

type otherAuth sip.Auth

type nameAddr struct {
	DisplayName string  `json:"displayName,omitzero"`
	URI         sip.URI `json:"addrSpec"`
	// Bare is set only by a negative test: a display name, and no brackets.
	Bare bool `json:"bare,omitzero"`
}

// An addressView is an Addr_Union with its parameters.
type addressView struct {
	NameAddr *nameAddr  `json:"addressField.nameAddr,omitzero"`
	AddrSpec *sip.URI   `json:"addressField.addrSpecUnion,omitzero"`
	Params   sip.Params `json:"params,omitzero"`
}

func viewAddress(a sip.Address) addressView {
	if a.Bare && a.DisplayName == "" {
		return addressView{AddrSpec: &a.URI, Params: a.Params}
	}
	return addressView{NameAddr: &nameAddr{a.DisplayName, a.URI, a.Bare}, Params: a.Params}
}

func (v addressView) address() (sip.Address, error) {
	switch {
	case (v.NameAddr == nil) == (v.AddrSpec == nil):
		return sip.Address{}, errors.New("expected either nameAddr or addrSpecUnion")
	case v.AddrSpec != nil:
		return sip.Address{URI: *v.AddrSpec, Bare: true, Params: v.Params}, nil
	}
	return sip.Address{DisplayName: v.NameAddr.DisplayName, URI: v.NameAddr.URI, Bare: v.NameAddr.Bare,
		Params: v.Params}, nil
}

// A contactsView is a ContactBody.
type contactsView struct {
	Wildcard  string        `json:"wildcard,omitzero"`
	Addresses []sip.Address `json:"contactAddresses,omitzero" ttcn:"params=contactParams"`
}

func viewContacts(c sip.Contacts) contactsView {
	if c.Wildcard {
		return contactsView{Wildcard: "*", Addresses: c.Addresses}
	}
	return contactsView{Addresses: c.Addresses}
}

func (v contactsView) contacts() (sip.Contacts, error) {
	if v.Wildcard != "" && v.Wildcard != "*" {
		return sip.Contacts{}, errors.New(`expected "*" as the wildcard`)
	}
	return sip.Contacts{Wildcard: v.Wildcard != "", Addresses: v.Addresses}, nil
}
