package logs

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
)

const nbsp = "\u00a0"

// A mark is what a terminal or a web page leaves in a text.
type mark struct {
	repair repair.Set
	// signs show the mark in a place where no sender puts it.
	signs []string
	undo  func([]byte) []byte
}

var (
	colourCode = regexp.MustCompile("\x1b\\[[0-9;]*[mK]")
	entities   = strings.NewReplacer("&lt;", "<", "&gt;", ">", "&amp;", "&", "&nbsp;", " ",
		"&quot;", `"`, "&#34;", `"`, "&#39;", "'", "&#x27;", "'", "&apos;", "'")
)

var marks = []mark{
	{repair.Colours, []string{"\x1b["}, func(b []byte) []byte { return colourCode.ReplaceAll(b, nil) }},
	{
		repair.NoBreakSpaces, []string{":" + nbsp, "\n" + nbsp, nbsp + "SIP/", "SIP/2.0" + nbsp, nbsp + " ", " " + nbsp},
		func(b []byte) []byte { return bytes.ReplaceAll(b, []byte(nbsp), []byte(" ")) },
	},
	{
		repair.Entities, []string{"To: &lt;", "From: &lt;", "From: &quot;", "From: &#34;", "Contact: &lt;"},
		func(b []byte) []byte { return []byte(entities.Replace(string(b))) },
	},
}

// Marks returns the repairs that a text needs because a terminal or a web page showed it.
func Marks(text []byte) (found repair.Set) {
	for _, m := range marks {
		if slices.ContainsFunc(m.signs, func(sign string) bool { return contains(text, sign) }) {
			found |= m.repair
		}
	}
	return found
}

// Undo returns text without the given marks, and those of them that it had.
func Undo(text []byte, wanted repair.Set) (plain []byte, undone repair.Set) {
	for _, m := range marks {
		if wanted&m.repair == 0 {
			continue
		}
		if changed := m.undo(text); !bytes.Equal(changed, text) {
			text, undone = changed, undone|m.repair
		}
	}
	return text, undone
}
