//go:build !linux

package standin

import (
	"errors"
	"fmt"
)

func openTerminal() (*terminal, error) {
	return nil, fmt.Errorf("the Cyton's stand-in needs Linux: %w", errors.ErrUnsupported)
}
