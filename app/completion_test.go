package app

import (
	"os"
	"strings"
	"testing"

	"headstart/assets"
)

func TestShellCompletesValues(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("second.edf", nil, 0o644); err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct{ typed, want string }{
		{"calibrate --decoder welch-l", "welch-lda"},
		{"decode --model builtin:s", "builtin:side"},
		{"check --cap mob", "mobita32"},
		{"check --amp sim:st", "sim:strong"},
		{"check --amp replay:first.edf,se", "replay:first.edf,second.edf"},
	} {
		out, _, err := execute(t, strings.Fields("__complete "+test.typed)...)
		if got, _, _ := strings.Cut(out, "\n"); err != nil || got != test.want {
			t.Errorf("%s: got %q, %v; want %s", test.typed, out, err, test.want)
		}
	}
}

func TestVersionIsPrinted(t *testing.T) {
	out, _, err := execute(t, "--version")
	if err != nil || !strings.HasPrefix(out, "headstart version "+assets.Version+" (") {
		t.Errorf("got %q, %v", out, err)
	}
}
