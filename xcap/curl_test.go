package xcap_test

import (
	"crypto/md5"
	"encoding/pem"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/xcap"
)

// knowsPassword verifies a digest by RFC 2617 §3.2.2.
func knowsPassword(r *xcap.Request) bool {
	if len(r.Authorization) != 1 {
		return false
	}
	param := func(name string) string { value, _ := r.Authorization[0].Params.Get(name); return value }
	hash := func(parts ...string) string { return fmt.Sprintf("%x", md5.Sum([]byte(strings.Join(parts, ":")))) }
	return param("response") == hash(hash("ue", "ims.example.org", "secret"), "a71f", param("nc"), param("cnonce"), "auth", hash(r.Method, r.Target))
}

func TestCurl(t *testing.T) {
	program := codectest.Program(t, "curl")
	statusLine := regexp.MustCompile(`(?m)^HTTP/\S+ (\d+)`)
	for scheme, start := range map[string]func(http.Handler) *httptest.Server{"http": httptest.NewServer, "https": httptest.NewTLSServer} {
		t.Run(scheme, func(t *testing.T) {
			server := start(newUtServer(knowsPassword))
			defer server.Close()
			options := []string{"--disable", "--silent", "--show-error", "--include", "--noproxy", "*", "--max-time", "60", "--digest"}
			if certificate := server.Certificate(); certificate != nil {
				path := filepath.Join(t.TempDir(), "ca.pem")
				if err := os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate.Raw}), 0o600); err != nil {
					t.Fatal(err)
				}
				options = append(options, "--cacert", path)
			}
			put := []string{"--user", "ue:secret", "--request", "PUT", "--header", "Content-Type: " + xcap.MediaTypeElement, "--data-binary"}
			for _, step := range []struct {
				options        []string
				statuses, text string
			}{
				{[]string{"--user", "ue:wrong"}, "401 401", `realm="ims.example.org"`},
				{[]string{"--user", "ue:secret"}, "401 200", "<busy/><rule-deactivated/>"},
				{slices.Concat(put, []string{"<cp:rule/>"}), "401 409", "<schema-validation-error/>"},
				{slices.Concat(put, []string{newRule}), "401 200", `: "1"`},
				{[]string{"--user", "ue:secret"}, "401 200", "<target>tel:+12025550199</target>"},
			} {
				output, err := exec.Command(program, slices.Concat(options, step.options, []string{server.URL + ruleTarget})...).CombinedOutput()
				var statuses []string
				for _, match := range statusLine.FindAllSubmatch(output, -1) {
					statuses = append(statuses, string(match[1]))
				}
				if err != nil || strings.Join(statuses, " ") != step.statuses || !strings.Contains(string(output), step.text) {
					t.Fatalf("curl %q: want %s and %s, got %v:\n%s", step.options, step.statuses, step.text, err, output)
				}
			}
		})
	}
}
