package sip

import (
	"slices"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// This file converts single values from and to the text that they have in a header.

// ParseAddress parses an address with its parameters, such as
// `"Bob" <sip:bob@example.com>;tag=1`, as tolerantly as [Decode] does. Its error
// is a [*diag.Error].
//
// A URI with parameters of its own needs angle brackets. Text such as "sip:p;lr" is
// refused, because RFC 3261 §20.10 would give lr to the header.
func ParseAddress(s string) (Address, error) {
	a, err := parseValue(s, "Address", rowFrom, (*valueParser).address)
	i := slices.IndexFunc(a.Params, isURIParam)
	if a.Bare && i >= 0 {
		return Address{}, fault.Syntax(0, "Address",
			"expected angle brackets around a URI with the parameter "+a.Params[i].Name+", found "+fault.Quote(s))
	}
	return a, err
}

// isURIParam reports whether a standard defines p for a sip or tel URI.
func isURIParam(p Param) bool {
	return isOneOf(p.Name, "lr", "ob", "gr") || // RFC 3261, RFC 5626 and RFC 5627
		findParamRule(paramRules[sipURIParams], p.Name) >= 0 ||
		findParamRule(paramRules[telURIParams], p.Name) >= 0
}

// ParseVia is like [ParseAddress] for one hop, such as "SIP/2.0/UDP 192.0.2.1;rport".
func ParseVia(s string) (Via, error) { return parseValue(s, "Via", rowVia, (*valueParser).via) }

// ParseAuth is like [ParseAddress] for a challenge or a set of credentials.
func ParseAuth(s string) (Auth, error) {
	return parseValue(s, "Auth", rowAuthorization, (*valueParser).auth)
}

// ParseItem is like [ParseAddress] for a word, a media type or a quoted string
// with its parameters, such as "active;expires=600".
func ParseItem(s string) (Item, error) {
	value, _, _ := strings.Cut(ascii.Trim(s), ";")
	return parseValue(s, "Item", itemRow(value, strings.HasPrefix(value, `"`)), (*valueParser).item)
}

// ParseParams is like [ParseAddress] for parameters that semicolons part, such as
// "lr;ttl=1". One may lead the first too.
func ParseParams(s string) (Params, error) {
	return parseValue(s, "Params", rowPAccessNetworkInfo, func(p *valueParser, params *Params) bool {
		if p.done() || p.at(';') {
			return p.moreParams(params)
		}
		return p.paramGroup(params)
	})
}

// MustParseAddress is [ParseAddress] for constants. It panics on error.
func MustParseAddress(s string) Address { return mustParse("Address", ParseAddress, s) }

// MustParseVia is [ParseVia] for constants. It panics on error.
func MustParseVia(s string) Via { return mustParse("Via", ParseVia, s) }

func mustParse[T any](name string, parse func(string) (T, error), s string) T {
	value, err := parse(s)
	if err != nil {
		panic("sip.MustParse" + name + ": " + err.Error())
	}
	return value
}

// parseValue reads all of s as one value of the header r.
func parseValue[T any](s, name string, r row, read func(*valueParser, *T) bool) (T, error) {
	var value, zero T
	p := valueParser{spec: r.spec()}
	p.start(ascii.TrimRight(s))
	if p.oneLine() {
		p.skipBlanks()
		if read(&p, &value) && p.end() {
			return value, nil
		}
	}
	return zero, fault.Syntax(p.i, name, p.failure())
}

// itemRow returns a header whose items can have the given value.
func itemRow(value string, quoted bool) row {
	switch {
	case quoted:
		return rowUserToUser
	case strings.Contains(value, "/"):
		return rowContentType
	case value == "*":
		return rowAcceptContact
	}
	return rowPAccessNetworkInfo
}

// valueText returns a value as [Encode] writes it in the header r. What cannot be
// normalised is given literally.
func valueText[T any](value *T, r row, write func(*writer, *T)) string {
	w := writer{spec: r.spec()}
	write(&w, value)
	if w.err != nil {
		w = writer{spec: r.spec(), literal: true}
		write(&w, value)
	}
	return string(w.buf)
}

// String returns the address as [Encode] writes it in a header. If Encode would
// refuse it, each field appears as it is. The same holds for the other values.
func (a Address) String() string { return valueText(&a, rowContact, (*writer).address) }

// String returns the text of the header; see [Address.String].
func (c Contacts) String() string { return valueText(&c, rowContact, (*writer).writeContacts) }

// String returns the text of the hop; see [Address.String].
func (v Via) String() string { return valueText(&v, rowVia, (*writer).via) }

// String returns the text of the challenge or credentials; see [Address.String].
func (a Auth) String() string {
	_, answers := a.Params.Get("response")
	if answers {
		return valueText(&a, rowAuthorization, (*writer).auth)
	}
	return valueText(&a, rowWWWAuthenticate, (*writer).auth)
}

// String returns the text of the item; see [Address.String].
func (it Item) String() string { return valueText(&it, itemRow(it.Value, it.Quoted), (*writer).item) }

// String returns "name=value", or a name alone; see [Address.String].
func (p Param) String() string { return valueText(&p, rowPAccessNetworkInfo, (*writer).param) }

// String returns the parameters with semicolons between them; see [Address.String].
func (ps Params) String() string {
	texts := make([]string, len(ps))
	for i, p := range ps {
		texts[i] = p.String()
	}
	return strings.Join(texts, ";")
}

// String returns the text of the link; see [Address.String].
func (l Link) String() string {
	return valueText(&l, rowCallInfo, func(w *writer, l *Link) { w.writeLinkList([]Link{*l}) })
}

// String returns the text of the header; see [Address.String].
func (c CSeq) String() string { return valueText(&c, rowCSeq, (*writer).writeSequence) }

// String returns the text of the header; see [Address.String].
func (r RAck) String() string { return valueText(&r, rowRAck, (*writer).writeResponseAck) }

// String returns the text of the header; see [Address.String].
func (n Number) String() string { return valueText(&n, rowGeolocationError, (*writer).writeNumber) }

// String returns the text of the header; see [Address.String].
func (d DialogID) String() string { return valueText(&d, rowReplaces, (*writer).writeDialog) }

// String returns the text of the header; see [Address.String].
func (r RetryAfter) String() string { return valueText(&r, rowRetryAfter, (*writer).writeRetryAfter) }

// String returns the text of the header; see [Address.String].
func (t Timestamp) String() string { return valueText(&t, rowTimestamp, (*writer).writeTimestamp) }

// String returns the text of the header; see [Address.String].
func (v MIMEVersion) String() string { return valueText(&v, rowMIMEVersion, (*writer).writeVersion) }

// String returns the text of the warning; see [Address.String].
func (w Warning) String() string { return valueText(&w, rowWarning, (*writer).warning) }
