package imscodec_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const module = "github.com/imscodec/imscodec/"

// layers lists the folders of docs/architecture.md from the top down. A package
// belongs to the longest folder that holds it.
var layers = [][]string{
	{"cmd", "internal/bench", "internal/tools"},
	{"examples", "fuzz"},
	{"internal/testutil"},
	{"simulator/cases"},
	{"simulator"},
	{"ttcn"},
	{"sip/flow"},
	{"xcap", "esp"},
	{"sip"},
	{"sdp", "xmlbody", "dhcp4", "dhcp6", "dns", "sigcomp", "pco", "mip6", "aka"},
	{"abnf", "diag", "internal"},
}

// layerOf returns the index of a package's layer, or -1, and its folder there.
func layerOf(pkg string) (layer int, folder string) {
	for folder = pkg; folder != "."; folder = path.Dir(folder) {
		holds := func(folders []string) bool { return slices.Contains(folders, folder) }
		if layer = slices.IndexFunc(layers, holds); layer >= 0 {
			return layer, folder
		}
	}
	return -1, ""
}

// whyForbidden says why the package from may not import a path, or returns "".
func whyForbidden(from, imported string) string {
	if imported == "unsafe" {
		return "only tests may"
	}
	to, ours := strings.CutPrefix(imported, module)
	if !ours {
		return ""
	}
	fromLayer, fromFolder := layerOf(from)
	toLayer, toFolder := layerOf(to)
	isFoundation := fromLayer == len(layers)-1
	isFuzzing := path.Base(from) == "fuzz" || fromFolder == "fuzz" || fromFolder == "internal/testutil"
	switch {
	case fromLayer < 0 || toLayer < 0:
		return "one of them is in no layer"
	case toLayer < fromLayer:
		return "that lies above it"
	case toLayer == fromLayer && toFolder != fromFolder && !isFoundation:
		return "that lies beside it"
	case toFolder == "internal/testutil" && !isFuzzing:
		return "only tests and fuzz targets may"
	}
	return ""
}

func TestImportsRunOneWay(t *testing.T) {
	imports := 0
	err := filepath.WalkDir(".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == "testdata" {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			imports++
			imported := strings.Trim(spec.Path.Value, `"`)
			if why := whyForbidden(path.Dir(filepath.ToSlash(name)), imported); why != "" {
				t.Errorf("%s imports %s: %s", name, imported, why)
			}
		}
		return nil
	})
	require.NoError(t, err)
	require.NotZero(t, imports)
}

func TestForbiddenImportsAreRecognised(t *testing.T) {
	for _, c := range [][2]string{
		{"sip", "unsafe"},
		{"sdp", module + "sip"},
		{"dns", module + "dhcp4"},
		{"internal/wire", module + "dns"},
		{"sip", module + "sip/flow"},
		{"cmd/imscodec/internal/cli", module + "internal/testutil/codectest"},
		{"elsewhere", module + "sip"},
	} {
		if whyForbidden(c[0], c[1]) == "" {
			t.Errorf("%s may import %s", c[0], c[1])
		}
	}
}
