package experiment

import (
	"io/fs"
	"log/slog"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"headstart/drivers"
	"headstart/drivers/amp"
	"headstart/drivers/recording"
	"headstart/experiment/offline"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/internal/realdata"
	"headstart/model"
)

func TestMain(m *testing.M) {
	slog.SetDefault(slog.New(slog.DiscardHandler))
	goleak.VerifyTestMain(m)
}

// must fails the test on an error: must(f())(t).
func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		check(tb, err)
		return value
	}
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func openStore(tb testing.TB) *store.Store {
	st := must(store.Open(tb.TempDir()))(tb)
	tb.Cleanup(func() { st.Close() })
	return st
}

func openStation(tb testing.TB, spec string, seed uint64) *Station {
	s := NewSteppedStation(must(amp.Open(tb.Context(), spec, amp.Options{Seed: seed, Fast: true}))(tb))
	tb.Cleanup(func() { s.Close() })
	return s
}

// fitted begins a visit and takes it past the cap check.
func fitted(tb testing.TB, s *Station, st *store.Store, protocolText string, stored bool) *Visit {
	guest := Guest{Consent: store.Consent{Stored: stored}, Protocol: must(protocol.Parse(protocolText))(tb), Nickname: "Zoë"}
	v := must(s.Begin(st, guest))(tb)
	tb.Cleanup(func() { _ = v.Suspend() })
	check(tb, v.AcceptCap(must(s.FitUnattended(tb.Context()))(tb)))
	return v
}

func calibrated(tb testing.TB, v *Visit) model.Quality {
	check(tb, v.await(tb.Context(), v.Train()))
	check(tb, v.Calibrate(tb.Context(), nil))
	return *v.Snapshot().Record.Calibration
}

const (
	quick      = `name = "quick"`
	shortWelch = "[train]\nsets = 4\nstop_early = false\n[calibrate]\ndecoder = 'welch-lda'\n[test]\nsets = 4"
)

func eventsOf(tb testing.TB, path, prefix string) []drivers.Event {
	reader := must(recording.Open(path, recording.Options{}))(tb)
	defer reader.Close()
	return slices.DeleteFunc(slices.Clone(reader.Events()), func(e drivers.Event) bool { return !strings.HasPrefix(e.Label, prefix) })
}

func TestAClearSignalIsReadInTheTest(t *testing.T) {
	st := openStore(t)
	v := fitted(t, openStation(t, "sim:strong", 1), st, quick, true)
	if q := calibrated(t, v); q.Verdict != model.Good {
		t.Errorf("calibration: %+v, want good", q)
	}
	check(t, v.await(t.Context(), v.Test(Cued)))
	record := must(v.Finish())(t)
	if record.Test.Accuracy < 0.8 || record.Test.Trials != 16 {
		t.Errorf("test: %+v, want at least 0.8 on 16 trials", record.Test)
	}
	if first, last := record.Kappa[0], record.Kappa[len(record.Kappa)-1]; first.Seconds != -1 || last.Seconds != 3 || last.Kappa < 0.5 {
		t.Errorf("kappa runs from %+v to %+v, want from -1 s to over 0.5 at 3 s", first, last)
	}
	if got := len(eventsOf(t, st.Recordings(record.ID)[0], "train/")); got != record.Calibration.Trials {
		t.Errorf("%d training trials are on disk, and %d were calibrated on", got, record.Calibration.Trials)
	}
	if _, unfinished := st.Unfinished(); unfinished {
		t.Error("a finished visit is offered for resuming")
	}
}

func TestNoSignalIsJudgedUnusable(t *testing.T) {
	st, unusable := openStore(t), 0
	for seed := range uint64(20) {
		v := fitted(t, openStation(t, "sim:none", seed), st, quick, false)
		if calibrated(t, v).Verdict == model.Unusable {
			unusable++
		}
		must(v.Finish())(t)
	}
	if unusable < 18 {
		t.Errorf("%d of 20 visitors without a signal were judged unusable, want at least 18", unusable)
	}
}

func TestLiveAndOfflineDecisionsAreTheSame(t *testing.T) {
	st, s := openStore(t), openStation(t, "sim:strong", 2)
	trainer := fitted(t, s, st, quick, true)
	calibrated(t, trainer)
	m := must(model.Load(st.ModelPath(must(trainer.Finish())(t).ID)))(t)

	// The second visit's classifier and recording start at the same sample.
	v := must(s.Begin(st, Guest{Consent: store.Consent{Stored: true}, Protocol: trainer.state.Plan, Returning: 1}))(t)
	first := s.now()
	brain, stop, err := s.listen(m, nil, first)
	check(t, err)
	var live []model.Decision
	for block := range 1500 {
		if block%300 == 200 {
			brain.Act(drivers.Action{Hand: drivers.Both, Duration: 3})
		}
		check(t, s.advance(t.Context()))
		for _, d := range brain.Poll().Decisions {
			d.Sample -= first
			live = append(live, d)
		}
	}
	stop()
	path := st.Recordings(must(v.Finish())(t).ID)[0]

	file, _, err := offline.Open(path, recording.Options{})
	check(t, err)
	stream := must(m.NewStream(file.Layout()))(t)
	var fromDisk []model.Decision
	check(t, file.Stream(func(samples []float64) error {
		fromDisk = stream.Push(fromDisk, samples)
		return nil
	}))
	if !slices.Equal(live, fromDisk) {
		t.Errorf("%d live decisions differ from the %d on the recording", len(live), len(fromDisk))
	}
	if triggers := eventsOf(t, path, triggerLabel); len(triggers) == 0 || !slices.ContainsFunc(live, func(d model.Decision) bool {
		return d.Trigger && d.Sample == triggers[0].Sample
	}) {
		t.Errorf("the recorded triggers %v are not at the samples of the live ones", triggers)
	}
}

