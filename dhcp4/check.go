package dhcp4

import (
	"bytes"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

var (
	ruleTooLarge       = finding.Must("dhcp4.too-large", "RFC 2131 §4.1")
	ruleTruncated      = finding.Must("dhcp4.truncated", "RFC 2131 §2")
	ruleOp             = finding.Must("dhcp4.op", "RFC 2131 §2")
	ruleHardwareLength = finding.Must("dhcp4.hardware-length", "RFC 2131 §2")
	ruleFlags          = finding.Should("dhcp4.flags", "RFC 2131 §2")
	ruleString         = finding.Must("dhcp4.string", "RFC 2131 §2")
	ruleBOOTP          = finding.Should("dhcp4.bootp", "RFC 2131 §3")
	ruleEnd            = finding.Must("dhcp4.end", "RFC 2131 §4.1")
	ruleTrailer        = finding.Should("dhcp4.trailer", "RFC 2132 §3.2")
	ruleOverload       = finding.Must("dhcp4.overload", "RFC 2131 §4.1")
)

// Check checks a message with a zero [Decoder].
func Check(b []byte) []diag.Finding {
	var d Decoder
	return d.Check(b)
}

// Check returns the places where b departs from the standards, by offset, with
// at most 100 for each rule. If b cannot be decoded, it is checked up to there.
// Of d it reads only MaxSize.
func (d *Decoder) Check(b []byte) []diag.Finding {
	var c checker
	if limit := min(fault.Limit(d.MaxSize, DefaultMaxSize), DefaultMaxSize); len(b) > limit {
		c.Addf(ruleTooLarge, limit, "", "expected a message of at most %d octets, found %d", limit, len(b))
		return c.Sorted()
	}
	p := parser{slabs: new(slabs)}
	m, err := p.parse(b)
	if err != nil {
		c.AddError(ruleTruncated, err)
	}
	if m == nil {
		return c.Sorted()
	}
	c.m = m
	c.fixed()
	c.fields(b, err == nil)
	c.values()
	if err == nil && m.Options != nil {
		c.content()
	}
	return c.Sorted()
}

type checker struct {
	finding.Report
	m *Message
	// options holds each option with its parts joined, in order of their
	// first parts, and position gives 1 + the index of each code in it.
	options  []joined
	position [256]uint8
}

// A joined is an option with all its parts, at the place of the first.
type joined struct {
	code          OptionCode
	value         Value
	data          []byte
	parts         int
	field         string
	index, offset int
}

// option returns the option that has the code, or nil.
func (c *checker) option(code OptionCode) *joined {
	if i := c.position[code]; i > 0 {
		return &c.options[i-1]
	}
	return nil
}

// report notes a breach in an option.
func (c *checker) report(rule finding.Rule, o *joined, format string, args ...any) {
	c.Addf(rule, o.offset, fault.Index(o.field, o.index), format, args...)
}

func (c *checker) fixed() {
	m := c.m
	if m.Op != OpRequest && m.Op != OpReply {
		c.Addf(ruleOp, 0, "Op", "expected BOOTREQUEST or BOOTREPLY, found %v", m.Op)
	}
	if m.HardwareLength > hardwareSize {
		c.Addf(ruleHardwareLength, hardwareLengthOffset, "HardwareLength",
			"expected at most %d, found %d", hardwareSize, m.HardwareLength)
	} else if m.HardwareType == HardwareTypeEthernet && m.HardwareLength != 6 {
		c.Addf(ruleHardwareLength, hardwareLengthOffset, "HardwareLength",
			"expected 6 for Ethernet, found %d", m.HardwareLength)
	}
	if reserved := m.Flags &^ FlagBroadcast; reserved != 0 {
		c.Addf(ruleFlags, flagsOffset, "Flags", "expected the reserved flags to be 0, found %#04x", reserved)
	}
}

// fields checks how options and text fill the three fields, and collects the
// options. The message is whole if its last option is not cut off.
func (c *checker) fields(b []byte, whole bool) {
	m := c.m
	c.options = make([]joined, 0, min(len(m.Options), len(c.position)))
	switch end := c.collect(b, "Options", m.Options, optionsOffset); {
	case m.Options == nil && len(b) < bootpSize:
		c.Addf(ruleTruncated, len(b), "Trailer",
			"expected the magic cookie or a vendor field of 64 octets, found %d octets", len(m.Trailer))
	case m.Options == nil:
		c.Addf(ruleBOOTP, cookieOffset, "Cookie",
			"expected the magic cookie, found %#x, so this is plain BOOTP", m.Trailer[:4])
	case whole && !m.Options.ended():
		c.Addf(ruleEnd, end, "Options", "expected End, found the end of the message")
	default:
		if rest := bytes.TrimLeft(m.Trailer, "\x00"); len(rest) > 0 {
			c.Addf(ruleTrailer, len(b)-len(rest), "Trailer", "expected only padding after End, found %#02x", rest[0])
		}
	}
	overload := m.Options.overload()
	c.field(b, "File", fileOffset, fileSize, m.File, m.FileOptions, overload&OverloadFile != 0)
	c.field(b, "ServerName", serverNameOffset, serverNameSize, m.ServerName, m.ServerNameOptions,
		overload&OverloadServerName != 0)
}

// field checks sname or file.
func (c *checker) field(b []byte, name string, offset, size int, text string, options Options, overloaded bool) {
	if !overloaded {
		if len(text) == size && !strings.Contains(text, "\x00") {
			c.Addf(ruleString, offset, name, "expected a string that ends in NUL, found %d octets without one", size)
		}
		return
	}
	switch end := c.collect(b, name+"Options", options, offset); {
	case options == nil:
		c.Addf(ruleOverload, offset, name, "expected options that lie wholly in the field, found %s", fault.Quote(text))
	case !options.ended():
		c.Addf(ruleEnd, end-1, name+"Options", "expected End, found the end of the field")
	case text != "":
		c.Addf(ruleOverload, end, name, "expected only padding after End, found %s", fault.Quote(text))
	}
}

func (list Options) ended() bool { return len(list) > 0 && list[len(list)-1].Code == OptionEnd }

// collect adds the options that start at b[offset:], and returns their end.
func (c *checker) collect(b []byte, field string, list Options, offset int) int {
	for i, o := range list {
		if !o.Code.hasLength() {
			offset++
			continue
		}
		if o.Code == OptionRelayAgentInformation && offset < optionsOffset {
			c.Addf(finding.Must(ruleOverload.ID, "RFC 3046 §2.1, §2.2"), offset, fault.Index(field, i),
				"expected %v in the options field, found it in an overloaded one", o.Code)
		}
		end := offset + 2 + int(o.Length)
		if first := c.option(o.Code); first != nil {
			first.data = append(first.data, b[offset+2:end]...)
			first.parts++
		} else {
			c.options = append(c.options, joined{o.Code, o.Value, b[offset+2 : end : end], 1, field, i, offset})
			c.position[o.Code] = uint8(len(c.options))
		}
		offset = end
	}
	return offset
}
