package store

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"headstart/drivers"
	"headstart/experiment/capcheck"
	"headstart/model"
)

var (
	noon       = time.Date(2026, 8, 21, 12, 0, 0, 0, time.Local)
	twoSensors = drivers.Info{Origin: drivers.Live, Rate: 250, Channels: []drivers.Channel{
		{Name: "C3", Kind: drivers.EEG, Unit: drivers.Microvolt}, {Name: "EMG1", Kind: drivers.EMG, Unit: drivers.Microvolt},
	}}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(tb testing.TB, errs ...error) {
	tb.Helper()
	for _, err := range errs {
		if err != nil {
			tb.Fatal(err)
		}
	}
}

func open(tb testing.TB, dir string) *Store {
	tb.Helper()
	s, err := Open(dir)
	check(tb, err)
	tb.Cleanup(func() { _ = s.Close() })
	return s
}

func reopen(t *testing.T, s *Store) *Store {
	t.Helper()
	check(t, s.Close())
	return open(t, s.Dir())
}

// begin stores an unfinished visit with a nickname and a short run.
func begin(t *testing.T, s *Store, visitor int, name string) Record {
	t.Helper()
	r := Record{ID: must(s.NewVisit(visitor)), Started: noon, Origin: drivers.Live, Consent: Consent{Stored: true}}
	run := must(s.NewRun(r.ID, twoSensors, []string{"C3"}))
	check(t, run.Write(make([]float64, 1000)), run.Mark(drivers.Event{Sample: 125, Duration: 250, Label: "train/left\tx"}),
		run.Close(), s.SaveNickname(r.ID, name), s.Save(r))
	return r
}

// mentions lists the paths whose name or content holds a text.
func mentions(t *testing.T, s *Store, text string) []string {
	t.Helper()
	var paths []string
	check(t, filepath.WalkDir(s.Dir(), func(path string, _ fs.DirEntry, err error) error {
		content, _ := os.ReadFile(path)
		path = must(filepath.Rel(s.Dir(), path))
		if strings.Contains(path, text) || bytes.Contains(content, []byte(text)) {
			paths = append(paths, filepath.ToSlash(path))
		}
		return err
	}))
	return paths
}

func TestOneWriterAtATime(t *testing.T) {
	s := open(t, t.TempDir())
	if _, err := Open(s.Dir()); err == nil || !strings.Contains(err.Error(), "another copy") {
		t.Errorf("a second writer got %v", err)
	}
	must(View(s.Dir()))
	reopen(t, s)
}

func TestRunHasItsBIDSCompanions(t *testing.T) {
	s := open(t, t.TempDir())
	begin(t, s, 0, "")
	stem := filepath.Join(s.Dir(), "sub-0001", "ses-01", "eeg", "sub-0001_ses-01_task-headstart_run-01")
	for _, test := range [][2]string{
		{"_events.tsv", "0.5000\t1.0000\ttrain/left x\t125\n"},
		{"_channels.tsv", "C3\tEEG\tµV\tbad\nEMG1\tEMG\tµV\tgood\n"},
		{"_eeg.json", `"SamplingFrequency": 250`},
	} {
		if got := string(must(os.ReadFile(stem + test[0]))); !strings.Contains(got, test[1]) {
			t.Errorf("%s is %q, want %q in it", test[0], got, test[1])
		}
	}
}

func TestNicknameIsInOnePrivateFile(t *testing.T) {
	s := open(t, t.TempDir())
	r := begin(t, s, 0, "../Zoë")
	if got := mentions(t, s, "Zoë"); !slices.Equal(got, []string{".headstart/nicknames/sub-0001/ses-01.json"}) {
		t.Errorf("the nickname is in %v", got)
	}
	if got := must(s.Load(r.ID)).Nickname; got != "../Zoë" {
		t.Errorf("got nickname %q", got)
	}
}

func TestCrashLeavesAVisitToResumeAndNoDebris(t *testing.T) {
	s := open(t, t.TempDir())
	r := begin(t, s, 0, "Zoë")
	check(t, must(s.NewRun(r.ID, twoSensors, nil)).Close(), os.WriteFile(filepath.Join(s.visitDir(r.ID), ".visit.json.123.tmp"), nil, 0o644))
	s = reopen(t, s)
	if got, ok := s.Unfinished(); !ok || got.Nickname != "Zoë" || len(s.Recordings(r.ID)) != 1 {
		t.Errorf("got %v, %v with runs %v", got.ID, ok, s.Recordings(r.ID))
	}
	if left := append(mentions(t, s, "run-02"), mentions(t, s, ".tmp")...); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
	r.Ended = noon
	check(t, s.Save(r))
	if _, ok := reopen(t, s).Unfinished(); ok {
		t.Error("a finished visit is offered for resuming")
	}
}

func TestDamageCostsOnlyWhatIsDamaged(t *testing.T) {
	s := open(t, t.TempDir())
	first, second, third := begin(t, s, 0, "A"), begin(t, s, 0, "B"), begin(t, s, 0, "C")
	check(t, os.WriteFile(s.private("state.json"), nil, 0o644), os.WriteFile(s.nicknamePath(first.ID), []byte("{"), 0o644),
		os.WriteFile(filepath.Join(s.visitDir(second.ID), "visit.json"), []byte("null"), 0o644),
		os.WriteFile(filepath.Join(s.visitDir(third.ID), "visit.json"), []byte(`{"version": 2}`), 0o644),
		os.Mkdir(s.derivatives("sub-0001 copy"), 0o755))
	s = reopen(t, s)
	records, err := s.List()
	if len(records) != 1 || err == nil || !strings.Contains(err.Error(), "is damaged") || !strings.Contains(err.Error(), "update Headstart") {
		t.Errorf("got %d visits and %v; want the first, one damaged and one too new", len(records), err)
	}
	if id := must(s.NewVisit(0)); id.Visitor != 4 {
		t.Errorf("the next visitor is %s", id)
	}
}

func TestLatestTakesTheNewestVisitors(t *testing.T) {
	s := open(t, t.TempDir())
	for _, name := range []string{"A", "B", "C"} {
		begin(t, s, 0, name)
	}
	if got := s.Latest(2); len(got) != 2 || got[0].Nickname != "C" || got[1].Nickname != "B" || len(s.Latest(9)) != 3 {
		t.Errorf("got %v, want C and B", got)
	}
}

func TestFullDiskIsAnnounced(t *testing.T) {
	s := open(t, t.TempDir())
	check(t, s.CheckSpace(1))
	if err := s.CheckSpace(1 << 60); err == nil || !strings.Contains(err.Error(), "nearly full") {
		t.Errorf("got %v", err)
	}
}

func TestScoreboardRanksOneDayAndOrigin(t *testing.T) {
	visit := func(name string, origin drivers.Origin, start time.Time, score int) Record {
		return Record{Nickname: name, Origin: origin, Started: start, Pong: []PongResult{{Score: 1}, {Score: score}}}
	}
	board := NewScoreboard([]Record{
		visit("later", drivers.Live, noon, 5), visit("best", drivers.Live, noon, 9), visit("earlier", drivers.Live, noon, 5),
		visit("simulator", drivers.Simulated, noon, 99), visit("yesterday", drivers.Live, noon.AddDate(0, 0, -1), 99),
	}, noon, drivers.Live)
	if want := []HighScore{{"best", 9}, {"earlier", 5}, {"later", 5}}; !slices.Equal(board.Pong, want) {
		t.Errorf("got %v, want %v", board.Pong, want)
	}
}

func BenchmarkListOfAThousandVisits(b *testing.B) {
	s, quality := open(b, b.TempDir()), model.Judge([][]int{{13, 3}, {4, 12}})
	rating := capcheck.Rating{Name: "FC5", Status: capcheck.Good, Amplitude: 1 / 0.07, Mains: 1 / 0.7, MainsHz: 50, Offset: 1e4 / 3}
	r := Record{Started: noon, Cap: slices.Repeat([]capcheck.Rating{rating}, 32), Calibration: &quality, Test: &quality,
		Curve: slices.Repeat([]model.Quality{quality}, 6), Kappa: slices.Repeat([]KappaAt{{1.125, 1 / 3.0}}, 32)}
	for range 1000 {
		r.ID = must(s.NewVisit(0))
		check(b, s.Save(r), s.SaveNickname(r.ID, "Zoë"))
	}
	for b.Loop() {
		if got := len(must(s.List())); got != 1000 {
			b.Fatalf("listed %d", got)
		}
	}
}
