package sdp

import (
	"math"
	"net/netip"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// connection checks the three words of a connection, which start at offset.
func (c *checker) connection(text string, offset int) {
	var w [3]string
	split(text, w[:])
	c.address(w[0], w[1], w[2], offset+len(text)-len(w[2]), true)
}

// address checks that an Internet address is of its type (RFC 8866 §5.2, §5.7).
// The grammar cannot, since it takes any word for an address of some future type.
func (c *checker) address(netType, addrType, text string, offset int, connection bool) {
	if netType != "IN" || addrType != "IP4" && addrType != "IP6" {
		return
	}
	host, suffix, hasSuffix := strings.Cut(text, "/")
	ip, err := netip.ParseAddr(host)
	expected := ""
	switch isIP := err == nil && ip.Zone() == "" && ip.Is4() == (addrType == "IP4"); {
	case !isIP && !isDomainName(host):
		expected = "an " + addrType + " address or a domain name"
	case !connection && (hasSuffix || ip.IsMulticast()):
		expected = "a unicast address"
	case !isIP && !hasSuffix:
	case isIP && !ip.IsMulticast():
		if hasSuffix {
			expected = "no slash after a unicast address"
		} else if c.spec.kind == 'c' {
			c.tally().unicast = true
		}
	default:
		expected = c.multicastSuffix(addrType, suffix, hasSuffix)
	}
	if expected != "" {
		c.report(ruleAddress, offset, "expected "+expected+", found "+fault.Quote(text))
	}
}

// multicastSuffix says what should follow a multicast address, or "" if it does.
func (c *checker) multicastSuffix(addrType, count string, hasCount bool) string {
	if addrType == "IP4" {
		var ttl string
		ttl, count, hasCount = strings.Cut(count, "/")
		if _, ok := ascii.Number(ttl, math.MaxUint8); !ok {
			return "a TTL from 0 to 255 after an IP4 multicast address"
		}
	}
	switch n, ok := number(count); {
	case !hasCount:
	case !ok || n == 0:
		return "a number of addresses after the slash"
	case n > 1 && !c.inMedia():
		return "one address at session level, not " + strconv.Itoa(n)
	}
	return ""
}

// isDomainName reports whether s has the characters of an FQDN, and is no
// mistyped IPv4 address.
func isDomainName(s string) bool {
	hasLetter := false
	for i := range len(s) {
		switch c := ascii.Lower(s[i]); {
		case 'a' <= c && c <= 'z':
			hasLetter = true
		case !ascii.IsDigit(c) && c != '-' && c != '.':
			return false
		}
	}
	return hasLetter
}
