package simulator

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math/big"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/sip"
)

// A parameter is one row of the PIXIT.
type parameter struct {
	name, standard, comment string
	access
}

// An access reads and writes one parameter of a PIXIT as text.
type access struct {
	set  func(p *PIXIT, text string) error
	get  func(p *PIXIT) string
	want string
	bare bool // TOML writes it without quotes
}

// A kind is the type of a parameter.
type kind[T any] struct {
	want   string // what an error says was expected
	parse  func(string) (T, bool)
	format func(T) string
	bare   bool
	secret bool
}

// field returns a parameter that is kept in a field of the PIXIT.
func field[T any](name string, k kind[T], standard string, at func(*PIXIT) *T, comment string) parameter {
	set := func(p *PIXIT, text string) error {
		value, err := k.read(name, text)
		if err == nil {
			*at(p) = value
		}
		return err
	}
	get := func(p *PIXIT) string { return k.format(*at(p)) }
	return parameter{name, standard, comment, access{set: set, get: get, want: k.want, bare: k.bare}}
}

// other returns a parameter that has no field.
func other[T any](name string, k kind[T], standard, comment string) parameter {
	set := func(p *PIXIT, text string) error {
		value, err := k.read(name, text)
		if err == nil {
			p.setOther(name, k.format(value))
		}
		return err
	}
	get := func(p *PIXIT) string { return p.other[name] }
	return parameter{name, standard, comment, access{set: set, get: get, want: k.want, bare: k.bare}}
}

func (k kind[T]) read(name, text string) (T, error) {
	value, ok := k.parse(text)
	switch {
	case ok:
		return value, nil
	case k.secret:
		return value, fmt.Errorf("%s: expected %s", name, k.want)
	}
	return value, fmt.Errorf("%s: expected %s, found %.80q", name, k.want, text)
}

func (k kind[T]) hidden() kind[T] {
	k.secret = true
	return k
}

// orEmpty lets the empty text stand for the zero value.
func orEmpty[T comparable](k kind[T]) kind[T] {
	var zero T
	parse, format := k.parse, k.format
	k.parse = func(text string) (T, bool) {
		if text == "" {
			return zero, true
		}
		return parse(text)
	}
	k.format = func(value T) string {
		if value == zero {
			return ""
		}
		return format(value)
	}
	return k
}

func stringKind(want string, parse func(string) (string, bool)) kind[string] {
	return kind[string]{want: want, parse: parse, format: func(s string) string { return s }}
}

var (
	tokenPattern  = regexp.MustCompile("^[A-Za-z0-9.!%*_+`'~-]+$") // RFC 3261 §25.1
	domainPattern = regexp.MustCompile(`^(?i:[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.)*(?i:[a-z]([a-z0-9-]{0,61}[a-z0-9])?)$`)
)

const maxDomain = 240 // leaves room for "_sip._udp." (RFC 1035 §2.3.4)

var (
	textKind = stringKind("one line of text", func(s string) (string, bool) {
		return s, !strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsPrint(r) || r == unicode.ReplacementChar })
	})
	tokenKind = stringKind("a token", func(s string) (string, bool) { return s, tokenPattern.MatchString(s) })

	// Annex B writes one domain as "sip:3gpp.org", and one as "scscf@3gpp.org".
	domainKind = stringKind("a domain name", func(s string) (string, bool) {
		s = strings.Replace(strings.TrimPrefix(s, "sip:"), "@", ".", 1)
		return s, len(s) <= maxDomain && domainPattern.MatchString(s)
	})

	boolKind = kind[bool]{want: "true or false", format: strconv.FormatBool, bare: true,
		parse: func(s string) (bool, bool) { return s == "true", s == "true" || s == "false" }}

	addrKind = kind[netip.Addr]{want: "the IPv4 or IPv6 address of one host", format: netip.Addr.String,
		parse: func(s string) (netip.Addr, bool) {
			addr, err := netip.ParseAddr(s)
			addr = addr.Unmap()
			return addr, err == nil && !addr.IsUnspecified() && !addr.IsMulticast() && addr.Zone() == ""
		}}

	durationKind = kind[time.Duration]{want: `a time above zero, such as "30s" or "2m"`, format: time.Duration.String,
		parse: func(s string) (time.Duration, bool) {
			if _, err := strconv.Atoi(s); err == nil {
				s += "s"
			}
			d, err := time.ParseDuration(s)
			return d, err == nil && d > 0
		}}

	keyKind = kind[[16]byte]{want: "128 bits, as 32 hexadecimal digits or '…'B",
		format: func(key [16]byte) string { return hex.EncodeToString(key[:]) },
		parse: func(s string) (key [16]byte, ok bool) {
			ok = parseBits(key[:], s)
			return key, ok
		}}

	// An operator's constant may be all zeros, so nil stands for none.
	constantKind = kind[*[16]byte]{want: keyKind.want,
		format: func(key *[16]byte) string { return keyKind.format(*key) },
		parse: func(s string) (*[16]byte, bool) {
			key, ok := keyKind.parse(s)
			return &key, ok
		}}

	amfKind = kind[uint16]{want: "16 bits other than ffff, as 4 hexadecimal digits or '…'B",
		format: func(amf uint16) string { return fmt.Sprintf("%04x", amf) },
		parse: func(s string) (uint16, bool) {
			var octets [2]byte
			ok := parseBits(octets[:], s)
			amf := binary.BigEndian.Uint16(octets[:])
			return amf, ok && amf != 0xFFFF
		}}

	// A RES has whole octets here, as it is a Digest password (RFC 3310 §3.3).
	lastBitKind = kind[int]{want: "31, 39, 47 and so on to 127", format: strconv.Itoa, bare: true,
		parse: func(s string) (int, bool) {
			n, err := strconv.Atoi(s)
			return n, err == nil && 31 <= n && n <= 127 && n%8 == 7
		}}

	portKind = numberKind[uint16](0, 65535)
)

