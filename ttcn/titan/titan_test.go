//go:build unix

package titan_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/ttcn"
)

const (
	registerPath = "../../testdata/sip/registration-3-register.sip"
	invitePath   = "../../testdata/sip/call-1-invite.sip"
)

func TestTitanExample(t *testing.T) {
	outcome{output: builtSuite(t).firstOutput, succeeded: true}.expect(t, "pass", "tc_8_1_withExampleUE")
}

func TestTitanManual(t *testing.T) {
	builtSuite(t).run(t, run{testCases: []string{"First.tc_first"}}).
		expect(t, "pass", `REGISTER sip:example.com SIP/2.0`, `severity := "error"`)
}

func TestTitanExampleAgainstSIPp(t *testing.T) {
	s := builtSuite(t)
	sipp := codectest.Program(t, "sipp")
	scenario := string(codectest.Read(t, filepath.Join(s.folder, "sipp-ue.xml")))
	for _, tt := range []struct {
		name, remove, insert string
		verdict              string
		texts                []string
	}{
		{name: "conforming", verdict: "pass"},
		{"without Security-Client", ` *Security-Client:.*\n`, "", "fail", []string{"step 4", "securityClient"}},
		{"with another Security-Verify", `Security-Verify:.*`, "$0;x", "fail", []string{"step 6", "securityVerify"}},
		{"without Max-Forwards", ` *Max-Forwards:.*\n`, "", "fail", []string{"step 4", `severity := \"error\"`}},
		{"with another user name", `authentication username=0`, "authentication username=1", "fail", []string{"step 6: username"}},
	} {
		t.Run(tt.name, func(t *testing.T) {
			folder := t.TempDir()
			changed := regexp.MustCompile(tt.remove).ReplaceAllString(scenario, tt.insert)
			require.NoError(t, os.WriteFile(filepath.Join(folder, "ue.xml"), []byte(changed), 0o666))

			ctx, stop := context.WithTimeout(t.Context(), time.Minute)
			defer stop()
			var ue *exec.Cmd
			var ueOutput strings.Builder
			switchOn := func(line string) {
				_, pcscf, found := strings.Cut(line, "Its P-CSCF is ")
				if !found {
					return
				}
				ue = exec.CommandContext(ctx, sipp, "-sf", "ue.xml", "-m", "1", "-nostdin",
					"-i", "127.0.0.1", "-ci", "127.0.0.1", "-mi", "127.0.0.1", "-bind_local",
					"-auth_uri", "ims.mnc001.mcc001.3gppnetwork.org", strings.Trim(pcscf, `"`))
				ue.Dir, ue.Stdout, ue.Stderr = folder, &ueOutput, &ueOutput
				require.NoError(t, ue.Start())
			}
			got := s.run(t, run{testCases: []string{"Registration.tc_8_1"}, onLine: switchOn})
			require.NotNil(t, ue, got.output)
			if !got.succeeded {
				stop()
			}
			err := ue.Wait()
			got.expect(t, tt.verdict, tt.texts...)
			if got.succeeded && err != nil {
				t.Errorf("SIPp: %v\n%s", err, &ueOutput)
			}
		})
	}
}

func TestTitanParallelComponents(t *testing.T) {
	got := builtSuite(t).run(t, run{
		testCases:  []string{"Calls.tc_parallel"},
		parameters: []string{"px_Count := 400", "px_Message := " + octetstring(codectest.Read(t, registerPath))},
	})
	got.expect(t, "pass")
	if n := strings.Count(got.output, "handled 400"); n != 3 {
		t.Errorf("%d components handled 400 messages, want 3:\n%s", n, got.output)
	}
}

func TestTitanFunctions(t *testing.T) {
	s := builtSuite(t)
	for _, name := range strings.Fields("templates advice messageTypes check operations aka digest sigcomp large") {
		t.Run(name, func(t *testing.T) { s.run(t, run{testCases: []string{"Calls.tc_" + name}}).expect(t, "pass") })
	}
}

func TestTitanRefusesValues(t *testing.T) {
	s := builtSuite(t)
	s.run(t, run{testCases: []string{"Calls.tc_unbound"}}).
		expect(t, "error", "imscodec: f_encode_Response: p_value has the unbound field msgHeader")
	s.run(t, run{testCases: []string{"Calls.tc_unboundParts"}}).expect(t, "pass")
	s.run(t, run{testCases: []string{"Calls.tc_outOfRange"}}).
		expect(t, "error", "imscodec: f_encode_Response: ", "expires")
}

