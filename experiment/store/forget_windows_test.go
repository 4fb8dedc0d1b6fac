package store

import (
	"os"
	"strings"
	"testing"

	"headstart/internal/atomicfile"
)

// Like Excel, os.Open lets no other program replace or remove the file.
func TestATableThatIsReallyOpen(t *testing.T) {
	s := open(t, t.TempDir())
	gone := begin(t, s, 0, "Goes")
	table := writeFile(t, s.ReportDir(), "2026-08-21_visits.csv", "Goes")
	held := must(os.Open(table))
	for _, err := range []error{atomicfile.Write(table, nil), s.Forget(gone.ID.Visitor)} {
		if err == nil || !strings.Contains(err.Error(), table) || !strings.Contains(err.Error(), "close the program") {
			t.Errorf("got %v, want the open file named", err)
		}
		t.Log(err)
	}
	if left := append(mentions(t, s, "sub-0001"), append(mentions(t, s, "Goes"), mentions(t, s, ".tmp")...)...); len(left) != 1 {
		t.Errorf("left behind %v, want only the open file", left)
	}
	check(t, held.Close())
	if left := mentions(t, reopen(t, s), "Goes"); len(left) > 0 {
		t.Errorf("after the next start there is still %v", left)
	}
}
