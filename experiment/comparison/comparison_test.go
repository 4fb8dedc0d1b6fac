package comparison

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"headstart/assets"
	"headstart/drivers"
	"headstart/drivers/recording"
	"headstart/experiment/offline"
	"headstart/internal/realdata"
	"headstart/model"
	"headstart/model/validation"
)

func TestNamesGiveSubjectSessionAndRun(t *testing.T) {
	usual, _ := newIdentifier("")
	for path, want := range map[string]identity{
		"d/sub-0007/ses-02/eeg/sub-0007_ses-02_task-headstart_run-03_eeg.vhdr": {"sub-0007", "ses-02", 3},
		"physionet/S004/S004R11.edf":    {"S004", "", 11},
		"train/subj10_series2_data.csv": {"subj10", "", 2},
		"graz/B0403T.gdf":               {"B04", "03T", -1},
		"graz/A01E.gdf":                 {"A01", "E", -1},
		"Subject 3/day2/run_4.bdf":      {"Subject 3", "day2", 4},
		"anna/first.edf":                {"anna", "", -1},
	} {
		if got, _ := usual(filepath.FromSlash(path)); got != want {
			t.Errorf("%s: got %v, want %v", path, got, want)
		}
	}
	own, _ := newIdentifier(`(?P<subject>[a-z]+)_(?P<session>\d+)\.edf`)
	if got, _ := own("x/anna_2.edf"); got != (identity{"anna", "2", -1}) {
		t.Errorf("got %v from a pattern", got)
	}
	_, unmatched := own("x/notes.edf")
	if _, groupless := newIdentifier(`[a-z]+`); unmatched == nil || groupless == nil {
		t.Errorf("got %v for another name, and %v for a pattern without groups", unmatched, groupless)
	}
}

// writeTiny makes a recording of two samples.
func writeTiny(t *testing.T, folder, name string) string {
	t.Helper()
	path := filepath.Join(folder, filepath.FromSlash(name))
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	w, err := recording.Create(path, drivers.Info{Rate: 250, Channels: []drivers.Channel{{Name: "C3", Kind: drivers.EEG, Unit: drivers.Microvolt}}})
	if err != nil || w.Write([]float64{1, 2}) != nil || w.Close() != nil {
		t.Fatal("cannot write a recording: ", err)
	}
	return path
}

