package app

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"headstart/drivers"
	"headstart/experiment/store"
)

// twoDays is a data folder with a visit on each of two days. It stays locked, as by a running console.
func twoDays(t *testing.T) *store.Store {
	t.Helper()
	data, err := store.Open(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = data.Close() })
	for day := range 2 {
		id, err := data.NewVisit(0)
		if err == nil {
			err = data.Save(store.Record{ID: id, Origin: drivers.Live, Started: time.Date(2026, 8, 21+day, 12, 0, 0, 0, time.UTC)})
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return data
}

func TestReportWritesWhatItPrints(t *testing.T) {
	data := twoDays(t)
	for _, test := range []struct{ args, want string }{
		{"", "2026-08-22_report.html 2026-08-22_visits.csv"},
		{"--day all --language nl", "2026-08-21_report.html 2026-08-21_visits.csv 2026-08-22_report.html 2026-08-22_visits.csv"},
		{"1 --archive", "sub-0001_ses-01_report.html sub-0001_ses-01_card.png sub-0001_ses-01_card.pdf sub-0001_ses-01.zip"},
	} {
		out, _, err := execute(t, append([]string{"report", "--data", data.Dir()}, strings.Fields(test.args)...)...)
		var names []string
		for path := range strings.Lines(out) {
			if info, err := os.Stat(strings.TrimSpace(path)); err == nil && info.Size() > 0 {
				names = append(names, info.Name())
			}
		}
		if got := strings.Join(names, " "); err != nil || got != test.want {
			t.Errorf("report %s: got %s, %v; want %s", test.args, got, err, test.want)
		}
	}
}

func TestReportNamesMistakes(t *testing.T) {
	data := twoDays(t)
	for _, test := range []struct{ args, want string }{
		{"3", "the latest is sub-0002_ses-01"},
		{"sub-0001_ses-02", "there is no visit"},
		{"2026-08-21", "--day for a date"},
		{"--day friday", "2026-08-21, 2026-08-22"},
		{"--language fr", "en or nl"},
		{"--data .", "not a Headstart data folder"},
	} {
		_, _, err := execute(t, append([]string{"report", "--data", data.Dir()}, strings.Fields(test.args)...)...)
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("report %s: got %v, want %q", test.args, err, test.want)
		}
	}
}

func TestReportGoesOnPastADamagedVisit(t *testing.T) {
	data := twoDays(t)
	damaged := filepath.Join(filepath.Dir(data.ModelPath(store.ID{Visitor: 2, Session: 1})), "visit.json")
	if err := os.WriteFile(damaged, []byte("{"), 0o644); err != nil {
		t.Fatal(err)
	}
	out, warnings, err := execute(t, "report", "--data", data.Dir())
	if err != nil || !strings.Contains(out, "2026-08-21") || !strings.Contains(warnings, damaged) {
		t.Errorf("got %q, warnings %q, %v", out, warnings, err)
	}
}
