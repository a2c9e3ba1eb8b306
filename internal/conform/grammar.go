// Package conform holds what the checkers of the text protocols share: loading
// an embedded grammar, and saying where text departs from it.
package conform

import (
	"cmp"
	"io/fs"
	"strings"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// MustCompile compiles embedded files into one grammar. It panics on an error,
// which is one in those files.
func MustCompile(files fs.FS) *abnf.Grammar {
	entries, err := fs.ReadDir(files, ".")
	if err != nil {
		panic(err)
	}
	var sources []abnf.Source
	for _, entry := range entries {
		text, err := fs.ReadFile(files, entry.Name())
		if err != nil {
			panic(err)
		}
		sources = append(sources, abnf.Source{Name: entry.Name(), Text: string(text)})
	}
	return abnf.MustCompile(sources...)
}

// MustGet returns a rule of an embedded grammar. It panics if there is none.
func MustGet(g *abnf.Grammar, name string) *abnf.Rule {
	rule, ok := g.Get(name)
	if !ok {
		panic("the embedded grammar has no rule " + name)
	}
	return rule
}

// Mismatch reports that text, which starts at offset, does not match syntax.
// If it is a line with its line end, that is not quoted.
func Mismatch(r *finding.Report, rule finding.Rule, offset int, path string, syntax *abnf.Rule, text string) {
	if !r.Wants(rule) {
		return
	}
	m := syntax.Explain(text)
	if start := wordStart(text, m.Offset); start < m.Offset && expectsKeyword(m) {
		// The text merely begins as a keyword does. Name the whole keywords.
		m = cmp.Or(syntax.Explain(text[:start]), m)
	}
	r.Add(rule, offset+m.Offset, path, "expected "+m.Expected+" in "+m.Rule+", found "+found(text[m.Offset:]))
}

// expectsKeyword reports whether only some letters or digits, spelt out, would do.
func expectsKeyword(m *abnf.Mismatch) bool {
	literal, ok := strings.CutPrefix(strings.TrimPrefix(m.Expected, "one of "), `"`)
	return ok && literal[0] != '-' && isWordChar(literal[0])
}

func isWordChar(c byte) bool { return c == '-' || ascii.IsDigit(c) || ascii.Lower(c)-'a' <= 'z'-'a' }

// wordStart returns the start of the word that goes on at text[i].
func wordStart(text string, i int) int {
	for i > 0 && isWordChar(text[i-1]) {
		i--
	}
	return i
}

// found words the rest of a line for a message.
func found(rest string) string {
	rest = strings.TrimSuffix(rest, "\r\n")
	if rest == "" {
		return "the end"
	}
	return fault.Quote(rest)
}
