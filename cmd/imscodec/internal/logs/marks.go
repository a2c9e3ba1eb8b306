package logs

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
)

const (
	nbsp      = "\u00a0"
	zeroWidth = "\u200b"
)

// A mark is what a terminal or a web page leaves in a text.
type mark struct {
	repair repair.Set
	// shows finds the mark in a place where no sender puts it.
	shows func([]byte) bool
	undo  func([]byte) []byte
}

var (
	colourCode = regexp.MustCompile("\x1b\\[[0-9;]*[mK]")
	entities   = strings.NewReplacer("&lt;", "<", "&gt;", ">", "&amp;", "&", "&nbsp;", " ",
		"&quot;", `"`, "&#34;", `"`, "&#39;", "'", "&#x27;", "'", "&apos;", "'")
	// The archives of mailing lists hide whatever looks like a mail address.
	hiddenURI     = regexp.MustCompile(`<sip:[^\s@<>]+ at [\w.-]+[>:;]`)
	hiddenAddress = regexp.MustCompile(`((?:sips?:|Call-ID: ?|username=")[^\s@<>"]+) at ([\w[])`)
)

var marks = []mark{
	{repair.Colours, anyOf("\x1b["), func(b []byte) []byte { return colourCode.ReplaceAll(b, nil) }},
	{
		repair.NoBreakSpaces, anyOf(":"+nbsp, "\n"+nbsp, nbsp+"SIP/", "SIP/2.0"+nbsp, nbsp+" ", " "+nbsp),
		func(b []byte) []byte { return bytes.ReplaceAll(b, []byte(nbsp), []byte(" ")) },
	},
	{
		repair.ZeroWidth, anyOf("@"+zeroWidth, zeroWidth+"@", "sip:"+zeroWidth, "SIP/"+zeroWidth, "\n"+zeroWidth),
		func(b []byte) []byte { return bytes.ReplaceAll(b, []byte(zeroWidth), nil) },
	},
	{
		repair.Entities, anyOf("To: &lt;", "From: &lt;", "From: &quot;", "From: &#34;", "Contact: &lt;"),
		func(b []byte) []byte { return []byte(entities.Replace(string(b))) },
	},
	{repair.AtSigns, hiddenURI.Match, func(b []byte) []byte { return hiddenAddress.ReplaceAll(b, []byte("$1@$2")) }},
}

func anyOf(signs ...string) func([]byte) bool {
	return func(text []byte) bool {
		return slices.ContainsFunc(signs, func(sign string) bool { return contains(text, sign) })
	}
}

// Marks returns the repairs that a text needs because a terminal or a web page showed it.
func Marks(text []byte) (found repair.Set) {
	for _, m := range marks {
		if m.shows(text) {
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
