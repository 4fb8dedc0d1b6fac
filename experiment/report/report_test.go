package report

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"image/png"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/capcheck"
	"headstart/experiment/robot"
	"headstart/experiment/store"
	"headstart/model"
)

var english = assets.English.Printer()

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func judged(hits, trials int) *model.Quality {
	quality := model.Judge([][]int{{hits, trials - hits}, {trials - hits, hits}})
	return &quality
}

func pongVisit() store.Record {
	start := time.Date(2026, 8, 21, 23, 50, 0, 0, time.FixedZone("", 2*3600))
	return store.Record{
		ID: store.ID{Visitor: 7, Session: 1}, Origin: drivers.Live, Started: start, Ended: start.Add(time.Hour),
		Consent: store.Consent{Stored: true, At: start}, Samples: 1000, Lost: 5,
		Stages:  []store.Stage{{Step: store.Train, Seconds: 60}, {Step: store.Play, Seconds: 45}, {Step: store.Train, Seconds: 30}},
		Cap:     []capcheck.Rating{{Name: "C3", Status: capcheck.Good}, {Name: "C4", Status: capcheck.Bad, Fault: capcheck.Flat}},
		LeftOut: []string{"C4"}, Classes: []string{"rest", "move"}, Calibration: judged(18, 20),
		Pong: []store.PongResult{{Score: 120}, {Score: 80}},
	}
}

func bucketVisit() store.Record {
	record := pongVisit()
	record.Calibration, record.Pong = nil, nil
	waves := &robot.Waves{Presses: 20, Seconds: []float64{-2, 0, 1}, ReadinessChannel: "Cz", Readiness: []float64{0, -8, 1}}
	record.Bucket = []store.BucketResult{{
		Score: 40, Finished: true, Robot: &robot.Result{Presses: 20, P: 0.4, Waves: waves},
		Blocks: []store.BucketBlock{{Name: "test", Answers: &store.BucketAnswers{Fun: 4, HardToWin: 2, RobotAccurate: 5}}},
	}}
	return record
}

func cardText(visit Visit) string {
	var lines []string
	for _, line := range NewCard(visit).lines {
		lines = append(lines, line.text)
	}
	return strings.Join(lines, "\n")
}

// column reads one column of a day's table.
func column(t *testing.T, day Day, name string) []string {
	t.Helper()
	rows := must(csv.NewReader(bytes.NewReader(day.csv())).ReadAll())
	index := slices.Index(rows[0], name)
	if index < 0 {
		t.Fatalf("no column %s in %v", name, rows[0])
	}
	var cells []string
	for _, row := range rows[1:] {
		cells = append(cells, row[index])
	}
	return cells
}

func TestSentenceClaimsOnlyWhatWasMeasured(t *testing.T) {
	tests := []struct {
		want   string
		change func(*store.Record)
	}{
		{"guessed 36 of your 40 right. Guessing gets about 20. The computer reads movement", func(*store.Record) {}},
		{"guessed 30 of your 40", func(r *store.Record) { r.Test = judged(15, 20) }},
		{"6 of your 10 right. Guessing gets about 5. So that could be luck", func(r *store.Record) { r.Test = judged(3, 5) }},
		{"says nothing about your brain", func(r *store.Record) { r.Calibration = judged(11, 20) }},
		{"guessed 20 of your 40", func(r *store.Record) { r.Calibration = new(model.Judge([][]int{{30, 0}, {10, 0}})) }},
		{"was not measured", func(r *store.Record) { r.Calibration = nil }},
		{"your brain, not luck", func(r *store.Record) { r.Calibration, r.Pong[1] = nil, store.PongResult{Replays: 99, ReadsBrain: true} }},
		{"Pong could have been luck", func(r *store.Record) {
			r.Pong = []store.PongResult{{Score: 900, Replays: 99, ReadsBrain: true}, {Replays: 99}}
		}},
		{"No brain was read", func(r *store.Record) { r.Origin = drivers.Simulated }},
		{"simulator. The computer's guesses could be luck", func(r *store.Record) { r.Origin, r.Test = drivers.Simulated, judged(3, 5) }},
		{"older recording", func(r *store.Record) { r.Origin = drivers.Replayed }},
		{"did not read your brain", func(r *store.Record) { *r = bucketVisit() }},
	}
	for _, test := range tests {
		record := pongVisit()
		test.change(&record)
		if got := Sentence(english, record); !strings.Contains(got, test.want) {
			t.Errorf("%q lacks %q", got, test.want)
		}
	}
}

