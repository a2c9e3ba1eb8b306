package dhcp4

import (
	"slices"

	"github.com/imscodec/imscodec/internal/dnsname"
	"github.com/imscodec/imscodec/internal/wire"
)

// An Option is one option as it is on the wire (RFC 2132 §2).
type Option struct {
	Code OptionCode `json:"code"`
	// Length is as received. Only a literal [Encoder] reads it.
	Length uint8 `json:"len,omitzero"`
	// Value has the type that the code's constant names. It is a [*Raw] if the
	// code is unknown, the value is malformed, or the message has the code more
	// than once, which makes each a part of one value. It is nil for Pad and
	// End; in another option, nil is encoded as no octets.
	Value Value `json:"value,omitzero"`
}

// Options is the options of one field in wire order, Pad and End included.
type Options []Option

// Get returns the value of the option that has the code, from Options or from a
// field that [OptionOverload] names. If there are several, it joins them and
// decodes the result (RFC 3396 §7), which is then a copy. It returns false if
// there is none, or if parts that the caller built cannot be encoded.
func (m *Message) Get(code OptionCode) (Value, bool) {
	lists := m.optionLists()
	var value Value
	parts := 0
	for _, list := range &lists {
		for i := range list {
			if list[i].Code == code {
				value = list[i].Value
				parts++
			}
		}
	}
	if _, raw := value.(*Raw); parts == 0 || parts == 1 && !raw || !code.hasLength() {
		return value, parts > 0
	}
	// One raw option may be all that is left of a split one, or be built by hand.
	var w wire.Writer
	for _, list := range &lists {
		for i := range list {
			if list[i].Code == code {
				writeValue(&w, list[i].Value)
			}
		}
	}
	if w.Err != nil {
		return nil, false
	}
	s := slabs{text: dnsname.Text{Hint: len(w.Buf)}}
	joined := s.value(code, w.Buf)
	if _, raw := joined.(*Raw); raw && parts == 1 {
		return value, true
	}
	return joined, true
}

// Find is [Message.Get] for a value of type V, as in
// Find[*SIPServers](m, OptionSIPServers). It also returns false if the value has
// another type, as a malformed one does.
func Find[V Value](m *Message, code OptionCode) (V, bool) {
	value, _ := m.Get(code)
	v, ok := value.(V)
	return v, ok && value.shape() != shapeNil
}

// Set gives m exactly one option with the code. It takes the place of the first
// in Options, or else comes last but for End and the relay agent information
// (RFC 3046 §2.1).
func (m *Message) Set(code OptionCode, v Value) {
	i := slices.IndexFunc(m.Options, func(o Option) bool { return o.Code == code })
	m.Delete(code)
	if i < 0 {
		for i = len(m.Options); i > 0 && m.Options[i-1].Code.comesLast(); {
			i--
		}
	}
	m.Options = slices.Insert(m.Options, i, Option{Code: code, Value: v})
}

func (c OptionCode) comesLast() bool { return c == OptionEnd || c == OptionRelayAgentInformation }

// Delete removes every option that has the code, from all three fields.
func (m *Message) Delete(code OptionCode) {
	for _, list := range [...]*Options{&m.Options, &m.FileOptions, &m.ServerNameOptions} {
		*list = slices.DeleteFunc(*list, func(o Option) bool { return o.Code == code })
	}
}

// optionLists returns the aggregate option buffer of RFC 3396 §5.
func (m *Message) optionLists() [3]Options {
	lists := [3]Options{m.Options}
	if m.FileOptions == nil && m.ServerNameOptions == nil {
		return lists
	}
	overload := m.Options.overload()
	if overload&OverloadFile != 0 {
		lists[1] = m.FileOptions
	}
	if overload&OverloadServerName != 0 {
		lists[2] = m.ServerNameOptions
	}
	return lists
}

// overload returns the fields that the first overload option of the list names.
func (list Options) overload() Overload {
	for _, o := range list {
		if o.Code != OptionOverload {
			continue
		}
		if v, ok := o.Value.(*Overload); ok && v != nil {
			return overloadOf([]byte{byte(*v)})
		}
		var w wire.Writer
		writeValue(&w, o.Value)
		return overloadOf(w.Buf)
	}
	return 0
}

// overloadOf returns the fields that the octets of an overload option name.
func overloadOf(data []byte) Overload {
	if len(data) != 1 || Overload(data[0]) > OverloadBoth {
		return 0
	}
	return Overload(data[0])
}
