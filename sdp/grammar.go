package sdp

import (
	"sync"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/sdp/internal/grammar"
)

var compiledGrammar = sync.OnceValue(func() *abnf.Grammar { return conform.MustCompile(grammar.Files) })

// Grammar returns the grammar of SDP that [Check] uses, compiled on first use.
//
// The rule session-description matches a whole description, and a rule such as
// media-field one line with its CR LF. A rule such as rtpmap-attribute matches
// what follows "a=".
func Grammar() *abnf.Grammar { return compiledGrammar() }