func TestNicknamesStayHarmlessText(t *testing.T) {
	long := strings.Repeat("W", 500)
	for _, test := range []struct{ nickname, onCard, inTable string }{
		{"=1+1", "=1+1", "'=1+1"},
		{"\t@x;-2", "@x;-2", "'@x;'-2"},
		{"<b>x", "<b>x", "<b>x"},
		{"../x", "../x", "../x"},
		{"Zoe\u0308", "Zoë", "Zoë"},
		{"a\nb\u202e\xff🎉", "a b", "a b🎉"},
		{"\U00031350", "Visitor 7", "\U00031350"}, // a letter that hardly any font has
		{long, long[:31] + "…", long},
	} {
		record := pongVisit()
		record.Nickname = test.nickname
		day := Days([]store.Record{record})[0]
		if got := column(t, day, "nickname")[0]; got != test.inTable {
			t.Errorf("%q is %q in the table, want %q", test.nickname, got, test.inTable)
		}
		if got := cardText(Visit{Record: record}); !strings.Contains(got, test.onCard) {
			t.Errorf("%q: the card lacks %q:\n%s", test.nickname, test.onCard, got)
		}
		for _, file := range append(must(DayFiles(assets.Dutch, day))[:1], must(VisitFile(assets.English, Visit{Record: record}))) {
			if bytes.Contains(file.Content, []byte("<b>")) {
				t.Errorf("%q became markup in %s", test.nickname, file.Name)
			}
		}
	}
}

func TestCardFilesKeepAWideNameInsideTheMargin(t *testing.T) {
	record := bucketVisit()
	record.Nickname = "../🎉" + strings.Repeat("W", 500)
	files := must(CardFiles(Visit{Record: record}))
	if files[0].Name != "sub-0007_ses-01_card.png" || !bytes.HasPrefix(files[1].Content, []byte("%PDF-")) {
		t.Fatalf("got %s, and a second file that starts %.8q", files[0].Name, files[1].Content)
	}
	picture := must(png.Decode(bytes.NewReader(files[0].Content)))
	for y := 150; y < wavesTop; y++ {
		if picture.At(cardWidth-cardMargin/2, y) != picture.At(0, y) {
			t.Fatalf("ink in the margin at height %d", y)
		}
	}
}

func TestWhatIsNotLiveSaysSoEverywhere(t *testing.T) {
	record := pongVisit()
	record.Origin, record.Language = drivers.Simulated, assets.Dutch
	if got := cardText(Visit{Record: record}); !strings.Contains(got, "GESIMULEERD") {
		t.Errorf("the Dutch card has no badge:\n%s", got)
	}
	if got := visitPage(assets.English, Visit{Record: record}).Badge; got != "Simulated EEG" {
		t.Errorf("the report's badge is %q", got)
	}
	live := pongVisit()
	live.Calibration = judged(12, 20)
	page := Days([]store.Record{record, live})[0].page(assets.English)
	if got := page.Sections[0].Facts[2].Value; page.Badge == "" || got != "60\u00a0%" {
		t.Errorf("with badge %q, live visitors scored %s; want a badge, and 60 %% without the simulator", page.Badge, got)
	}
}

func TestTableHoldsTheDaysFigures(t *testing.T) {
	afterMidnight := pongVisit()
	afterMidnight.Started = afterMidnight.Started.Add(20 * time.Minute)
	days := Days([]store.Record{afterMidnight, pongVisit(), bucketVisit()})
	if len(days) != 2 || days[0].Date != "2026-08-21" {
		t.Fatalf("got %d days from %s, want 2 by the booth's clock", len(days), days[0].Date)
	}
	for _, test := range [][]string{
		{"calibration_accuracy", "0.900", ""},
		{"pong_best_score", "120", ""},
		{"after_test_fun", "", "4"},
		{"bucket_reads_brain", "", "false"},
		{"minutes_train", "1.500", "1.500"},
		{"electrodes_bad", "1", "1"},
		{"lost_samples", "5", "5"},
	} {
		if got := column(t, days[0], test[0]); !slices.Equal(got, test[1:]) {
			t.Errorf("%s: got %q, want %q", test[0], got, test[1:])
		}
	}
}

