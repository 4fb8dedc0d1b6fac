package report

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/experiment/capcheck"
	"headstart/experiment/figures"
	"headstart/experiment/store"
	"headstart/internal/stats"
	"headstart/model"
)

// visitPage is the experimenter's report of one visit.
func visitPage(language assets.Language, visit Visit) figures.Page {
	tr := language.Printer()
	page := figures.Page{
		Language: language,
		Title:    Name(tr, visit.Record),
		Subtitle: visit.ID.String() + " · " + visit.Started.Format(dayLayout+" "+timeLayout) + " · " + Outcome(tr, visit.Record),
		Badge:    Caveat(tr, visit.Origin),
		Footer:   "Headstart " + assets.Version,
	}
	summary := figures.Section{Text: []string{Sentence(tr, visit.Record)}, Facts: DetailedScores(tr, visit.Record)}
	if visit.Consent.Stored {
		summary.Facts = append(summary.Facts, signalFacts(tr, visit.Record)...)
		page.Sections = []figures.Section{summary, capSection(tr, visit.Record)}
	} else {
		summary.Notes = []string{tr.Sprintf("This visitor declined storage, so only their scores were kept.")}
		page.Sections = []figures.Section{summary}
	}
	if len(visit.Bucket) == 0 || measured(visit.Calibration) || measured(visit.Test) {
		page.Sections = append(page.Sections, decoderSection(language, visit))
	}
	if len(visit.Pong) > 0 {
		page.Sections = append(page.Sections, pongSection(tr, visit.Pong))
	}
	for _, game := range visit.Bucket {
		page.Sections = append(page.Sections, bucketSection(language, game))
	}
	recording := figures.Section{Title: tr.Sprintf("Time and recording"), Tables: []figures.Table{recordingTable(tr, visit.Record)}}
	if len(visit.Stages) > 0 {
		recording.Figures = []figures.Figure{phaseFigure(language, tr.Sprintf("Minutes per phase"), []store.Record{visit.Record})}
	}
	page.Sections = append(page.Sections, recording)
	return page
}

func signalFacts(tr *message.Printer, record store.Record) []figures.Fact {
	return []figures.Fact{
		{Label: tr.Sprintf("Good electrodes"), Value: goodElectrodes(record), Detail: tr.Sprintf("%d left out", len(record.LeftOut))},
		{Label: tr.Sprintf("Lost samples"), Value: lostPercent(tr, lostShare(record)),
			Detail: tr.Sprintf("%d of %d", record.Lost, record.Samples)},
	}
}

func goodElectrodes(record store.Record) string {
	if len(record.Cap) == 0 {
		return none
	}
	return strconv.Itoa(len(capcheck.WithStatus(record.Cap, capcheck.Good))) + "/" + strconv.Itoa(len(record.Cap))
}

func lostPercent(tr *message.Printer, share float64) string {
	return tr.Sprintf("%.2f\u00a0%%", 100*share)
}

func capSection(tr *message.Printer, record store.Record) figures.Section {
	section := figures.Section{Title: tr.Sprintf("Cap quality")}
	if len(record.Cap) == 0 {
		section.Text = []string{tr.Sprintf("The visit ended before the cap was checked.")}
		return section
	}
	count := func(status capcheck.Status) int { return len(capcheck.WithStatus(record.Cap, status)) }
	section.Text = []string{tr.Sprintf("When the operator went on: %d good, %d fair, %d bad.",
		count(capcheck.Good), count(capcheck.Fair), count(capcheck.Bad))}
	table := figures.Table{Head: []string{tr.Sprintf("Electrode"), tr.Sprintf("Contact"), tr.Sprintf("Reason"), tr.Sprintf("Left out")}}
	for _, rating := range capcheck.ToMend(record.Cap) {
		status := tr.Sprintf("fair")
		if rating.Status == capcheck.Bad {
			status = tr.Sprintf("bad")
		}
		table.Rows = append(table.Rows, []string{rating.Name, status, rating.Reason(tr), yesNo(tr, slices.Contains(record.LeftOut, rating.Name))})
	}
	if len(table.Rows) > 0 {
		section.Tables = []figures.Table{table}
	}
	if good := capcheck.WithStatus(record.Cap, capcheck.Good); len(good) > 0 {
		section.Notes = []string{tr.Sprintf("Good: %s.", strings.Join(good, ", "))}
	}
	return section
}