// TestTitanBadCoProcess gives the host controller a sound co-process for the
// global template, the first test case a bad one, and the second a sound one again.
func TestTitanBadCoProcess(t *testing.T) {
	s := builtSuite(t)
	const thenWait = "; exec cat >/dev/null"
	for _, tt := range []struct{ name, script, timeout, text string }{
		{"dead", "exit 3", "", "has ended"},
		{"silent", "exec sleep 60", "3", "gave no answer within 3 s"},
		{"babbling", "echo usage: something else" + thenWait, "", "sent something that is no answer"},
		{"of another release", `printf '\0\0\0\13\0\0\0\2ok\0\0\0\1x'` + thenWait, "", "does not match the module IMSCodec_Common"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			program := filepath.Join(t.TempDir(), "program")
			script := fmt.Sprintf(`#!/bin/sh
echo >>"$0.starts"
if [ $(wc -l <"$0.starts") = 2 ]; then %s; fi
exec imscodec "$@"
`, tt.script)
			require.NoError(t, os.WriteFile(program, []byte(script), 0o777))
			s.run(t, run{
				testCases:   []string{"Calls.tc_oneCall", "Calls.tc_oneCall"},
				environment: []string{"IMSCODEC=" + program, "IMSCODEC_TIMEOUT=" + tt.timeout},
			}).expect(t, "error", "imscodec: o_isIPv4Addr: the co-process", tt.text, "1 pass", "1 error")
		})
	}
}

func TestTitanMissingCoProcess(t *testing.T) {
	s := builtSuite(t)
	const reason = "cannot be started: No such file or directory; put imscodec on the PATH"
	program := filepath.Join(t.TempDir(), "program")
	require.NoError(t, os.WriteFile(program, []byte("#!/bin/sh\nrm \"$0\"\nexec imscodec \"$@\"\n"), 0o777))
	r := run{testCases: []string{"Calls.tc_oneCall"}, environment: []string{"IMSCODEC=" + program}}

	// The program serves the global template, and is gone when the test case needs it.
	s.run(t, r).expect(t, "error", reason)

	// Now the global template misses it, and no test case starts.
	if got := s.run(t, r); got.succeeded || !strings.Contains(got.output, reason) {
		t.Errorf("success is %t, with the output:\n%s", got.succeeded, got.output)
	}
}

// BenchmarkTitanCall times calls from TTCN-3, as the test case sees them. Its
// metric x-Go is their ratio to the same calls of a [ttcn.Codec].
func BenchmarkTitanCall(b *testing.B) {
	s := builtSuite(b)
	b.Run("first", func(b *testing.B) { // which a run makes once, whatever b.N is
		b.ReportMetric(1e9*s.seconds(b, "Calls.tc_firstCost", codectest.Read(b, registerPath)), "ns/op")
	})
	for _, message := range []struct{ name, path string }{{"REGISTER", registerPath}, {"INVITE", invitePath}} {
		wire := codectest.Read(b, message.path)
		value, err := quiet.Decode("Request", wire)
		require.NoError(b, err)
		b.Run("decode/"+message.name, func(b *testing.B) {
			s.measure(b, "Calls.tc_decodeCost", wire, timeInGo(b, ttcn.Codec.Decode, wire))
		})
		b.Run("encode/"+message.name, func(b *testing.B) {
			s.measure(b, "Calls.tc_encodeCost", wire, timeInGo(b, ttcn.Codec.Encode, value))
		})
	}
}

func timeInGo(b *testing.B, call func(ttcn.Codec, string, []byte) ([]byte, error), input []byte) time.Duration {
	start := time.Now()
	for range b.N {
		if _, err := call(quiet, "Request", input); err != nil {
			b.Fatal(err)
		}
	}
	return time.Since(start)
}

func (s *suite) measure(b *testing.B, testCase string, wire []byte, inGo time.Duration) {
	seconds := s.seconds(b, testCase, wire)
	b.ReportMetric(seconds*1e9/float64(b.N), "ns/op")
	b.ReportMetric(seconds/inGo.Seconds(), "x-Go")
}

// seconds returns the time that a test case reports.
func (s *suite) seconds(b *testing.B, testCase string, wire []byte) float64 {
	got := s.run(b, run{
		testCases:  []string{testCase},
		parameters: []string{"px_Count := " + strconv.Itoa(b.N), "px_Message := " + octetstring(wire)},
	})
	got.expect(b, "pass", "seconds ")
	seconds, err := strconv.ParseFloat(regexp.MustCompile(`seconds (\S+)`).FindStringSubmatch(got.output)[1], 64)
	require.NoError(b, err)
	return seconds
}
