package ttcn

import (
	"crypto/md5"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"net/netip"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/xmlbody"
)

// This file holds the test suite operations of TS 34.229-3 clause 8.3. Each is
// named as there, without "o_". Their errors are of type *diag.Error.

// Bitstring2Base64 returns the base64 form of a bitstring, which is given as
// the characters 0 and 1. Zero bits on the right fill up the last octet.
func Bitstring2Base64(bits string) (string, error) {
	octets := make([]byte, (len(bits)+7)/8)
	for i := range len(bits) {
		bit := bits[i] - '0'
		if bit > 1 {
			return "", fault.Syntax(i, "", "expected 0 or 1, found "+fault.Quote(bits[i:]))
		}
		octets[i/8] |= bit << (7 - i%8)
	}
	return base64.StdEncoding.EncodeToString(octets), nil
}

// GetItemFromCommaList returns an item of a comma-separated list that has count
// items, without the white space around it. As in TTCN-3 lists, the first item
// has the index 0.
func GetItemFromCommaList(list string, index, count int) (string, error) {
	items := strings.Split(list, ",")
	switch {
	case len(items) != count:
		return "", fault.Value("",
			fmt.Sprintf("expected %d items, found %d in %s", count, len(items), fault.Quote(list)))
	case index < 0 || index >= count:
		return "", fault.Value("", fmt.Sprintf("expected an index from 0 to %d, found %d", count-1, index))
	}
	return strings.TrimSpace(items[index]), nil
}

// IPv4Addr2Octetstring returns the 4 octets of an address in dotted decimal.
func IPv4Addr2Octetstring(addr string) ([]byte, error) { return addressOctets(addr, 4, "IPv4") }

// IPv6Addr2Octetstring returns the 16 octets of an IPv6 address, which has
// neither brackets nor a zone.
func IPv6Addr2Octetstring(addr string) ([]byte, error) { return addressOctets(addr, 16, "IPv6") }

// IsIPv4Addr reports whether [IPv4Addr2Octetstring] accepts addr.
func IsIPv4Addr(addr string) bool {
	_, err := IPv4Addr2Octetstring(addr)
	return err == nil
}

// IsIPv6Addr reports whether [IPv6Addr2Octetstring] accepts addr.
func IsIPv6Addr(addr string) bool {
	_, err := IPv6Addr2Octetstring(addr)
	return err == nil
}

func addressOctets(text string, length int, family string) ([]byte, error) {
	addr, err := netip.ParseAddr(text)
	if err != nil || addr.BitLen() != 8*length || addr.Zone() != "" {
		return nil, fault.Syntax(0, "", "expected an "+family+" address, found "+fault.Quote(text))
	}
	return addr.AsSlice(), nil
}

// MD5 returns the MD5 digest of data in lower-case hexadecimal (RFC 1321).
func MD5(data string) string {
	sum := md5.Sum([]byte(data))
	return hex.EncodeToString(sum[:])
}

// PutInLowercase returns s with its ASCII letters in lower case. All other
// octets stay as they are.
func PutInLowercase(s string) string { return ascii.ToLower(s) }

// LengthOfSDPBody returns the number of octets that a [Codec] encodes m in. Early
// drafts of the specification used it in place of a Content-Length of -1.
func LengthOfSDPBody(m *sdp.Message) (int, error) {
	b, err := sdp.Encoder{Literal: true}.Append(nil, m)
	return len(b), err
}

// LengthOfXMLBody is [LengthOfSDPBody] for an XML body.
func LengthOfXMLBody(d xmlbody.Document) (int, error) {
	b, err := xmlbody.Encoder{Literal: true}.Append(nil, d)
	return len(b), err
}
