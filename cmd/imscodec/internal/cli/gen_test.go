package cli_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
)

func TestGenWritesSentences(t *testing.T) {
	for _, tt := range []struct {
		args    string
		grammar *abnf.Grammar
		rule    string
	}{
		{"--grammar sip", sip.Grammar(), "SIP-message"},
		{"--grammar sip --rule via", sip.Grammar(), "Via"},
		{"--grammar sdp", sdp.Grammar(), "session-description"},
	} {
		args := strings.Fields("gen -n 30 --seed 7 " + tt.args)
		dir := filepath.Join(t.TempDir(), "new", "folder")
		if stdout, stderr, status := run("", append(args, "--out", dir)...); stdout+stderr != "" || status != 0 {
			t.Fatalf("%s: status %d, %q, %q", tt.args, status, stdout, stderr)
		}
		rule, _ := tt.grammar.Get(tt.rule)
		paths, all := codectest.Glob(t, filepath.Join(dir, tt.rule+"-7-0000??.s[id]p")), ""
		for _, path := range paths {
			sentence := string(codectest.Read(t, path))
			if m := rule.Explain(sentence); m != nil {
				t.Errorf("%s: %v", path, m)
			}
			all += strings.TrimSuffix(sentence, "\n") + "\n"
		}
		if stdout, _, _ := run("", args...); len(paths) != 30 || stdout != all {
			t.Errorf("%s: %d files, or other text on standard output", tt.args, len(paths))
		}
		if stdout, _, _ := run("", append(args, "--seed", "8")...); stdout == all {
			t.Errorf("%s: the seed changes nothing", tt.args)
		}
	}
}

func TestGenWritesNearMisses(t *testing.T) {
	for name, grammar := range map[string]string{
		"SIP-message": "sip", "Via": "sip", "CRLF": "sip", "session-description": "sdp",
	} {
		args := []string{"gen", "--near-miss", "-n", "60", "--grammar", grammar, "--rule", name}
		dir := t.TempDir()
		_, stderr, status := run("", append(args, "--out", dir)...)
		require.Zero(t, status, stderr)
		paths := codectest.Glob(t, filepath.Join(dir, name+"-miss-1-0000??."+grammar))
		require.Len(t, paths, 60)

		rule, _ := map[string]*abnf.Grammar{"sip": sip.Grammar(), "sdp": sdp.Grammar()}[grammar].Get(name)
		all := ""
		for _, path := range paths {
			bare := strings.TrimSuffix(string(codectest.Read(t, path)), "\n")
			if rule.MatchString(bare) || rule.MatchString(bare+"\n") {
				t.Errorf("%s matches %q, with or without a last LF", name, bare)
			}
			all += bare + "\n"
		}
		if stdout, _, _ := run("", args...); stdout != all {
			t.Errorf("%s: other text on standard output", name)
		}
	}
}

func TestGenUsage(t *testing.T) {
	for args, want := range map[string]string{
		"":                           "--grammar is missing",
		"--grammar http":             `unknown grammar "http"`,
		"--grammar sip --rule secur": `no rule "secur"; it has Security-Client`,
		"--grammar sdp -n -1":        "must not be negative",
		"--grammar sip --rule message-body --near-miss": "has no near miss",
		"--grammar sdp extra":                           `"extra"`,
		"--grammar sdp --out gen_test.go":               "gen_test.go",
	} {
		if stdout, stderr, status := run("", strings.Fields("gen "+args)...); status != 2 || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%s: status %d, %q, %q", args, status, stdout, stderr)
		}
	}
}
