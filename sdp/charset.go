package sdp

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// UTF8 converts text of the message, such as its Name or Information, to
// UTF-8 from the character set that its charset attribute names (RFC 8866
// §6.10). Without that attribute the text must be UTF-8 already. Octets that
// are no text in that character set are an error.
func (m *Message) UTF8(text string) (string, error) {
	a, ok := m.Attributes.Get("charset")
	name := ascii.Trim(a.Value)
	if !ok || ascii.EqualFold(name, "UTF-8") {
		if !utf8.ValidString(text) {
			return "", fault.Syntax(0, "", "expected UTF-8, found "+fault.Quote(text))
		}
		return text, nil
	}
	charset, err := ianaindex.IANA.Encoding(name)
	if err != nil || charset == nil {
		return "", fault.Value("Attributes", "unsupported character set "+fault.Quote(name))
	}
	converted, err := charset.NewDecoder().String(text)
	if err != nil || wasMended(charset, text, converted) {
		return "", fault.Syntax(0, "", "expected "+name+" text, found "+fault.Quote(text))
	}
	return converted, nil
}

// wasMended reports whether converted has U+FFFD in place of octets of text that
// the character set lacks, as the decoders of x/text put it without an error.
func wasMended(charset encoding.Encoding, text, converted string) bool {
	if !strings.ContainsRune(converted, utf8.RuneError) {
		return false
	}
	back, err := charset.NewEncoder().String(converted)
	return err != nil || back != text
}
