package main

import (
	"path/filepath"
	"strings"
)

// embedCode returns the code that embeds the files of the grammar.
func embedCode(dir string) (string, error) {
	paths, err := filepath.Glob(filepath.Join(dir, "internal", "grammar", "*.abnf"))
	if err != nil {
		return "", err
	}
	var code strings.Builder
	code.WriteString(`package grammar

import "embed"

// Files holds each .abnf file of this folder. They are named one by one because
// dvyukov/go-fuzz cannot build a package that embeds a pattern or a folder.
//
`)
	for _, path := range paths {
		code.WriteString("//go:embed " + filepath.Base(path) + "\n")
	}
	code.WriteString("var Files embed.FS\n")
	return code.String(), nil
}
