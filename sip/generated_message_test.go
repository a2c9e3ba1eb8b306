package sip_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
)

// A messageSource makes whole messages from sentences of the grammars.
type messageSource struct {
	*rand.Rand
	header, partHeader []*abnf.Generator
	attribute, status  *abnf.Generator
}

func newMessageSource(t *testing.T) *messageSource {
	generator := func(grammar *abnf.Grammar, name string) *abnf.Generator {
		rule, ok := grammar.Get(name)
		require.True(t, ok, name)
		g, err := abnf.NewGenerator(rule, 3, 0)
		require.NoError(t, err)
		return g
	}
	s := &messageSource{
		Rand:      rand.New(rand.NewPCG(3, 3)),
		attribute: generator(sdp.Grammar(), "attribute-field"),
		status:    generator(sip.Grammar(), "Status-Line"),
	}
	for _, rule := range headerRules() {
		s.header = append(s.header, generator(sip.Grammar(), rule.Name()))
	}
	for _, name := range []string{"Content-Type", "Content-Disposition", "Content-Language", "MIME-Version", "field"} {
		s.partHeader = append(s.partHeader, generator(sip.Grammar(), "part-"+name))
	}
	return s
}

func (s *messageSource) line(from []*abnf.Generator) string {
	return from[s.IntN(len(from))].Sentence()
}

// content returns the lines of a body, after its Content-Type and the empty line.
func (s *messageSource) content(boundary string) []string {
	switch s.IntN(4) {
	case 0:
		return []string{"Content-Type: application/sdp", "", plainSDP + s.attribute.Sentence()}
	case 1:
		return []string{"Content-Type: message/sipfrag", "", s.status.Sentence() + s.line(s.header), ""}
	case 2:
		return slices.Concat(
			[]string{"Content-Type: multipart/mixed;boundary=" + boundary, ""},
			[]string{"--" + boundary, s.line(s.partHeader), s.line(s.partHeader), "", "text"},
			[]string{"--" + boundary}, s.content("in"+boundary),
			[]string{"--" + boundary + "--", ""})
	}
	return []string{"Content-Type: application/reginfo+xml", "", regInfoTag + "/>"}
}

func (s *messageSource) message() []byte {
	lines := append([]string{s.line(s.header), s.line(s.header)}, s.content("b")...)
	method := []string{"INVITE", "MESSAGE", "OPTIONS", "REGISTER"}[s.IntN(4)]
	if s.IntN(2) == 0 {
		return []byte(responseWith(200, method, lines...))
	}
	return []byte(requestWith(method, lines...))
}

// What passes Check passes it after Decode and Encode, and holds the same value.
func TestGeneratedMessagesStayConforming(t *testing.T) {
	const wanted, tries = 600, 20_000
	source, conforming := newMessageSource(t), 0
	for i := 0; i < tries && conforming < wanted && !t.Failed(); i++ {
		wire := source.message()
		if diag.FirstError(sip.Check(wire)) != nil {
			continue
		}
		conforming++
		_, encoded := codectest.SIP().RoundTrip(t, wire)
		require.NoError(t, diag.FirstError(sip.Check(encoded)), "%q\nencoded as %q", wire, encoded)
	}
	require.Equal(t, wanted, conforming)
}
