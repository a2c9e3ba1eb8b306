//go:build unix

package titan_test

import (
	"bufio"
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"text/template"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/ttcn"
)

var keptFolder = flag.String("suite", "", "build the TTCN-3 suite in this `folder`, and keep it for the next run")

// A suite is what "imscodec titan" writes, with the modules of testdata added.
// Compiling it takes minutes, so all tests share one.
type suite struct {
	folder      string
	program     string
	firstOutput string // of "make test", before any module was added
	isBuilt     bool
}

var (
	shared    suite
	buildOnce sync.Once
)

func TestMain(m *testing.M) {
	m.Run()
	if *keptFolder == "" && shared.folder != "" {
		_ = os.RemoveAll(shared.folder)
	}
}

func builtSuite(t testing.TB) *suite {
	t.Helper()
	if os.Getenv("IMSCODEC_TITAN") != "1" {
		t.Skip("set IMSCODEC_TITAN=1 to compile the modules with Eclipse Titan, which takes minutes")
	}
	buildOnce.Do(func() { shared.build(t) })
	require.True(t, shared.isBuilt, "the suite did not build")
	return &shared
}

func (s *suite) build(t testing.TB) {
	var err error
	if *keptFolder == "" {
		s.folder, err = os.MkdirTemp("", "titan")
	} else {
		s.folder, err = filepath.Abs(*keptFolder)
	}
	require.NoError(t, err)
	s.program = filepath.Join(s.folder, "bin", "imscodec")
	mustRun(t, exec.Command("go", "build", "-o", s.program, "../../cmd/imscodec"))
	s.removeSources(t)
	mustRun(t, exec.Command(s.program, "titan", s.folder))

	jobs := "-j" + strconv.Itoa(min(runtime.NumCPU(), 4))
	s.firstOutput = mustRun(t, s.make(context.Background(), jobs, "test"))
	s.add(t, "Calls.ttcn", string(codectest.Read(t, "testdata/Calls.ttcn")))
	s.add(t, "RoundTrip.ttcn", s.roundTripModule(t))
	s.add(t, "First.ttcn", manualsModule(t))
	mustRun(t, s.make(context.Background(), jobs))
	s.isBuilt = true
}

// removeSources takes from a kept folder what an earlier run wrote, and the command would not replace.
func (s *suite) removeSources(t testing.TB) {
	for _, path := range append(codectest.Glob(t, "files/*"), "Calls.ttcn", "RoundTrip.ttcn", "First.ttcn") {
		_ = os.Remove(filepath.Join(s.folder, filepath.Base(path))) // it fails in a new folder, and for "imscodec"
	}
}

func mustRun(t testing.TB, cmd *exec.Cmd) string {
	t.Helper()
	output, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s\n%s", cmd, output)
	return string(output)
}

// make returns a command that ends, when ctx does, with all that it has started.
func (s *suite) make(ctx context.Context, arguments ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "make", arguments...)
	cmd.Dir = s.folder
	cmd.Env = append(os.Environ(), "IMSCODEC=", "PATH="+filepath.Dir(s.program)+":"+os.Getenv("PATH"))
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	return cmd
}

// add writes a module that is older than the last build, as one may be that a user moves into the folder.
func (s *suite) add(t testing.TB, name, content string) {
	path := filepath.Join(s.folder, name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o666))
	require.NoError(t, os.Chtimes(path, time.Time{}, time.Now().AddDate(-1, 0, 0)))
}

func manualsModule(t testing.TB) string {
	_, rest, _ := strings.Cut(string(codectest.Read(t, "../../docs/titan.md")), "```ttcn\n")
	module, _, _ := strings.Cut(rest, "```")
	return module
}

func (s *suite) roundTripModule(t testing.TB) string {
	var names struct{ Modules, Types []string }
	names.Types = append(ttcn.TypeNames(), "Raw")
	for _, path := range codectest.Glob(t, filepath.Join(s.folder, "imscodec", "*.ttcn")) {
		names.Modules = append(names.Modules, strings.TrimSuffix(filepath.Base(path), ".ttcn"))
	}
	module, err := template.ParseFiles("testdata/RoundTrip.ttcn.tmpl")
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, module.Execute(&text, names))
	return text.String()
}

// A run is one "make test".
type run struct {
	testCases   []string
	parameters  []string          // each as "NAME := VALUE"
	environment []string          // each as "NAME=VALUE"
	onLine      func(line string) // sees the output as it comes
}

// An outcome is what a run printed, and whether make succeeded.
type outcome struct {
	output    string
	succeeded bool
}

func (s *suite) run(t testing.TB, r run) outcome {
	t.Helper()
	_, settings, _ := strings.Cut(string(codectest.Read(t, filepath.Join(s.folder, "test.cfg"))), "[LOGGING]")
	config := filepath.Join(t.TempDir(), "run.cfg")
	text := fmt.Sprintf("[MODULE_PARAMETERS]\n%s\n[EXECUTE]\n%s\n[LOGGING]%s",
		strings.Join(r.parameters, ";\n"), strings.Join(r.testCases, "\n"), settings)
	require.NoError(t, os.WriteFile(config, []byte(text), 0o666))

	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	cmd := s.make(ctx, "test", "CONFIG="+config)
	cmd.Env = append(cmd.Env, r.environment...)
	pipe, err := cmd.StdoutPipe()
	require.NoError(t, err)
	cmd.Stderr = cmd.Stdout
	require.NoError(t, cmd.Start())

	var output strings.Builder
	lines := bufio.NewScanner(pipe)
	lines.Buffer(nil, 16<<20)
	for lines.Scan() {
		fmt.Fprintln(&output, lines.Text())
		if r.onLine != nil {
			r.onLine(lines.Text())
		}
	}
	err = cmd.Wait()
	require.NoError(t, ctx.Err(), "the run hung:\n%s", &output)
	return outcome{output: output.String(), succeeded: err == nil}
}

// expect checks the overall verdict, that make agrees with it, and that each text was printed.
func (o outcome) expect(t testing.TB, verdict string, texts ...string) {
	t.Helper()
	for _, text := range append(texts, "Overall verdict: "+verdict) {
		if !strings.Contains(o.output, text) {
			t.Fatalf("the output lacks %q:\n%s", text, o.output)
		}
	}
	if o.succeeded != (verdict == "pass") {
		t.Fatalf("success is %t with the verdict %s:\n%s", o.succeeded, verdict, o.output)
	}
}

func octetstring(b []byte) string { return fmt.Sprintf("'%X'O", b) }
