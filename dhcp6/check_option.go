package dhcp6

import (
	"strings"
	"unicode/utf8"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/dnsname"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/internal/wire"
)

// data checks the data of an option with a known code, which starts at offset.
func (c *checker) data(o Option, offset int) {
	s := o.Code().spec()
	nested := offset + s.size.min // where the fixed fields end
	switch o := o.(type) {
	case *IANA:
		c.timers(s, o.T1, o.T2, offset+4)
		c.options(o.Options, nested, inIA, 0)
	case *IATA:
		c.options(o.Options, nested, inIA, 0)
	case *IAPD:
		c.timers(s, o.T1, o.T2, offset+4)
		c.options(o.Options, nested, inIAPD, 0)
	case *IAAddress:
		c.lifetimes(s, o.PreferredLifetime, o.ValidLifetime, offset+16)
		c.options(o.Options, nested, inLease, 0)
	case *IAPrefix:
		c.lifetimes(s, o.PreferredLifetime, o.ValidLifetime, offset)
		c.within(s, uint32(o.PrefixLength), 0, 128, offset+8, "PrefixLength")
		c.options(o.Options, nested, inLease, 0)
	case *RelayMessage:
		c.enter(intoMessage)
		c.message(o.Message, offset)
		c.leave()
	case *StatusCode:
		if !utf8.ValidString(o.Message) || strings.HasSuffix(o.Message, "\x00") {
			c.report(finding.Must("dhcp6.status-message", s.clause), nested, "Message",
				"expected UTF-8 with no NUL at its end, found %s", fault.Quote(o.Message))
		}
	case *ReconfigureMessage:
		rule := finding.Must("dhcp6.option-value", "RFC 8415 §21.19")
		if o.Type.isLater() {
			rule = finding.Should("dhcp6.unknown-type", rule.Clause)
		}
		if !(renew | rebind | inform).has(o.Type) {
			c.report(rule, offset, "Type",
				"expected RENEW, REBIND or INFORMATION_REQUEST, found %v", o.Type)
		}
	case *InformationRefreshTime:
		c.within(s, o.Seconds, 600, Infinity, offset, "Seconds")
	case *SolMaxRT:
		c.within(s, o.Seconds, 60, 86400, offset, "Seconds")
	case *InfMaxRT:
		c.within(s, o.Seconds, 60, 86400, offset, "Seconds")
	case *RawOption:
		c.unreadable(s, o, offset)
	}
}

func (c *checker) timers(s *spec, t1, t2 uint32, offset int) {
	if t1 > t2 && t2 > 0 {
		c.report(finding.Must("dhcp6.timers", s.clause), offset, "T1",
			"expected a T1 of at most T2, which is %d, found %d", t2, t1)
	}
}

func (c *checker) lifetimes(s *spec, preferred, valid uint32, offset int) {
	// From a client, 0 means no preference (RFC 3315 §22.6).
	if preferred > valid && (valid != 0 || !c.byClient) {
		c.report(finding.Must("dhcp6.lifetimes", s.clause), offset, "PreferredLifetime",
			"expected at most the valid lifetime of %d, found %d", valid, preferred)
	}
}

func (c *checker) within(s *spec, value, low, high uint32, offset int, field string) {
	if value < low || value > high {
		c.report(finding.Must("dhcp6.option-value", s.clause), offset, field,
			"expected %d to %d in %s, found %d", low, high, s.name, value)
	}
}

// unreadable says why the decoder left a known option raw.
func (c *checker) unreadable(s *spec, o *RawOption, offset int) {
	if !s.size.fits(len(o.Data)) {
		c.report(finding.Must("dhcp6.option-length", s.clause), offset-2, "Length",
			"expected %v in %s, found %d", s.size, s.name, len(o.Data))
		return
	}
	r := wire.NewReader(o.Data)
	var err *diag.Error
	switch o.OptionCode {
	case OptionClientID, OptionServerID:
		t := DUIDType(r.Uint16())
		c.report(finding.Must("dhcp6.duid", "RFC 8415 §11"), offset, "",
			"expected %v in a DUID of type %v, found %d", t.size(), t, len(o.Data))
		return
	case OptionSIPServerNames, OptionDomainList:
		c.badName(o.Data, offset)
		return
	case OptionRelayMessage:
		err = whyTruncated(r)
	case OptionUserClass:
		err = whyUnframed(r, "", 2)
	case OptionVendorClass:
		r.Bytes(s.size.min)
		err = whyUnframed(r, "", 2)
	default: // fixed fields, then options
		r.Bytes(s.size.min)
		err = whyUnframed(r, "", optionHeaderSize)
	}
	c.report(finding.Must("dhcp6.option-overrun", s.clause), offset+err.Offset, "", "%s inside %s", err.Message, s.name)
}

// badName reports the first name in data that [parser.domainNames] refuses.
func (c *checker) badName(data []byte, offset int) {
	text := dnsname.Text{Hint: len(data)}
	for {
		name, err := text.Read(data, 0)
		if err == nil {
			data, offset = data[name.End:], offset+name.End
			continue
		}
		message := err.Message
		if _, ok := dnsname.Pointer(data, err.Offset); ok {
			message = "expected a label, found a compression pointer"
		}
		c.report(finding.Must("dhcp6.domain-name", "RFC 3315 §8"), offset+err.Offset, "", "%s", message)
		return
	}
}
