package sdp

import (
	"embed"
	"sync"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/internal/conform"
)

//go:embed grammar/*.abnf
var grammarFiles embed.FS

var grammar = sync.OnceValue(func() *abnf.Grammar { return conform.MustCompile(grammarFiles) })

// Grammar returns the grammar of SDP that [Check] uses, compiled on first use.
//
// The rule session-description matches a whole description, and a rule such as
// media-field one line with its CR LF. A rule such as rtpmap-attribute matches
// what follows "a=".
func Grammar() *abnf.Grammar { return grammar() }
