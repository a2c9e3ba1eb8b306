package cli_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTitanWritesASuite(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "suite")
	_, stderr, status := run("", "titan", dir)
	require.Zero(t, status, stderr)
	require.FileExists(t, filepath.Join(dir, "Makefile"))
	require.FileExists(t, filepath.Join(dir, "imscodec", "IMSCodec_SIP.ttcn"))
}

func TestTitanExitStatus(t *testing.T) {
	for _, tt := range []struct {
		stdin, args, output string
		status              int
	}{
		{"", "titan", "expected one DIR", 2},
		{"", "titan a b", "expected one DIR", 2},
		{"", "titan titan.go", "titan.go", 2},
		{"", "titan --serve a", "takes no DIR", 2},
		{"\x00\x00\x00\x00", "titan --serve", "names no function", 0},
		{"text", "titan --serve", "passes the limit", 2},
	} {
		stdout, stderr, status := run(tt.stdin, strings.Fields(tt.args)...)
		if status != tt.status || !strings.Contains(stdout+stderr, tt.output) {
			t.Errorf("%s: got %d and %q, want %d and %q", tt.args, status, stdout+stderr, tt.status, tt.output)
		}
	}
}
