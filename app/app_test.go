package app

import (
	"strings"
	"testing"
)

// execute runs the command line in this process.
func execute(t *testing.T, args ...string) (stdout, stderr string, err error) {
	t.Helper()
	var out, warnings strings.Builder
	root := newRoot()
	root.SetArgs(args)
	root.SetOut(&out)
	root.SetErr(&warnings)
	err = root.ExecuteContext(t.Context())
	return out.String(), warnings.String(), err
}

func TestUnknownFlagPointsToHelp(t *testing.T) {
	_, _, err := execute(t, "--nonsense")
	if err == nil || !strings.Contains(err.Error(), "headstart --help") {
		t.Errorf("got %v, want a pointer to --help", err)
	}
}
