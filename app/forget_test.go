package app

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"headstart/experiment/store"
	"headstart/internal/atomicfile"
)

func succeed(t *testing.T, args ...string) (stdout string) {
	t.Helper()
	stdout, _, err := execute(t, args...)
	if err != nil {
		t.Fatalf("%s: %v", args, err)
	}
	return stdout
}

// everyByte is the names and contents of all the files in a folder.
func everyByte(t *testing.T, dir string) string {
	t.Helper()
	var all strings.Builder
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, _ fs.DirEntry, err error) error {
		content, _ := os.ReadFile(filepath.Join(dir, path)) // a folder has none
		all.WriteString(path + "\n" + string(content))
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return all.String()
}

// briefProtocol writes a protocol of a few trials and a few seconds of Pong.
func briefProtocol(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "short.toml")
	if err := os.WriteFile(path, []byte("[train]\nsets = 4\n[test]\nsets = 2\n[pong]\ntime_limit = 5"), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestRunWithoutConsentStoresOnlyScores(t *testing.T) {
	dir := t.TempDir()
	succeed(t, "run", "--amp", "sim:strong", "--protocol", briefProtocol(t), "--consent", "no", "--data", dir)
	stored := everyByte(t, dir)
	leak := regexp.MustCompile(`C3|amplitude|offset|confusion|curve|kappa|stages|\.eeg|model\.json|spectra|protocol\.toml`)
	if leak.MatchString(stored) || !strings.Contains(stored, `"returns"`) {
		t.Errorf("the folder has %q, or lacks the scores:\n%s", leak.FindString(stored), stored)
	}
	if _, _, err := execute(t, "run", "--consent", "maybe", "--data", dir); err == nil || !strings.Contains(err.Error(), "yes or no") {
		t.Errorf("--consent maybe gave %v", err)
	}
}

func TestForgetNamesAModelThatStartedFromAPooledOne(t *testing.T) {
	for _, name := range []string{"HOME", "USERPROFILE", "XDG_CONFIG_HOME", "AppData"} {
		t.Setenv(name, t.TempDir())
	}
	t.Chdir(t.TempDir())
	for _, day := range []string{"friday", "saturday"} {
		succeed(t, "run", "--amp", "sim:strong", "--protocol", briefProtocol(t), "--visits", "2", "--data", day)
	}
	succeed(t, "pool", "friday", "--match", "*.vhdr", "-o", "A.json")
	succeed(t, "pool", "saturday", "--match", "*.vhdr", "--start", "A.json", "-o", "B.json")
	if _, _, err := execute(t, "forget", "1", "--data", "friday"); err == nil || !strings.Contains(everyByte(t, "friday"), "sub-0001") {
		t.Fatalf("without --yes, got %v or a visitor less", err)
	}
	out := succeed(t, "forget", "1", "--data", "friday", "--yes")
	if !strings.Contains(out, "A.json") || !strings.Contains(out, "B.json") {
		t.Errorf("got %q, want both models named", out)
	}
	if _, _, err := execute(t, "forget", "1", "--data", "friday", "--yes"); err == nil || !strings.Contains(err.Error(), "no visitor") {
		t.Errorf("forgetting again gave %v", err)
	}
}

func TestTrimChangesNothingUnasked(t *testing.T) {
	data := twoDays(t)
	old := store.Record{Version: 1, ID: store.ID{Visitor: 1, Session: 1}, LeftOut: []string{"FC3"}}
	if err := atomicfile.WriteJSON(data.RecordPath(old.ID), old); err != nil || data.Close() != nil {
		t.Fatal(err)
	}
	if out := succeed(t, "trim", "--data", data.Dir()); !strings.Contains(out, "sub-0001") || !strings.Contains(everyByte(t, data.Dir()), "FC3") {
		t.Errorf("without --yes, trim said %q or changed the record", out)
	}
	if out := succeed(t, "trim", "--data", data.Dir(), "--yes"); strings.Contains(everyByte(t, data.Dir()), "FC3") {
		t.Errorf("trim said %q and left the record whole", out)
	}
}
