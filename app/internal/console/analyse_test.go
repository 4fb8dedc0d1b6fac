package console

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"

	"headstart/assets"
	"headstart/experiment/store"
	"headstart/internal/realdata"
	"headstart/model"
)

func TestAnalysisRequestReadsWhatPeopleType(t *testing.T) {
	tr := assets.English.Printer()
	r := usualAnalysis("one folder\r\n\n two.edf ")
	r.runs, r.channels, r.to, r.gamma, r.otherDecoders = "3, 7 11", "c3; Cz.", "3,5", "0", "csp-svm"
	sources, plan, err := r.parse(tr)
	if err != nil || !slices.Equal(sources.Paths, []string{"one folder", "two.edf"}) || !slices.Equal(sources.Runs, []int{3, 7, 11}) {
		t.Fatalf("got %+v, %v", sources, err)
	}
	opts := plan.Options
	if opts.Window != (model.Window{From: 0.5, To: 3.5}) || *opts.Gamma != 0 || !slices.Equal(opts.Channels, []string{"C3", "Cz"}) || !slices.Contains(plan.Decoders, "csp-svm") {
		t.Errorf("got %+v", plan)
	}
	for want, change := range map[string]func(*analysisRequest){
		"not a number":  func(r *analysisRequest) { r.from = "soon" },
		"must end":      func(r *analysisRequest) { r.from = "4" },
		"Add a record":  func(r *analysisRequest) { r.paths = " " },
		"Tick at least": func(r *analysisRequest) { r.schemes = nil },
	} {
		r := usualAnalysis("folder")
		change(&r)
		if _, _, err := r.parse(tr); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAnalyseScreenKeepsItsOutcomeAcrossLanguages(t *testing.T) {
	r := usualAnalysis(realdata.Path(t, "formats/biosig/sample.gdf"))
	r.decoders = []string{"csp-lda", "wavelet-lda"}
	sources, plan, _ := r.parse(assets.English.Printer())
	outcome, err := r.run(t.Context(), assets.English.Printer(), sources, plan)
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	data, err := store.Open(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer data.Close()
	c := newConsole(t.Context(), test.NewTempApp(t), Options{Data: data, Language: assets.English})
	c.analysis = &analysis{c: c, request: r, outcome: outcome, viewing: true}
	c.show(analyseScreen)
	c.takePrimary()
	c.setLanguage(assets.Dutch)
	if name := c.analysis.sheets()[c.analysis.sheet].name; !strings.Contains(name, "verschillen") || !strings.HasPrefix(c.page.hint, "links tegen rechts") || c.notice != "" {
		t.Errorf("the screen shows %q under %q, with the notice %q", name, c.page.hint, c.notice)
	}
}
