package cli_test

import (
	"path/filepath"
	"strings"
	"testing"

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

func TestGenUsage(t *testing.T) {
	for args, want := range map[string]string{
		"":                                "--grammar is missing",
		"--grammar http":                  `unknown grammar "http"`,
		"--grammar sip --rule secur":      `no rule "secur"; it has Security-Client`,
		"--grammar sdp -n -1":             "must not be negative",
		"--grammar sdp extra":             `"extra"`,
		"--grammar sdp --out gen_test.go": "gen_test.go",
	} {
		if stdout, stderr, status := run("", strings.Fields("gen "+args)...); status != 2 || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%s: status %d, %q, %q", args, status, stdout, stderr)
		}
	}
}
