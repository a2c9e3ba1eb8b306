package grammar_test

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/sip/internal/grammar"
)

func Example() {
	names, _ := fs.Glob(grammar.Files, "rfc3311*")
	fmt.Println(names)
	// Output: [rfc3311.abnf]
}

func TestEveryFileIsEmbedded(t *testing.T) {
	want, _ := filepath.Glob("*.abnf")
	got, _ := fs.Glob(grammar.Files, "*")
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("files_gen.go does not list the folder (-folder +list):\n%s", diff)
	}
}
