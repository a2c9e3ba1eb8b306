//go:build !unix

package mmi

import "os/exec"

func cancelWithChildren(*exec.Cmd) {}

func failReadsInBackground() {}
