package interop

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/internal/testutil/netnstest"
)

var (
	guestPrograms = []string{"ip", "sipp", "osmo-auc-gen", "openssl"}
	// The random generator needs those from sha512_generic on, though none depends on them.
	guestModules = strings.Fields(`virtio_pci virtio_net sha512_generic sha3_generic jitterentropy_rng ctr drbg
		xfrm_user esp4 esp6 authenc echainiv seqiv crypto_null des_generic gcm ghash-generic`)
)

// A guest is Linux under qemu, with a shell on its console.
type guest struct {
	mu      sync.Mutex
	input   io.Writer
	console *os.File
	lines   *bufio.Scanner
}

// needGuest returns the folder of the guest's kernel, or skips the test.
func needGuest(t *testing.T) string {
	needPrograms(t, guestPrograms...)
	needPrograms(t, "qemu-system-x86_64", "busybox", "modprobe", "ldd")
	kernel := os.Getenv("IMSCODEC_KERNEL")
	if kernel == "" {
		t.Skip("IMSCODEC_KERNEL does not name the folder of a kernel; .ci/kernel makes one")
	}
	return kernel
}

// boot starts a guest that has the files. Its only link is to the test's namespace.
func boot(t *testing.T, files map[string][]byte) *guest {
	kernel := needGuest(t)
	image := codectest.Glob(t, filepath.Join(kernel, "boot/vmlinuz-*"))[0]
	addModules(t, files, kernel, strings.TrimPrefix(filepath.Base(image), "vmlinuz-"))
	addProgram(t, files, "/bin", "busybox")
	for _, name := range guestPrograms {
		addProgram(t, files, "/programs", name)
	}
	files["/init"] = codectest.Read(t, "testdata/init")
	files["/programs/protect"] = codectest.Read(t, "testdata/protect")
	files["/etc/protocols"] = []byte("tcp 6\nudp 17\n")
	files["/proc/mountpoint"], files["/tmp/log"] = nil, nil
	initrd := filepath.Join(t.TempDir(), "initrd")
	require.NoError(t, os.WriteFile(initrd, archive(files), 0o600))

	netnstest.IP(t, "tuntap add tap0 mode tap")
	raise(t, "tap0")
	qemu := netnstest.Command(t.Context(), "qemu-system-x86_64", "-accel", "tcg", "-m", "384", "-nodefaults", "-no-reboot",
		"-display", "none", "-serial", "stdio", "-kernel", image, "-initrd", initrd,
		"-append", "console=ttyS0 quiet panic=-1 cryptomgr.notests mitigations=off no_timer_check",
		"-netdev", "tap,id=link,ifname=tap0,script=no,downscript=no", "-device", "virtio-net-pci,netdev=link,romfile=")
	input, err := qemu.StdinPipe()
	require.NoError(t, err)
	console, screen, err := os.Pipe()
	require.NoError(t, err)
	qemu.Stdout, qemu.Stderr = screen, screen
	require.NoError(t, qemu.Start())
	require.NoError(t, screen.Close())
	t.Cleanup(func() { _, _ = qemu.Wait(), console.Close() })

	g := &guest{input: input, console: console, lines: bufio.NewScanner(console)}
	_, err = g.result()
	require.NoError(t, err, "booting the guest")
	return g
}

// run runs one line in the guest's shell, and returns what it prints.
func (g *guest) run(format string, args ...any) (string, error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if _, err := fmt.Fprintf(g.input, format+"\n", args...); err != nil {
		return "", err
	}
	return g.result()
}

func (g *guest) result() (string, error) {
	if err := g.console.SetReadDeadline(time.Now().Add(2 * patience)); err != nil {
		return "", err
	}
	var printed strings.Builder
	for g.lines.Scan() {
		last, status, done := strings.Cut(g.lines.Text(), "@status ")
		printed.WriteString(last)
		switch {
		case done && status == "0":
			return printed.String(), nil
		case done:
			return "", fmt.Errorf("exit status %s after %s", status, &printed)
		}
		printed.WriteString("\n")
	}
	return "", fmt.Errorf("the guest has stopped (%w) after %s", g.lines.Err(), &printed)
}

// addModules names the modules so that they sort in the order of loading.
func addModules(t *testing.T, files map[string][]byte, kernel, version string) {
	var order []string
	args := slices.Concat([]string{"-d", kernel, "-S", version, "-C", os.DevNull, "--show-depends", "-a"}, guestModules)
	for line := range strings.Lines(output(t, "modprobe", args...)) {
		module, loadable := strings.CutPrefix(strings.TrimSpace(line), "insmod ")
		if loadable && !slices.Contains(order, module) && !strings.Contains(module, "/kernel/arch/") {
			files[fmt.Sprintf("/modules/%02d-%s", len(order), filepath.Base(module))] = codectest.Read(t, module)
			order = append(order, module)
		}
	}
}

var libraryPattern = regexp.MustCompile(`(/\S+) \(0x`)

// addProgram adds one of the host's programs, and its libraries.
func addProgram(t *testing.T, files map[string][]byte, folder, name string) {
	program := codectest.Program(t, name)
	files[path.Join(folder, name)] = codectest.Read(t, program)
	libraries, _ := netnstest.Command(t.Context(), "ldd", program).Output() // it fails for a static program
	for _, match := range libraryPattern.FindAllStringSubmatch(string(libraries), -1) {
		files[match[1]] = codectest.Read(t, match[1])
	}
}

// archive returns an initramfs, in cpio's format newc, whose files are all executable.
func archive(files map[string][]byte) []byte {
	const folderMode, fileMode = 0o040755, 0o100755
	var b bytes.Buffer
	align := func() { b.Write(make([]byte, -b.Len()&3)) }
	add := func(name string, mode int, content []byte) {
		b.WriteString("070701")
		for _, field := range [13]int{1: mode, 4: 1, 6: len(content), 11: len(name) + 1} {
			fmt.Fprintf(&b, "%08x", field)
		}
		b.WriteString(name + "\x00")
		align()
		b.Write(content)
		align()
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		for i := 1; i < len(name); i++ {
			if name[i] == '/' {
				add(name[:i], folderMode, nil)
			}
		}
		add(name, fileMode, files[name])
	}
	add("TRAILER!!!", 0, nil)
	return b.Bytes()
}
