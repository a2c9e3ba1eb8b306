package capture

import "github.com/gopacket/gopacket/layers"

const espLength = 8

// espLayouts are the lengths of the IV and the ICV of ESP without encryption:
// those of HMAC-MD5-96 and HMAC-SHA-1-96, the longer HMACs, AES-GMAC, and none.
var espLayouts = [...]struct{ iv, icv int }{{0, 12}, {0, 16}, {0, 24}, {0, 32}, {8, 16}, {0, 0}}

// openESP takes the ESP header and trailer (RFC 4303 §2) off the payload, if it
// is not encrypted. Nothing in a packet says so: it must make sense as it is.
func (p *packet) openESP() bool {
	b := p.payload
	for _, layout := range espLayouts {
		start, trailer := espLength+layout.iv, len(b)-layout.icv-2
		if trailer < start || trailer-int(b[trailer]) < start {
			continue
		}
		end, next := trailer-int(b[trailer]), layers.IPProtocol(b[trailer+1])
		if isPadding(b[end:trailer]) && isPlausible(next, b[start:end]) {
			p.protocol, p.payload = next, b[start:end]
			return true
		}
	}
	return false
}

// isPadding reports whether b counts up from 1, or is zero.
func isPadding(b []byte) bool {
	for i, c := range b {
		if int(c) != i+1 && c != 0 {
			return false
		}
	}
	return true
}

func isPlausible(protocol layers.IPProtocol, b []byte) bool {
	switch protocol {
	case layers.IPProtocolUDP:
		return len(b) >= udpLength && uint16At(b, 4) == len(b)
	case layers.IPProtocolTCP:
		return tcpHeaderLength(b) > 0 && b[12]&0x0e == 0 && (b[13]&flagURG != 0 || uint16At(b, 18) == 0)
	case layers.IPProtocolIPv4, layers.IPProtocolIPv6:
		return len(b) > 0 && ipLength(b) == len(b)
	case protocolMobility:
		return len(b) >= 8 && (int(b[1])+1)*8 == len(b)
	}
	return false
}
