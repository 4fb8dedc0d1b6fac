package comparison

import (
	"slices"
	"strings"

	"headstart/assets"
	"headstart/experiment/figures"
	"headstart/model"
	"headstart/model/validation"
)

// A chart has so many kinds of line, and a bar chart room for so many rows.
const mostLines, mostBars = 7, 16

// Report lays the outcome out as a web page. The command, if any, is the one that repeats it.
func (o *Outcome) Report(language assets.Language, command string) ([]byte, error) {
	tr := language.Printer()
	page := figures.Page{Language: language, Title: tr.Sprintf("Decoders compared"), Subtitle: o.Question(language), Badge: o.Caveat(language)}
	for _, scheme := range o.Schemes() {
		tables := o.tables(language, scheme)
		page.Sections = append(page.Sections, figures.Section{
			Title:  SchemeName(language, scheme),
			Tables: slices.DeleteFunc(tables, func(t figures.Table) bool { return len(t.Rows) == 0 }),
			Notes:  []string{o.Legend(language)},
		}, figures.Section{Figures: o.SchemeFigures(language, scheme)})
	}
	if o.portrait != nil {
		page.Sections = append(page.Sections, figures.Section{
			Title:   tr.Sprintf("The trials themselves"),
			Text:    []string{tr.Sprintf("These figures describe the recordings, with their true labels. No score above depends on them.")},
			Figures: o.TrialFigures(language),
		})
	}
	page.Sections = append(page.Sections, figures.Section{
		Title: tr.Sprintf("How this was made"), Tables: []figures.Table{o.recordingTable(language)}, Code: command,
		Notes: append(o.Remarks(), tr.Sprintf("Seed: %d.", o.Seed)),
	})
	return page.HTML()
}

// SchemeFigures draws the results of one validation, starting with a bar for each decoder.
func (o *Outcome) SchemeFigures(language assets.Language, scheme validation.Scheme) []figures.Figure {
	return slices.Concat(o.rankings(language, scheme), o.rocCurves(language, scheme), o.kappaCurves(language, scheme),
		o.confusions(language, scheme), o.subjectBars(language, scheme))
}

// bars draws the headline metric, for as many rows as there are.
func (o *Outcome) bars(language assets.Language, title string, names []string, all []validation.Metrics) (drawn []figures.Figure) {
	tr := language.Printer()
	m := o.headline(tr)
	rows := make([]figures.Bar, len(all))
	for i, metrics := range all {
		e := m.of(metrics)
		rows[i] = figures.Bar{Name: names[i], Value: e.Value, Low: e.Low, High: e.High, Text: m.value(tr, e.Value)}
	}
	guides := []figures.Guide{{Label: tr.Sprintf("chance"), At: m.of(all[0]).Chance}, {Label: tr.Sprintf("perfect"), At: 1}}
	for part := range evenChunks(rows, mostBars) {
		drawn = append(drawn, figures.Bars(language, title+": "+m.name, part, guides...))
	}
	return drawn
}

// evenChunks cuts items into the fewest parts of at most so many, all about as long.
func evenChunks[T any](items []T, most int) func(yield func([]T) bool) {
	parts := max((len(items)+most-1)/most, 1)
	return slices.Chunk(items, max((len(items)+parts-1)/parts, 1))
}

func (o *Outcome) rankings(language assets.Language, scheme validation.Scheme) []figures.Figure {
	var names []string
	var all []validation.Metrics
	for _, score := range o.overall(scheme) {
		names = append(names, score.Decoder)
		all = append(all, score.Metrics)
	}
	return o.bars(language, SchemeName(language, scheme), names, all)
}

func (o *Outcome) subjectBars(language assets.Language, scheme validation.Scheme) (drawn []figures.Figure) {
	for _, score := range o.overall(scheme) {
		var names []string
		var all []validation.Metrics
		for _, subject := range score.Subjects {
			names = append(names, subject.Subject)
			all = append(all, subject.Metrics)
		}
		if len(all) > 1 {
			drawn = append(drawn, o.bars(language, score.Decoder, names, all)...)
		}
	}
	return drawn
}