func TestGatherSearchesADataFolder(t *testing.T) {
	folder := t.TempDir()
	rehearsal := writeTiny(t, folder, "sub-3/sub-3_task-simulated_run-01_eeg.vhdr")
	if data, err := Gather(t.Context(), Sources{Paths: []string{folder}}); err != nil || data.Origin != drivers.Simulated {
		t.Errorf("a folder of rehearsals gave %+v, %v", data, err)
	}
	last := writeTiny(t, folder, "sub-10/sub-10_task-headstart_run-01_eeg.vhdr")
	first := writeTiny(t, folder, "sub-9/sub-9_task-headstart_run-02_eeg.vhdr")
	writeTiny(t, folder, "derivatives/copy.vhdr")
	if err := os.WriteFile(filepath.Join(folder, "broken.edf"), []byte("0       junk"), 0o600); err != nil {
		t.Fatal(err)
	}
	data, err := Gather(t.Context(), Sources{Paths: []string{folder}, Tests: []string{last}})
	if err != nil || len(data.Runs) != 2 || data.Runs[0].Name() != first || data.Runs[0].Test || !data.Runs[1].Test || data.Origin != drivers.Live {
		t.Fatalf("got %+v, %v", data, err)
	}
	if warnings := strings.Join(data.Warnings, "\n"); !strings.Contains(warnings, "broken.edf") || !strings.Contains(warnings, "1 simulated") {
		t.Errorf("the warnings are %q", warnings)
	}
	for want, sources := range map[string]Sources{
		"given twice":      {Paths: []string{rehearsal}, Tests: []string{rehearsal}},
		"run numbers":      {Paths: []string{folder}, Runs: []int{7}},
		"holds no":         {Paths: []string{t.TempDir()}},
		"check the name":   {Paths: []string{filepath.Join(folder, "nothing")}},
		"some to train on": {Paths: []string{folder}, Tests: []string{folder}},
	} {
		if _, err := Gather(t.Context(), sources); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPeoplesNamesStayTextInEveryFormat(t *testing.T) {
	const name = "=cmd()<script>\x1b[2J"
	metrics := validation.Metrics{Trials: 10, Kappa: validation.Estimate{Value: -0.001}}
	score := validation.Score{
		Scheme: validation.KFold, Decoder: "a", Metrics: metrics, Subjects: []validation.SubjectScore{{Subject: name}, {Subject: "b"}},
	}
	o := &Outcome{data: &Data{Origin: drivers.Simulated}, Results: &validation.Results{
		Classes: []string{"rest", name}, Scores: []validation.Score{score}, Pairs: []validation.Pair{
			{Scheme: validation.KFold, First: "a", Second: "b", P: 0.25},
		},
	}}
	var text, table, data bytes.Buffer
	page, err := o.Report(assets.Dutch, name)
	if err != nil || o.WriteText(&text) != nil || o.WriteCSV(&table) != nil || o.WriteJSON(&data) != nil {
		t.Fatal("cannot write the results: ", err)
	}
	if bytes.Contains(page, []byte("<script")) || !bytes.Contains(page, []byte("gesimuleerde")) {
		t.Error("the page holds a script, or hides that the data is simulated")
	}
	if strings.Contains(text.String(), "\x1b") || strings.Contains(text.String(), "-0.00") || !strings.Contains(text.String(), "simulated") {
		t.Errorf("the text is %q", text.String())
	}
	rows, err := csv.NewReader(&table).ReadAll()
	if err != nil || rows[2][slices.Index(rows[0], "subject")] != "'"+name || rows[4][slices.Index(rows[0], "p")] != "0.25" {
		t.Errorf("the CSV is %q, %v", rows, err)
	}
	var back validation.Results
	if err := json.Unmarshal(data.Bytes(), &back); err != nil || back.Scores[0].Subjects[0].Subject != name {
		t.Errorf("the JSON gave %+v, %v", back, err)
	}
	if files, err := o.Files(assets.Dutch, time.Now()); err != nil || len(files) != 3 || !json.Valid(files[2].Content) {
		t.Errorf("got %d files, %v", len(files), err)
	}
}

func compareSides(t *testing.T, sources Sources, plan validation.Plan, forReport bool) *Outcome {
	t.Helper()
	data, err := Gather(t.Context(), sources)
	if err != nil {
		t.Fatal(err)
	}
	plan.Options.Classes = offline.TaskClasses("side")
	outcome, err := Run(t.Context(), data, plan, forReport)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func TestCSPOnTheGrazSample(t *testing.T) {
	sources := Sources{Paths: []string{realdata.Path(t, "formats/biosig/sample.gdf")}}
	outcome := compareSides(t, sources, validation.Plan{Decoders: []string{"csp-lda", "fbcsp"}}, true)
	for _, score := range outcome.Scores {
		if score.Kappa.Value < 0.8 || score.Trials != 40 {
			t.Errorf("%s: kappa %.2f on %d trials", score.Decoder, score.Kappa.Value, score.Trials)
		}
	}
	page, err := outcome.Report(assets.English, "")
	for _, figure := range []string{
		"ROC curves", "confusion matrix", "Kappa through", "Brain rhythms", "Spectrogram",
		"CSP pattern", "feature correlation", "LDA projection", "PCA of", "t-SNE of",
	} {
		if err != nil || !bytes.Contains(page, []byte(figure)) {
			t.Errorf("the report has no %q: %v", figure, err)
		}
	}
}

func TestPongReportsComparisonOnPhysioNet(t *testing.T) {
	outcome := compareSides(t, Sources{Paths: []string{realdata.Path(t, "physionet")}, Runs: []int{3, 7, 11}}, validation.Plan{
		Decoders: []string{"welch-lda", "welch-qda"}, Schemes: []validation.Scheme{validation.KFold, validation.LeaveSubject},
		Options: model.Options{Channels: strings.Split("FC3,FC1,FCz,FC2,FC4,C3,C1,Cz,C2,C4,CP3,CP1,CPz,CP2,CP4", ",")},
	}, false)
	for _, scheme := range outcome.Schemes() {
		lda, qda := outcome.scoresOf(scheme)[0], outcome.scoresOf(scheme)[1]
		if lda.Trials != 630 || lda.ROCArea.Low <= 0.5 || lda.BalancedAccuracy.Value <= qda.BalancedAccuracy.Value {
			t.Errorf("%s: LDA should beat chance and QDA, as in the report: %+v and %+v", scheme, lda.Metrics, qda.Metrics)
		}
	}
}
