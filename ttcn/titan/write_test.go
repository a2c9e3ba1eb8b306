package titan

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

func TestWriteAgain(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, Write(dir))
	var (
		edited    = filepath.Join(dir, "Registration.ttcn")
		removed   = filepath.Join(dir, "ExampleUE.ttcn")
		outdated  = filepath.Join(dir, "imscodec", "IMSCodec_SIP.ttcn")
		unchanged = filepath.Join(dir, "imscodec", "IMSCodec_SDP.ttcn")
		past      = time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)
	)
	current := codectest.Read(t, outdated)
	require.NoError(t, os.WriteFile(edited, []byte("mine"), 0o666))
	require.NoError(t, os.Remove(removed))
	require.NoError(t, os.WriteFile(outdated, []byte("old"), 0o666))
	require.NoError(t, os.Chtimes(unchanged, past, past))

	require.NoError(t, Write(dir))
	if string(codectest.Read(t, edited)) != "mine" || exists(removed) {
		t.Error("the user's part of the folder has changed")
	}
	if diff := cmp.Diff(current, codectest.Read(t, outdated)); diff != "" {
		t.Errorf("an outdated module (-want +got):\n%s", diff)
	}
	info, err := os.Stat(unchanged)
	require.NoError(t, err)
	if !info.ModTime().Equal(past) {
		t.Error("a current module was written again")
	}
}

func TestWriteKeepsAFileNamedLikeTheExample(t *testing.T) {
	dir := t.TempDir()
	mine := filepath.Join(dir, "test.cfg")
	require.NoError(t, os.WriteFile(mine, []byte("mine"), 0o666))
	require.NoError(t, Write(dir))
	if string(codectest.Read(t, mine)) != "mine" || !exists(filepath.Join(dir, "Makefile")) {
		t.Error("want the user's test.cfg, beside a new Makefile")
	}
	if Write(mine) == nil {
		t.Error("a file was taken for a folder")
	}
}
