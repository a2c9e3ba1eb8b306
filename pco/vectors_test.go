package pco_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/pco"
)

var literal = pco.Encoder{Literal: true}.Append

func codec(dir pco.Direction) codectest.Codec[*pco.Message] {
	return codectest.Codec[*pco.Message]{
		Decode: func(b []byte) (*pco.Message, error) { return pco.Decode(b, dir) },
		Encode: pco.Encode,
	}
}

// exact checks that wire and its prefixes come back octet for octet.
func exact(t *testing.T, wire []byte, dir pco.Direction) *pco.Message {
	t.Helper()
	m, encoded := codec(dir).RoundTrip(t, wire)
	if b, err := literal(nil, m); err != nil || !bytes.Equal(b, wire) || !bytes.Equal(encoded, wire) {
		t.Errorf("%x comes back as %x, and literally as %x (%v)", wire, encoded, b, err)
	}
	codec(dir).Cuts(t, wire, literal, func(b []byte) []diag.Finding { return pco.Check(b, dir) })
	return m
}

var goldenFiles = map[pco.Direction]string{pco.DirectionUplink: "../testdata/pco/*.ul", pco.DirectionDownlink: "../testdata/pco/*.dl"}

func TestGolden(t *testing.T) {
	for dir, pattern := range goldenFiles {
		codec(dir).Golden(t, pattern)
		for _, path := range codectest.Glob(t, pattern) {
			wire := codectest.Read(t, path)
			exact(t, wire, dir)
			if findings := pco.Check(wire, dir); (findings != nil) != (filepath.Base(path) == "faulty.dl") {
				t.Errorf("%s gives %v", path, findings)
			}
		}
	}
}

const field = "gsm_a.gm.sm.pco"

// facts returns a message's values by tshark's field names.
func facts(m *pco.Message) map[string]string {
	var ids, mtus, codes, dns, prefixes, bits, rejections, modes []any
	for _, o := range m.Options {
		ids = append(ids, fmt.Sprintf("0x%04x", uint16(o.ID)))
		switch c := o.Contents.(type) {
		case *pco.MTU:
			mtus = append(mtus, *c)
		case *pco.Prefix:
			prefixes, bits = append(prefixes, c.Address), append(bits, c.Bits)
		case *pco.Code:
			if o.ID == pco.IDPolicyRejection {
				rejections = append(rejections, fmt.Sprintf("0x%02x", *c))
			} else {
				modes = append(modes, *c)
			}
		case *pco.PPP:
			if o.ID == pco.IDIPCP || o.ID == pco.IDLCP {
				codes = append(codes, c.Code)
			}
			for _, option := range c.Options {
				if option.Type == pco.IPCPPrimaryDNS {
					dns = append(dns, option.Address)
				}
			}
		}
	}
	addresses := func(id pco.ID) string { return codectest.Commas(m.Options.Addresses(id)) }
	return map[string]string{
		field + "_pid":                                     codectest.Commas(ids),
		field + ".pcscf.ipv4":                              addresses(pco.IDPCSCFIPv4),
		field + ".pcscf.ipv6":                              addresses(pco.IDPCSCFIPv6),
		field + ".dns.ipv4":                                addresses(pco.IDDNSIPv4),
		field + ".dns.ipv6":                                addresses(pco.IDDNSIPv6),
		field + ".dsmipv6_home_agent.ipv4":                 addresses(pco.IDHomeAgentIPv4),
		field + ".dsmipv6_home_agent.ipv6":                 addresses(pco.IDHomeAgentIPv6),
		field + ".dsmipv6_home_network.ipv6":               codectest.Commas(prefixes),
		field + ".dsmipv6_home_network.ipv6_prefix_length": codectest.Commas(bits),
		field + ".ipv4_link_mtu_size":                      codectest.Commas(mtus),
		field + ".reject_code":                             codectest.Commas(rejections),
		field + ".sel_bearer_ctrl_mode":                    codectest.Commas(modes),
		"ppp.code":                                         codectest.Commas(codes),
		"ipcp.opt.pri_dns_address":                         codectest.Commas(dns),
	}
}

func TestRealMessages(t *testing.T) {
	columns := map[string]string{
		"ids": field + "_pid", "pcscf_ipv4": field + ".pcscf.ipv4", "pcscf_ipv6": field + ".pcscf.ipv6",
		"dns_ipv4": field + ".dns.ipv4", "dns_ipv6": field + ".dns.ipv6", "ipv4_mtu": field + ".ipv4_link_mtu_size",
		"ppp_codes": "ppp.code", "ipcp_primary_dns": "ipcp.opt.pri_dns_address",
	}
	for _, row := range codectest.Index(t, "pco/index.tsv") {
		t.Run(row["file"], func(t *testing.T) {
			wire := codectest.Vector(t, "pco/"+row["file"])
			dir := map[string]pco.Direction{"0": pco.DirectionUplink, "1": pco.DirectionDownlink}[row["direction"]]
			f := facts(exact(t, wire, dir))
			for column, field := range columns {
				if f[field] != row[column] {
					t.Errorf("%s is %q, want %q", column, f[field], row[column])
				}
			}
			if findings := pco.Check(wire, dir); findings != nil {
				t.Errorf("Check gives %v", findings)
			}
		})
	}
}

// gtp wraps a value in a Create PDP Context Request or Response (TS 29.060).
func gtp(value []byte, dir pco.Direction) []byte {
	const port, elementPCO = 2123, 132
	kind := map[pco.Direction]byte{pco.DirectionUplink: 16, pco.DirectionDownlink: 17}[dir]
	b := binary.BigEndian.AppendUint16([]byte{0x32, kind}, uint16(4+3+len(value)))
	b = binary.BigEndian.AppendUint16(append(b, 0, 0, 0, 1, 0, kind, 0, 0, elementPCO), uint16(len(value)))
	return codectest.UDP(port, port, append(b, value...))
}

// TestTshark requires that tshark finds in our encoding the values that we hold.
func TestTshark(t *testing.T) {
	var packets [][]byte
	var held []map[string]string
	for dir, pattern := range goldenFiles {
		for _, path := range codectest.Glob(t, pattern) {
			if !strings.Contains(path, "faulty") {
				m, wire := codec(dir).RoundTrip(t, codectest.Read(t, path))
				packets, held = append(packets, gtp(wire, dir)), append(held, facts(m))
			}
		}
	}
	for i, read := range codectest.Tshark(t, packets, slices.Collect(maps.Keys(held[0]))...) {
		for field, want := range held[i] {
			if read[field] != want {
				t.Errorf("%x: tshark reads %s as %q, want %q", packets[i], field, read[field], want)
			}
		}
	}
}
