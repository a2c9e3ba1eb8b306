package conform_test

import (
	"bytes"
	"regexp"
	"slices"
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// TestCoveragePage requires that each test which docs/coverage.md names, as
// `FOLDER.TestName`, exists.
func TestCoveragePage(t *testing.T) {
	page := string(codectest.Read(t, root+"/docs/coverage.md"))
	named := regexp.MustCompile("`([\\w/]+)\\.(Test\\w*)`").FindAllStringSubmatch(page, -1)
	if len(named) == 0 {
		t.Fatal("the page names no test")
	}
	for _, m := range named {
		declares := func(path string) bool { return bytes.Contains(codectest.Read(t, path), []byte("\nfunc "+m[2]+"(")) }
		if !slices.ContainsFunc(codectest.Glob(t, root+"/"+m[1]+"/*_test.go"), declares) {
			t.Errorf("there is no test %s", m[0])
		}
	}
}
