//go:build !windows

package terminal

import "os/exec"

// Prepare has nothing to do: a program started from a menu gets streams that work.
func Prepare() {}

// Withhold has nothing to do: a child opens no terminal.
func Withhold(*exec.Cmd) {}

func showIfUnseen(string) {}
