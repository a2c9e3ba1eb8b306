package sip

import "github.com/imscodec/imscodec/internal/ascii"

func (w *writer) auth(a *Auth) {
	isDigest := ascii.EqualFold(a.Scheme, digestScheme)
	if isDigest && !w.literal {
		w.string(digestScheme)
	} else {
		w.word("Scheme", a.Scheme, tokenChars)
	}
	if a.Token68 != "" {
		w.check("Token68", a.Token68, isToken68(a.Token68) && len(a.Params) == 0 && !isDigest)
		w.byte(' ')
		w.string(a.Token68)
	}
	for i := range a.Params {
		w.separator(i, ",")
		w.byte(' ')
		w.param(&a.Params[i])
	}
}
