package analyse

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/internal/realdata"
	"headstart/model"
)

func TestAnalysisRequestReadsWhatPeopleType(t *testing.T) {
	tr := assets.English.Printer()
	r := usualRequest("one folder\r\n\n two.edf ")
	r.runs, r.channels, r.to, r.gamma, r.otherDecoders = "3, 7 11", "c3; Cz.", "3,5", "0", "csp-svm"
	sources, plan, err := r.parse(tr)
	if err != nil || !slices.Equal(sources.Paths, []string{"one folder", "two.edf"}) || !slices.Equal(sources.Runs, []int{3, 7, 11}) {
		t.Fatalf("got %+v, %v", sources, err)
	}
	opts := plan.Options
	if opts.Window != (model.Window{From: 0.5, To: 3.5}) || *opts.Gamma != 0 ||
		!slices.Equal(opts.Channels, []string{"C3", "Cz"}) || !slices.Contains(plan.Decoders, "csp-svm") {
		t.Errorf("got %+v", plan)
	}
	for want, change := range map[string]func(*request){
		"not a number":  func(r *request) { r.from = "soon" },
		"must end":      func(r *request) { r.from = "4" },
		"Add a record":  func(r *request) { r.paths = " " },
		"Tick at least": func(r *request) { r.schemes = nil },
	} {
		r := usualRequest("folder")
		change(&r)
		if _, _, err := r.parse(tr); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAnalyseScreenKeepsItsOutcomeAcrossLanguages(t *testing.T) {
	r := usualRequest(realdata.Path(t, "formats/biosig/sample.gdf"))
	r.decoders = []string{"csp-lda", "wavelet-lda"}
	sources, plan, _ := r.parse(assets.English.Printer())
	outcome, err := r.run(t.Context(), assets.English.Printer(), sources, plan)
	if err != nil {
		t.Fatal(err)
	}
	win := ui.NewWindow(t.Context(), test.NewTempApp(t), assets.English)
	a := &Screen{win: win, request: r, outcome: outcome, viewing: true}
	win.Present(a.Page)
	win.Key(fyne.KeyReturn)
	win.Language, win.Tr = assets.Dutch, assets.Dutch.Printer()
	win.Present(a.Page)
	name := a.sheets()[a.sheet].name
	if !strings.Contains(name, "verschillen") || !strings.HasPrefix(win.Page.Hint, "links tegen rechts") || win.Notice != "" {
		t.Errorf("the screen shows %q under %q, with the notice %q", name, win.Page.Hint, win.Notice)
	}
}
