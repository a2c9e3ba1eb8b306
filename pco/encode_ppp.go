package pco

import (
	"encoding/binary"
	"math"
)

func (w *writer) ppp(id ID, packet *PPP) {
	if len(packet.Options) > 0 && !configures(id, packet.Code) && !w.Literal {
		w.Fail("Options", "expected options only in a Configure packet of LCP or IPCP, found them in %v with code %d",
			id, packet.Code)
	}
	start := len(w.Buf)
	w.Uint8(packet.Code)
	w.Uint8(packet.Identifier)
	w.Uint16(0)
	for i := 0; i < len(packet.Options) && w.Err == nil; i++ {
		o := &packet.Options[i]
		at := len(w.Buf)
		w.Uint8(o.Type)
		w.Uint8(0)
		if o.Address.IsValid() {
			w.Addr4("Address", o.Address)
		}
		w.Bytes(o.Data)
		w.Buf[at+1] = uint8(w.Length("Length", int(o.Length), len(w.Buf)-at, math.MaxUint8))
		w.Element("Options", i)
	}
	w.Bytes(packet.Data)
	binary.BigEndian.PutUint16(w.Buf[start+2:],
		uint16(w.Length("Length", int(packet.Length), len(w.Buf)-start, math.MaxUint16)))
	w.Bytes(packet.Padding)
}
