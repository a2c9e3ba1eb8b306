// Package conform holds what the checkers of the text protocols share: loading
// an embedded grammar, and saying where text departs from it.
package conform

import (
	"io/fs"

	"github.com/imscodec/imscodec/abnf"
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
