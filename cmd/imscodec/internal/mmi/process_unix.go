//go:build unix

package mmi

import (
	"os/exec"
	"os/signal"
	"syscall"
)

// cancelWithChildren has the end of cmd's context also end what cmd has started.
func cancelWithChildren(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGTERM) }
}

// failReadsInBackground keeps a background job from being stopped when it reads its terminal.
func failReadsInBackground() { signal.Ignore(syscall.SIGTTIN) }
