//go:build unix

package mmi_test

import (
	"bufio"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/mmi"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

func script(t *testing.T, body string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "my ue.sh")
	require.NoError(t, os.WriteFile(path, []byte("#!/bin/sh\n"+body+"\n"), 0o700))
	return path
}

func TestTextIsOneArgument(t *testing.T) {
	const text = `a "b"; echo $(echo c) *`
	path := script(t, `printf '[%s]' "$IMSCODEC_CASE" "$@"`)
	for line, want := range map[string]string{
		path:                                "[8.1][" + text + "]",
		`"` + path + `" -d  '$HOME x' "" *`: "[8.1][-d][$HOME x][][*][" + text + "]",
	} {
		var output strings.Builder
		p, err := mmi.NewProgram(line, &output)
		require.NoError(t, err)
		p.SetCase("8.1")
		require.NoError(t, p.Do(t.Context(), text))
		require.Equal(t, want, output.String())
	}
}

func TestProgramFails(t *testing.T) {
	for line, want := range map[string]string{" ": "found none", "./no-such-ue": "no such file", `sh -c "a`: "quotes"} {
		_, err := mmi.NewProgram(line, io.Discard)
		require.ErrorContains(t, err, want)
	}
	p, err := mmi.NewProgram(script(t, "exit 3"), io.Discard)
	require.NoError(t, err)
	require.ErrorContains(t, p.Do(t.Context(), "command"), "exit status 3")
}

func TestCancelEndsTheProgramsChildren(t *testing.T) {
	codectest.Program(t, "sleep")
	r, w, err := os.Pipe()
	require.NoError(t, err)
	p, err := mmi.NewProgram(script(t, "(echo started; exec sleep 3600) & wait"), w)
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan error, 1)
	go func() { done <- p.Do(ctx, "command") }()

	output := bufio.NewReader(r)
	_, err = output.ReadString('\n')
	require.NoError(t, err)
	cancel()
	require.Error(t, <-done)
	require.NoError(t, w.Close())
	_, err = output.ReadByte() // which waits for as long as the child lives
	require.ErrorIs(t, err, io.EOF)
}
