package flow

import (
	"hash/maphash"
	"net/netip"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/sip"
)

// A hash stands for a value that is only ever compared. It is small, and unlike
// a string of a decoded message it does not keep the whole header alive. Each
// method returns the hash of what h stands for, followed by its argument.
type hash uint64

// empty is the hash of nothing, from which all others start.
const empty hash = 0

var seed = maphash.MakeSeed()

func (h hash) number(n uint64) hash { return hash(maphash.Comparable(seed, [2]uint64{uint64(h), n})) }
func (h hash) and(other hash) hash  { return h.number(uint64(other)) }
func (h hash) text(s string) hash   { return h.number(maphash.String(seed, s)) }

// fold is text without regard to case.
func (h hash) fold(s string) hash {
	var lower [64]byte
	for {
		n := copy(lower[:], s)
		for i, c := range lower[:n] {
			lower[i] = ascii.Lower(c)
		}
		h = h.number(maphash.Bytes(seed, lower[:n]))
		s = s[n:]
		if s == "" {
			return h
		}
	}
}

func (h hash) addr(a netip.Addr) hash {
	return h.number(maphash.Comparable(seed, a.Unmap().As16()))
}

func (h hash) addrPort(a netip.AddrPort) hash { return h.addr(a.Addr()).number(uint64(a.Port())) }

// host gives all spellings of an IPv6 address one hash (RFC 5954 §4.2).
func (h hash) host(host string) hash {
	if strings.Contains(host, ":") {
		a := hostAddr(host)
		if a.IsValid() {
			return h.addr(a)
		}
	}
	return h.fold(host)
}

// hostPort takes the default ports for none.
func (h hash) hostPort(host string, port *int) hash {
	h = h.host(host)
	if port == nil || *port == 5060 || *port == 5061 {
		return h
	}
	return h.number(uint64(*port))
}

// uri gives equivalent URIs one hash. It leaves out the parameters, most of which
// do not count unless both URIs have them (RFC 3261 §19.1.4).
func (h hash) uri(u *sip.URI) hash {
	h = h.text(u.Scheme).fold(u.Opaque).hostPort(u.Host, u.Port)
	if u.Scheme == "tel" {
		return h.fold(visualSeparators.Replace(u.User))
	}
	return h.text(unescape(u.User))
}

// wholeURI is uri with the parameters.
func (h hash) wholeURI(u *sip.URI) hash { return h.uri(u).params(u.Params) }

// items depends on the order of the items, but not on that of their parameters.
func (h hash) items(list []sip.Item) hash {
	for i := range list {
		h = h.fold(list[i].Value).params(list[i].Params)
	}
	return h
}

// params does not depend on the order, the case or the quotes of parameters.
func (h hash) params(list sip.Params) hash {
	var sum hash
	for _, p := range list {
		sum += empty.fold(p.Name).fold(unescape(p.Value))
	}
	return h.and(sum)
}

// visualSeparators removes what does not count in a number (RFC 3966 §4).
var visualSeparators = strings.NewReplacer("-", "", ".", "", "(", "", ")", "")

// unescape undoes the percent-escapes of s, unless one is broken.
func unescape(s string) string {
	if !strings.Contains(s, "%") {
		return s
	}
	plain, err := sip.Unescape(s)
	if err != nil {
		return s
	}
	return plain
}

// hostAddr returns the address that a host spells, or the zero one for a name.
func hostAddr(host string) netip.Addr {
	if host == "" || host[0] != '[' && !ascii.IsDigit(host[0]) {
		return netip.Addr{}
	}
	a, _ := netip.ParseAddr(strings.Trim(host, "[]"))
	return a.Unmap()
}