// rocCurves sets the decoders side by side, or with events each decoder's detectors.
func (o *Outcome) rocCurves(language assets.Language, scheme validation.Scheme) (drawn []figures.Figure) {
	tr := language.Printer()
	add := func(title string, scores []validation.Score, name func(validation.Score) string) {
		for part := range evenChunks(scores, mostLines-1) {
			chart := figures.Chart{Title: title, XLabel: tr.Sprintf("false-positive rate"), YLabel: tr.Sprintf("true-positive rate"), YMax: 1}
			for _, score := range part {
				chart.Series = append(chart.Series, figures.Series{Name: name(score), X: score.ROC.X, Y: score.ROC.Y})
			}
			chart.Series = append(chart.Series, figures.Series{Name: tr.Sprintf("chance"), X: []float64{0, 1}, Y: []float64{0, 1}})
			drawn = append(drawn, figures.Lines(language, chart))
		}
	}
	if len(o.Events) == 0 {
		add(tr.Sprintf("ROC curves"), o.scoresOf(scheme), func(s validation.Score) string { return s.Decoder })
		return drawn
	}
	for scores := range slices.Chunk(o.scoresOf(scheme), len(o.Events)+1) {
		add(scores[0].Decoder+": "+tr.Sprintf("ROC curves"), scores[1:], func(s validation.Score) string { return s.Event })
	}
	return drawn
}

func (o *Outcome) kappaCurves(language assets.Language, scheme validation.Scheme) (drawn []figures.Figure) {
	tr := language.Printer()
	timed := slices.DeleteFunc(o.scoresOf(scheme), func(s validation.Score) bool { return len(s.KappaOverTime.X) == 0 })
	for part := range evenChunks(timed, mostLines) {
		chart := figures.Chart{
			Title: tr.Sprintf("Kappa through the trial"), XLabel: tr.Sprintf("end of the window (s after the cue)"), YLabel: tr.Sprintf("kappa"),
			Guides: []figures.Guide{{Label: tr.Sprintf("chance")}, {Label: tr.Sprintf("trained here"), At: o.Window.To, Vertical: true}},
		}
		for _, score := range part {
			chart.Series = append(chart.Series, figures.Series{Name: score.Decoder, X: score.KappaOverTime.X, Y: score.KappaOverTime.Y})
		}
		figure := figures.Lines(language, chart)
		figure.Caption = tr.Sprintf("The same decoders on earlier and later windows of the test trials. " +
			"Before the cue, anything but zero comes from chance, a warning or the order of the trials.")
		drawn = append(drawn, figure)
	}
	return drawn
}

func (o *Outcome) confusions(language assets.Language, scheme validation.Scheme) (drawn []figures.Figure) {
	tr := language.Printer()
	for _, score := range o.scoresOf(scheme) {
		if score.Confusion == nil {
			continue
		}
		classes := o.Classes
		if score.Event != "" {
			classes = []string{tr.Sprintf("no event"), score.Event}
		}
		figure := figures.Confusion(language, classes, model.Quality{Confusion: score.Confusion})
		figure.Title, figure.Caption = tr.Sprintf("%s: confusion matrix", score.Decoder), ""
		drawn = append(drawn, figure)
	}
	return drawn
}

func (o *Outcome) recordingTable(language assets.Language) figures.Table {
	tr := language.Printer()
	table := figures.Table{Head: []string{tr.Sprintf("subject"), tr.Sprintf("session"), tr.Sprintf("recordings")}}
	for _, run := range o.data.Runs {
		name := run.Name()[strings.LastIndexAny(run.Name(), `/\`)+1:]
		if run.Test {
			name = tr.Sprintf("%s (test)", name)
		}
		if at := slices.IndexFunc(table.Rows, func(row []string) bool { return row[0] == run.Subject && row[1] == run.Session }); at >= 0 {
			table.Rows[at][2] += ", " + name
		} else {
			table.Rows = append(table.Rows, []string{run.Subject, run.Session, name})
		}
	}
	return table
}
