package store

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func writeFile(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	check(t, os.MkdirAll(dir, 0o755), os.WriteFile(path, []byte(content), 0o644))
	return path
}

// ownSettings keeps a test from the real user's folders.
func ownSettings(t *testing.T) {
	for _, name := range []string{"HOME", "USERPROFILE", "XDG_CONFIG_HOME", "AppData"} {
		t.Setenv(name, t.TempDir())
	}
}

func TestForgetLeavesNothingOfThemAndAllOfOthers(t *testing.T) {
	ownSettings(t)
	s := open(t, t.TempDir())
	other, gone := begin(t, s, 0, "Stays"), begin(t, s, 0, "Goes")
	begin(t, s, gone.ID.Visitor, "Goes")
	check(t, NotePooled(writeFile(t, t.TempDir(), "pooled.json", "A"), s.Recordings(gone.ID)))
	writeFile(t, s.private("reports"), "day.csv", "Goes")
	for _, name := range []string{"2026-08-21_visits.csv", "2026-08-21_report.html", "sub-0002_ses-01_card.pdf", "sub-0002_ses-02.zip"} {
		writeFile(t, s.ReportDir(), name, "Goes")
	}
	for _, name := range []string{"sub-0001_ses-01_card.pdf", "rota.txt"} {
		writeFile(t, s.ReportDir(), name, "Stays")
	}
	check(t, s.Forget(gone.ID.Visitor))
	if left := append(mentions(t, s, "sub-0002"), mentions(t, s, "Goes")...); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
	s = reopen(t, s)
	if kept := mentions(t, s, "Stays"); len(kept) != 3 || len(must(s.List())) != 1 || len(s.Recordings(other.ID)) != 1 {
		t.Errorf("of the other visitor there is %v", kept)
	}
	if id := must(s.NewVisit(0)); id.Visitor != 3 {
		t.Errorf("the next visitor is %s, want a number never used", id)
	}
}

func TestForgetGoesOnPastAFileThatIsOpen(t *testing.T) {
	s := open(t, t.TempDir())
	gone := begin(t, s, 0, "Goes")
	table := writeFile(t, s.ReportDir(), "2026-08-21_visits.csv", "Goes")
	t.Cleanup(func() { remove = os.Remove })
	remove = func(path string) error {
		if path == table {
			return fs.ErrPermission
		}
		return os.Remove(path)
	}
	err := s.Forget(gone.ID.Visitor)
	if err == nil || !strings.Contains(err.Error(), table) || !strings.Contains(err.Error(), "close the program") {
		t.Errorf("got %v, want the open file named", err)
	}
	if left := append(mentions(t, s, "sub-0001"), mentions(t, s, "Goes")...); len(left) != 1 {
		t.Errorf("left behind %v, want only the open file", left)
	}
	remove = os.Remove
	s = reopen(t, s)
	if left := mentions(t, s, "Goes"); len(left) > 0 || len(s.state.Forgetting) > 0 {
		t.Errorf("after the next start there is still %v, and %v to forget", left, s.state.Forgetting)
	}
}

func TestEveryDerivedModelIsNamed(t *testing.T) {
	ownSettings(t)
	friday, saturday, models := open(t, t.TempDir()), open(t, t.TempDir()), t.TempDir()
	first, bystander, second := begin(t, friday, 0, ""), begin(t, friday, 0, ""), begin(t, saturday, 0, "")
	a, b, c := writeFile(t, models, "a.json", "A"), writeFile(t, models, "b.json", "B"), writeFile(t, models, "c.json", "C")
	own := writeFile(t, friday.visitDir(first.ID), "model.json", "own")
	check(t,
		NoteDerived(a, "builtin:move", append(friday.Recordings(first.ID), "elsewhere.edf")),
		NotePooled(a, friday.Recordings(first.ID)),
		NoteDerived(b, a, saturday.Recordings(second.ID)),
		NoteDerived(c, writeFile(t, models, "copy of b.json", "B"), []string{"elsewhere.edf"}),
		NoteDerived(own, a, nil))
	for _, test := range []struct {
		data *Store
		id   ID
		want []string
	}{{friday, first.ID, []string{a, b, c}}, {friday, bystander.ID, nil}, {saturday, second.ID, []string{b, c}}} {
		if got := must(test.data.PooledModels(test.id.Visitor)); !slices.Equal(got, test.want) {
			t.Errorf("%s is in %v, want %v", test.id, got, test.want)
		}
	}
}
