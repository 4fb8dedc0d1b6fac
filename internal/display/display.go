// Package display tells whether windows can be opened, before a toolkit finds out by crashing, and keeps the screen on.
package display

import (
	"errors"
	"os"
	"runtime"
)

// Check fails where there is no display.
func Check() error {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" || os.Getenv("DISPLAY") != "" {
		return nil
	}
	return errors.New("there is no display (DISPLAY is not set); start this from a desktop, or use 'headstart run' for visits without a window")
}
