package imscodec_test

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// Each block of Go or of output on a codec's page is cut from the package's
// examples, so the compiler and "go test" vouch for it.
func TestCodecPagesShowTheExamples(t *testing.T) {
	block := regexp.MustCompile("(?s)```(go|text)\n(.*?)```")
	for page, packages := range map[string][]string{
		"building":         {"sip"},
		"dhcp4":            {"dhcp4"},
		"dhcp6":            {"dhcp6"},
		"dns":              {"dns"},
		"mip6":             {"mip6"},
		"negative-testing": {"sip"},
		"pco":              {"pco"},
		"security":         {"aka", "esp"},
		"sigcomp":          {"sigcomp"},
		"sip":              {"sip"},
		"xml":              {"xcap"},
	} {
		t.Run(page, func(t *testing.T) {
			examples := unindented(readExamples(t, packages))
			blocks := block.FindAllStringSubmatch(string(codectest.Read(t, "docs/"+page+".md")), -1)
			require.NotEmpty(t, blocks)
			for _, b := range blocks {
				language, want := b[1], unindented(b[2])
				if language == "text" {
					want = asOutputComment(want)
				}
				if !strings.Contains(examples, "\n"+want) {
					t.Errorf("no example of %v holds:\n%s", packages, want)
				}
			}
		})
	}
}

func readExamples(t *testing.T, packages []string) string {
	var all strings.Builder
	for _, pkg := range packages {
		for _, path := range codectest.Glob(t, filepath.Join(pkg, "example*_test.go")) {
			all.Write(codectest.Read(t, path))
		}
	}
	return all.String()
}

func unindented(text string) string {
	return regexp.MustCompile(`(?m)^\t+`).ReplaceAllString(text, "")
}

// asOutputComment returns the end of an example that prints just these lines.
func asOutputComment(output string) string {
	comment := "// Output:\n"
	for line := range strings.Lines(output) {
		comment += "// " + line
	}
	return comment + "}\n"
}
