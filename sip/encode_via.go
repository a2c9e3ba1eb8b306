package sip

import "cmp"

func (w *writer) via(v *Via) {
	w.word("Protocol", cmp.Or(v.Protocol, "SIP"), tokenChars)
	w.byte('/')
	w.word("Version", cmp.Or(v.Version, "2.0"), tokenChars)
	w.byte('/')
	w.word("Transport", v.Transport, tokenChars)
	w.byte(' ')
	w.host("Host", v.Host)
	w.port("Port", v.Port)
	w.moreParams(v.Params)
}
