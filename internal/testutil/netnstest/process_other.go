//go:build !linux

package netnstest

import (
	"errors"
	"os/exec"
)

func tieToParent(*exec.Cmd) {}

func startIsolated(*exec.Cmd) error { return errors.ErrUnsupported }