func decoderSection(language assets.Language, visit Visit) figures.Section {
	tr := language.Printer()
	section := figures.Section{Title: tr.Sprintf("Accuracy")}
	table := figures.Table{Head: []string{"", tr.Sprintf("Verdict"), tr.Sprintf("Accuracy"),
		tr.Sprintf("95 %% interval"), tr.Sprintf("Chance"), tr.Sprintf("Trials")}}
	add := func(title string, q *model.Quality) {
		if !measured(q) {
			return
		}
		table.Rows = append(table.Rows, []string{title, verdictName(tr, q.Verdict), percent(tr, q.Accuracy),
			percent(tr, q.Low) + " – " + percent(tr, q.High), percent(tr, q.Chance), strconv.Itoa(q.Trials)})
		if q.Confusion != nil {
			figure := figures.Confusion(language, visit.Classes, *q)
			figure.Title = title
			section.Figures = append(section.Figures, figure)
		}
	}
	add(tr.Sprintf("Calibration, cross-validated"), visit.Calibration)
	add(tr.Sprintf("Test, on new trials"), visit.Test)
	if len(table.Rows) == 0 {
		section.Text = []string{tr.Sprintf("This visit had no cued trials to measure accuracy on.")}
		return section
	}
	section.Tables = []figures.Table{table}
	section.Notes = []string{accuracyNote(tr)}
	if stop := visit.EarlyStop; stop != nil && stop.Bias > 0 && measured(visit.Calibration) {
		section.Notes = append(section.Notes,
			tr.Sprintf("Training stopped early, on a good run. The calibration's accuracy is lowered by the luck to be expected in that."))
	}
	if len(visit.Spectra.Channels) > 0 {
		section.Figures = append(section.Figures, figures.Spectra(language, visit.Spectra), figures.Difference(language, visit.Spectra))
	}
	if len(visit.Curve) > 1 {
		section.Figures = append(section.Figures, figures.LearningCurve(language, visit.Curve))
	}
	if len(visit.Kappa) > 1 {
		section.Figures = append(section.Figures, kappaFigure(language, visit.Kappa))
	}
	return section
}

func accuracyNote(tr *message.Printer) string {
	return tr.Sprintf("Accuracy is balanced over the classes. A decoder is unusable unless it lies 2.25 standard errors above chance.")
}

func kappaFigure(language assets.Language, curve []store.KappaAt) figures.Figure {
	tr := language.Printer()
	var series figures.Series
	for _, point := range curve {
		series.X, series.Y = append(series.X, point.Seconds), append(series.Y, point.Kappa)
	}
	return figures.Lines(language, figures.Chart{
		Title: tr.Sprintf("Kappa through a test trial"), XLabel: tr.Sprintf("seconds after the cue"), YLabel: "kappa",
		Series: []figures.Series{series}, Guides: []figures.Guide{{Label: tr.Sprintf("chance")}}, YMin: -0.2, YMax: 1,
	})
}

// phaseFigure shows the median time of each step, over the visits that had it.
func phaseFigure(language assets.Language, title string, records []store.Record) figures.Figure {
	tr := language.Printer()
	var bars []figures.Bar
	for _, step := range timedSteps {
		var times []float64
		for _, record := range records {
			if spent := seconds(record, step); spent > 0 {
				times = append(times, spent)
			}
		}
		if len(times) > 0 {
			bars = append(bars, figures.Bar{Name: stepName(tr, step), Value: stats.Median(times), Text: minutes(tr, stats.Median(times))})
		}
	}
	return figures.Bars(language, title, bars)
}

func recordingTable(tr *message.Printer, record store.Record) figures.Table {
	source := none
	if record.Source != "" {
		source = tr.Sprintf("%s, %.0f Hz", record.Source, record.Rate)
	}
	return figures.Table{Rows: slices.DeleteFunc([][]string{
		{tr.Sprintf("Length of the visit"), length(tr, record)},
		{tr.Sprintf("Source"), source},
		{tr.Sprintf("Protocol"), record.Protocol},
		{tr.Sprintf("Decoder"), record.Decoder},
		{tr.Sprintf("Agreed to storage"), yesNo(tr, record.Consent.Stored) + ", " + record.Consent.At.Format(dayLayout+" 15:04:05 -07:00")},
		{tr.Sprintf("Answered by"), answererName(tr, record.Consent.By)},
		{tr.Sprintf("The question asked"), record.Consent.Text},
	}, func(row []string) bool { return row[1] == "" || row[1] == none })}
}