func TestWithoutConsentNoEEGReachesTheDisk(t *testing.T) {
	st := openStore(t)
	v := fitted(t, openStation(t, "sim:strong", 1), st, shortWelch, false)
	calibrated(t, v)
	check(t, v.await(t.Context(), v.Test(Cued)))
	must(v.Finish())(t)
	var files []string
	check(t, filepath.WalkDir(st.Dir(), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && strings.Contains(path, "sub-0001") {
			files = append(files, entry.Name())
		}
		return err
	}))
	if want := []string{"ses-01.json", "visit.json"}; !slices.Equal(files, want) {
		t.Errorf("the visitor's files are %v, want only %v", files, want)
	}
}

func TestNothingOfTheLastVisitorWarmsTheNextDecoder(t *testing.T) {
	st, s := openStore(t), openStation(t, "sim", 1)
	must(fitted(t, s, st, quick, false).Finish())(t)
	seated := s.now()
	v := fitted(t, s, st, quick, true)
	brain, _, stop, err := v.Listen(protocol.PlayBucket)
	check(t, err)
	defer stop()
	if first := brain.Samples()[0].First; first < seated {
		t.Errorf("the game got signal from sample %d, before this visitor sat down at %d", first, seated)
	}
	if snap := v.Snapshot(); snap.HasModel || snap.Record.ID.Visitor != 2 {
		t.Errorf("the next visitor is %v, with a model: %t", snap.Record.ID, snap.HasModel)
	}
}

func TestAResumedVisitKeepsItsTrials(t *testing.T) {
	st := openStore(t)
	s := openStation(t, "sim:strong", 1)
	v := fitted(t, s, st, shortWelch, true)
	check(t, v.Train())
	for v.Snapshot().Trials < 8 {
		check(t, s.advance(t.Context()))
	}
	check(t, v.Suspend())

	record, ok := st.Unfinished()
	if !ok || record.Nickname != "Zoë" {
		t.Fatalf("the unfinished visit is %+v", record)
	}
	s = openStation(t, "sim:strong", 1)
	v = must(s.Resume(st, record))(t)
	check(t, v.AcceptCap(must(s.FitUnattended(t.Context()))(t)))
	if q := calibrated(t, v); q.Trials != 16 {
		t.Errorf("calibrated on %d trials, want 8 from before and 8 from after", q.Trials)
	}
	if runs := st.Recordings(must(v.Finish())(t).ID); len(runs) != 2 {
		t.Errorf("the visit has the runs %v, want two", runs)
	}
}

func TestBadElectrodesAreLeftOut(t *testing.T) {
	st, s := openStore(t), openStation(t, "sim:strong", 1)
	v := must(s.Begin(st, Guest{Consent: store.Consent{Stored: true}, Protocol: must(protocol.Parse(shortWelch))(t)}))(t)
	check(t, v.AcceptCap(must(s.CheckCap(t.Context(), 3))(t)))
	calibrated(t, v)
	record := must(v.Finish())(t)
	if len(record.LeftOut) != 3 {
		t.Fatalf("left out %v, want the simulator's three bad electrodes", record.LeftOut)
	}
	for _, name := range must(model.Load(st.ModelPath(record.ID)))(t).Channels() {
		if slices.Contains(record.LeftOut, name) {
			t.Errorf("the model reads the bad electrode %s", name)
		}
	}
}

func TestAReplaysOwnEventsDriveTheCues(t *testing.T) {
	var files []string
	for _, run := range []string{"03", "07", "11"} {
		files = append(files, realdata.Path(t, "physionet/S004/S004R"+run+".edf"))
	}
	st, s := openStore(t), openStation(t, "replay:"+strings.Join(files, ","), 0)
	v := fitted(t, s, st, shortWelch, true)
	check(t, v.Train())
	for v.Snapshot().Trials < 5 {
		check(t, s.advance(t.Context()))
	}
	v.Pause()
	check(t, s.wait(t.Context(), 11))
	v.Continue()
	check(t, v.await(t.Context(), nil))
	check(t, v.Calibrate(t.Context(), nil))
	check(t, v.await(t.Context(), v.Test(Cued)))
	record := must(v.Finish())(t)
	// Each run has 30 events, and the first of each part has no signal before it.
	if record.Calibration.Trials != 59 || record.Test.Trials != 29 || record.Test.Accuracy < 0.7 {
		t.Errorf("calibration %+v and test %+v, want 59 trials, and at least 0.7 on 29", record.Calibration, record.Test)
	}
	path := st.Recordings(record.ID)[0]
	theirs := eventsOf(t, path, "source/")
	for _, ours := range append(eventsOf(t, path, "train/"), eventsOf(t, path, "test/")...) {
		if !slices.ContainsFunc(theirs, func(e drivers.Event) bool {
			hand, _ := v.state.Plan.Replay.Hand(strings.TrimPrefix(e.Label, "source/"))
			return e.Sample == ours.Sample && strings.HasSuffix(ours.Label, "/"+string(hand))
		}) {
			t.Errorf("%+v matches no event of the recording", ours)
		}
	}
}

func TestAGameStartsAtTheProtocolsSensitivity(t *testing.T) {
	v := fitted(t, openStation(t, "sim", 1), openStore(t), "[pong]\nsensitivity = 0.3", false)
	check(t, v.UseModel("builtin:move"))
	brain, _, stop, err := v.Listen(protocol.PlayPong)
	check(t, err)
	defer stop()
	if got := brain.Poll().Sensitivity; got != 0.3 {
		t.Errorf("the game's switch is at %v", got)
	}
}
