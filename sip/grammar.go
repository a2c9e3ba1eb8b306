package sip

import (
	"sync"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/sip/internal/grammar"
)

var compiledGrammar = sync.OnceValue(func() *abnf.Grammar { return conform.MustCompile(grammar.Files) })

// Grammar returns the grammar of SIP that [Check] uses, compiled on first use.
//
// Each typed header has a rule of its own name, which matches its whole line
// without the final CR LF. The rules SIP-message, Request and Response match
// whole messages, and addr-spec matches a URI of any scheme.
func Grammar() *abnf.Grammar { return compiledGrammar() }
