package banner

import (
	"bytes"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	// MaxLines is how many lines above a message [Read] has a use for.
	MaxLines = 16
	// nearLines is how many of them may give its ends and direction in free words.
	nearLines = 3
	// maxLength is how much of a line is read.
	maxLength = 512
)

// Read returns what the lines above a message say of it. The last is the text
// before the start line, in its own line. The nearest line that gives a fact is
// believed.
func Read(lines [][]byte) Banner {
	var b Banner
	near, placed := nearLines, false
	for _, line := range slices.Backward(lines) {
		text := string(line[:min(len(line), maxLength)])
		if !strings.ContainsFunc(text, isWordRune) {
			continue
		}
		if b.Time.IsZero() {
			b.Time = readTime(text)
		}
		if !placed && (near > 0 || strings.Contains(strings.ToLower(text), "direction")) {
			placed = b.readRoute(text)
		}
		if near--; placed && !b.Time.IsZero() {
			break
		}
	}
	return b
}

// Is reports whether a line looks like a log's own: it is a rule, or has a time
// or the ends of a packet.
func Is(line []byte) bool {
	line = bytes.TrimLeft(line, " \t<")
	for _, rule := range []string{"---", "===", "***", "#", "```", "--end"} {
		if bytes.HasPrefix(line, []byte(rule)) {
			return true
		}
	}
	return HasTime(line) || HasRoute(line)
}

// HasRoute reports whether a line has two addresses with an arrow between them.
func HasRoute(line []byte) bool {
	_, _, ok := readArrow(string(line[:min(len(line), maxLength)]))
	return ok
}

func isWordRune(r rune) bool {
	return '0' <= r && r <= '9' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || r == '_'
}

var directions = map[string]Direction{
	"send": Sent, "sent": Sent, "sending": Sent, "transmitting": Sent, "retransmitting": Sent, "transmitted": Sent,
	"tx": Sent, "outgoing": Sent, "outbound": Sent, "ue_to_network": Sent,

	"recv": Received, "receive": Received, "received": Received, "receiving": Received, "read": Received,
	"rx": Received, "incoming": Received, "inbound": Received, "network_to_ue": Received,
}

// readRoute sets the ends and the direction that a line gives, and reports whether it gives any.
func (b *Banner) readRoute(text string) bool {
	text = strings.ToLower(text)
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !isWordRune(r) }) {
		if b.Direction = directions[word]; b.Direction != Unknown {
			break
		}
	}
	var ok bool
	if b.Src, b.Dst, ok = readArrow(text); ok {
		return true
	}
	src, dst := addressAfter(text, "from"), addressAfter(text, "to")
	if b.Direction == Unknown && (!src.IsValid() || !dst.IsValid()) {
		return false // such as "no route to 192.0.2.1"
	}
	b.Src, b.Dst = src, dst
	return true
}

// readArrow returns the addresses on either side of an arrow.
func readArrow(text string) (src, dst netip.AddrPort, ok bool) {
	if !strings.ContainsAny(text, "<>→") {
		return src, dst, false
	}
	words := strings.Fields(text)
	for i := 1; i+1 < len(words); i++ {
		head := strings.Trim(words[i], "-=")
		if head != ">" && head != "→" && head != "<" {
			continue
		}
		left, right := readAddress(words[i-1]), readAddress(words[i+1])
		if head == "<" {
			left, right = right, left
		}
		if left.IsValid() && right.IsValid() {
			return left, right, true
		}
	}
	return src, dst, false
}

// addressAfter returns the address that follows a word, perhaps after the name of a transport.
func addressAfter(text, word string) netip.AddrPort {
	words := strings.Fields(text)
	for i, w := range words {
		if strings.Trim(w, ":") != word {
			continue
		}
		for _, next := range words[i+1 : min(i+3, len(words))] {
			if a := readAddress(next); a.IsValid() {
				return a
			}
			if !transport.MatchString(next + ":") {
				break
			}
		}
	}
	return netip.AddrPort{}
}

var transport = regexp.MustCompile(`(?i)^\W?(?:udp|tcp|tls|sctp|wss?)[46]?\W?[:/]+`)

// readAddress returns the address in a word such as "udp/[192.0.2.1]:5060:" or
// "192.0.2.1.5060", or the zero value.
func readAddress(word string) netip.AddrPort {
	word = strings.Trim(transport.ReplaceAllString(word, ""), `(),;<>'"`)
	for _, word := range []string{word, strings.TrimRight(word, ":."), strings.Trim(word, "[]:")} {
		if a, err := netip.ParseAddr(word); err == nil {
			return netip.AddrPortFrom(a, 0)
		}
		i := strings.LastIndexAny(word, ":.")
		a, err := netip.ParseAddr(strings.Trim(word[:max(i, 0)], "[]"))
		if port, ok := readPort(word[i+1:]); ok && err == nil {
			return netip.AddrPortFrom(a, port)
		}
	}
	return netip.AddrPort{}
}

func readPort(s string) (uint16, bool) {
	switch s {
	case "sip":
		return 5060, true
	case "sips", "sip-tls":
		return 5061, true
	}
	port, err := strconv.ParseUint(s, 10, 16)
	return uint16(port), err == nil
}