// parseBits fills dst from hexadecimal digits, or from a TTCN-3 literal.
func parseBits(dst []byte, text string) bool {
	digits, base, perOctet := strings.ReplaceAll(text, " ", ""), 16, 2
	if literal, ok := strings.CutPrefix(digits, "'"); ok {
		var suffix string
		digits, suffix, _ = strings.Cut(literal, "'")
		if suffix == "B" {
			base, perOctet = 2, 8
		} else if suffix != "H" && suffix != "O" {
			return false
		}
	} else {
		digits = strings.TrimPrefix(digits, "0x")
	}
	if len(digits) != len(dst)*perOctet || strings.ContainsAny(digits, "+-") {
		return false
	}
	value, ok := new(big.Int).SetString(digits, base)
	if ok {
		value.FillBytes(dst)
	}
	return ok
}

func numberKind[T int | uint16 | uint32 | uint64](least, most T) kind[T] {
	return kind[T]{
		want:   fmt.Sprintf("a number from %d to %d", least, most),
		format: func(n T) string { return strconv.FormatUint(uint64(n), 10) },
		bare:   true,
		parse: func(s string) (T, bool) {
			n, err := strconv.ParseUint(s, 10, 64)
			return T(n), err == nil && uint64(least) <= n && n <= uint64(most)
		},
	}
}

func uriKind(schemes ...string) kind[sip.URI] {
	return kind[sip.URI]{
		want:   "a " + strings.Join(schemes, " or ") + " URI",
		format: sip.URI.String,
		parse: func(s string) (sip.URI, bool) {
			uri, err := sip.ParseURI(s)
			addrSpec, _ := sip.Grammar().Get("addr-spec")
			conforms := err == nil && addrSpec.MatchString(s)
			return uri, conforms && slices.Contains(schemes, uri.Scheme)
		},
	}
}

// enumKind takes "-" for "_", so that the names of TS 33.203 annex H serve too.
func enumKind[T ~string](values ...T) kind[T] {
	format := func(value T) string { return strings.ReplaceAll(string(value), "-", "_") }
	var names []string
	for _, value := range values {
		names = append(names, format(value))
	}
	parse := func(s string) (T, bool) {
		for _, value := range values {
			if strings.EqualFold(format(T(s)), format(value)) {
				return value, true
			}
		}
		return "", false
	}
	return kind[T]{want: "one of " + strings.Join(names, ", "), parse: parse, format: format}
}

// cipherKind is CiphAlgo of annex B, which calls the null algorithm nociph.
func cipherKind() kind[esp.Encryption] {
	const none = "nociph"
	names := enumKind(none, esp.Encryption3DES, esp.EncryptionAES, esp.EncryptionGCM)
	k := names
	k.parse = func(s string) (esp.Encryption, bool) {
		cipher, ok := names.parse(s)
		if cipher == none || s == string(esp.EncryptionNull) {
			return esp.EncryptionNull, true
		}
		return cipher, ok
	}
	k.format = func(cipher esp.Encryption) string {
		if cipher == esp.EncryptionNull {
			return none
		}
		return names.format(cipher)
	}
	return k
}
