// Package realdata gives tests the public recordings, which are not part of the repository.
package realdata

import (
	"os"
	"path/filepath"
	"testing"
)

// Path locates a file under HEADSTART_DATA, and skips the test when that is unset.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	root := os.Getenv("HEADSTART_DATA")
	if root == "" {
		tb.Skip("real recordings need HEADSTART_DATA (see docs/figures.md)")
	}
	return filepath.Join(root, filepath.FromSlash(name))
}