func TestFilesOfADecliningVisitorShowNoEEG(t *testing.T) {
	for _, stored := range []bool{true, false} {
		visit := Visit{Record: bucketVisit(), Trace: Trace{rate: 2, channels: []string{"C3"}, values: [][]float64{{1, -1, 1}}}}
		visit.Consent.Stored = stored
		if got := bytes.Contains(must(VisitFile(assets.English, visit)).Content, []byte("Slow wave at Cz")); got != stored {
			t.Errorf("stored %v: waves in the report: %v", stored, got)
		}
		bare := must(CardFiles(Visit{Record: visit.WithoutEEG()}))
		if same := bytes.Equal(must(CardFiles(visit))[0].Content, bare[0].Content); same == stored {
			t.Errorf("stored %v: the card is the one without EEG: %v", stored, same)
		}
	}
}

// storedVisit has 30 s of silence, but for a 10 Hz burst at C3 during its one movement trial.
func storedVisit(t *testing.T) (*store.Store, store.Record) {
	t.Helper()
	data, record := must(store.Open(t.TempDir())), pongVisit()
	t.Cleanup(func() { _ = data.Close() })
	record.ID = must(data.NewVisit(0))
	info := drivers.Info{Origin: drivers.Live, Rate: 100}
	for _, name := range []string{"C4", "Cz", "C3"} {
		info.Channels = append(info.Channels, drivers.Channel{Name: name, Kind: drivers.EEG, Unit: drivers.Microvolt})
	}
	samples := make([]float64, 3*3000)
	for i := 2000; i < 2300; i++ {
		samples[3*i+2] = 20 * math.Sin(2*math.Pi*float64(i)/10)
	}
	run := must(data.NewRun(record.ID, info, nil))
	for _, err := range []error{
		run.Write(samples), run.Mark(drivers.Event{Sample: 800, Duration: 300, Label: "train/neither"}),
		run.Mark(drivers.Event{Sample: 2000, Duration: 300, Label: "train/right"}), run.Close(),
		data.Save(record), data.SaveNickname(record.ID, "Secret"),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	return data, record
}

func TestTraceShowsTheMovementWhereItIsMarked(t *testing.T) {
	trace := must(Load(storedVisit(t))).Trace
	if !slices.Equal(trace.channels, []string{"C3", "Cz"}) {
		t.Fatalf("got channels %v, want those in use, from the left", trace.channels)
	}
	from, to := int(trace.cueFrom*100), int(trace.cueTo*100)
	if before, during := slices.Max(trace.values[0][:from]), slices.Max(trace.values[0][from+100:to]); before > 0.1 || math.Abs(during-20) > 2 {
		t.Errorf("%.1f µV before the cue and %.1f µV during it, want 0 and 20", before, during)
	}
}

func TestDamagedRecordingCostsOnlyTheTrace(t *testing.T) {
	data, record := storedVisit(t)
	if err := os.WriteFile(data.Recordings(record.ID)[0], []byte("?"), 0o644); err != nil {
		t.Fatal(err)
	}
	visit, err := Load(data, record)
	if text := cardText(visit); err == nil || !strings.Contains(text, "120") || !strings.Contains(text, "no recording") {
		t.Errorf("got %v and a card with:\n%s", err, text)
	}
}

func TestArchiveHasTheSignalButNoNickname(t *testing.T) {
	data, record := storedVisit(t)
	content := must(Archive(data, record.ID)).Content
	var names []string
	for _, entry := range must(zip.NewReader(bytes.NewReader(content), int64(len(content)))).File {
		names = append(names, entry.Name)
	}
	if all := strings.Join(names, " "); !strings.Contains(all, "_eeg.eeg") ||
		!strings.Contains(all, "visit.json") || strings.Contains(all, ".headstart") {
		t.Errorf("the archive holds %s", all)
	}
}
