package report

import (
	"cmp"
	"slices"
	"strconv"

	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/capcheck"
	"headstart/experiment/figures"
	"headstart/experiment/store"
	"headstart/internal/stats"
	"headstart/model"
)

// Day is the visits that began on one date, by the booth's own clock, in order.
type Day struct {
	Date   string // such as 2026-08-21
	Visits []store.Record
}

// Days sorts visits into days, oldest first.
func Days(records []store.Record) []Day {
	sorted := slices.SortedStableFunc(slices.Values(records), func(a, b store.Record) int {
		return cmp.Or(cmp.Compare(DateOf(a), DateOf(b)), a.Started.Compare(b.Started), a.ID.Visitor-b.ID.Visitor)
	})
	var days []Day
	for _, record := range sorted {
		if date := DateOf(record); len(days) == 0 || days[len(days)-1].Date != date {
			days = append(days, Day{Date: date})
		}
		days[len(days)-1].Visits = append(days[len(days)-1].Visits, record)
	}
	return days
}

// DateOf is the Day that a visit belongs to.
func DateOf(record store.Record) string { return record.Started.Format(dayLayout) }

// page is the experimenter's report of the day. Live, replayed and simulated visits
// are summed up apart, so that a rehearsal never improves the figures of real people.
func (d Day) page(language assets.Language) figures.Page {
	tr := language.Printer()
	page := figures.Page{
		Language: language, Title: tr.Sprintf("The booth on %s", d.Date),
		Footer: accuracyNote(tr) + " Headstart " + assets.Version,
	}
	for _, origin := range []drivers.Origin{drivers.Live, drivers.Replayed, drivers.Spliced, drivers.Simulated} {
		visits := slices.DeleteFunc(slices.Clone(d.Visits), func(r store.Record) bool { return r.Origin != origin })
		if len(visits) == 0 {
			continue
		}
		page.Sections = append(page.Sections, summarySection(language, cmp.Or(Caveat(tr, origin), tr.Sprintf("Live EEG")), visits))
		if origin != drivers.Live && len(visits) == len(d.Visits) {
			page.Badge = Caveat(tr, origin)
		} else if origin != drivers.Live {
			page.Badge = tr.Sprintf("Includes EEG that is not live")
		}
	}
	page.Sections = append(page.Sections, figures.Section{Title: tr.Sprintf("Every visit"), Tables: []figures.Table{visitTable(tr, d.Visits)}})
	return page
}

func summarySection(language assets.Language, title string, visits []store.Record) figures.Section {
	tr := language.Printer()
	section := figures.Section{Title: title, Facts: dayFacts(tr, visits)}
	if slices.ContainsFunc(visits, func(r store.Record) bool { return len(r.Stages) > 0 }) {
		section.Figures = append(section.Figures, phaseFigure(language, tr.Sprintf("Minutes per phase, median"), visits))
	}
	if slices.ContainsFunc(visits, func(r store.Record) bool { return measured(r.Calibration) }) {
		section.Figures = append(section.Figures, verdictFigure(language, visits))
	}
	const fewestForATrend = 3
	scored := slices.DeleteFunc(slices.Clone(visits), func(r store.Record) bool { return FairQuality(r) == nil })
	if len(scored) >= fewestForATrend {
		section.Figures = append(section.Figures, accuracyFigure(language, visits))
	}
	if bars := troubleBars(tr, visits); len(bars) > 0 {
		section.Figures = append(section.Figures, figures.Bars(language, tr.Sprintf("Electrodes most often fair or bad"), bars))
	}
	var games []store.BucketResult
	for _, visit := range visits {
		games = append(games, visit.Bucket...)
	}
	if answers := questionnaireTable(tr, games); len(answers.Rows) > 0 {
		section.Tables = append(section.Tables, answers)
	}
	return section
}

func dayFacts(tr *message.Printer, visits []store.Record) []figures.Fact {
	var total store.Record
	var lengths, calibrations, tests []float64
	var declined, robots, read, judged, beatLuck int
	for _, visit := range visits {
		total.Lost += visit.Lost
		total.Samples += visit.Samples
		if len(visit.Stages) > 0 {
			lengths = append(lengths, seconds(visit))
		}
		if !visit.Consent.Stored {
			declined++
		}
		if measured(visit.Calibration) {
			calibrations = append(calibrations, visit.Calibration.Accuracy)
		}
		if measured(visit.Test) {
			tests = append(tests, visit.Test.Accuracy)
		}
		if game, _ := lastPong(visit); game.Replays > 0 {
			judged++
			if game.ReadsBrain {
				beatLuck++
			}
		}
		if game, _ := lastBucket(visit); game.Robot != nil {
			robots++
			if game.ReadsBrain {
				read++
			}
		}
	}
	facts := []figures.Fact{
		{Label: tr.Sprintf("Number of visits"), Value: strconv.Itoa(len(visits)), Detail: tr.Sprintf("%d declined storage", declined)},
	}
	if len(lengths) > 0 {
		detail := tr.Sprintf("median of %d", len(lengths))
		facts = append(facts, figures.Fact{Label: tr.Sprintf("Length of the visit"), Value: minutes(tr, stats.Median(lengths)), Detail: detail})
	}
	for i, label := range []string{tr.Sprintf("Correct in training"), tr.Sprintf("Correct in the test")} {
		if values := [][]float64{calibrations, tests}[i]; len(values) > 0 {
			detail := tr.Sprintf("median of %d", len(values))
			if len(values) > 1 {
				detail = tr.Sprintf("median of %d; from %.0f to %.0f %%", len(values), 100*slices.Min(values), 100*slices.Max(values))
			}
			facts = append(facts, figures.Fact{Label: label, Value: percent(tr, stats.Median(values)), Detail: detail})
		}
	}
	if judged > 0 {
		facts = append(facts, figures.Fact{Label: tr.Sprintf("Pong beat luck"), Value: tr.Sprintf("%d of %d", beatLuck, judged)})
	}
	if robots > 0 {
		facts = append(facts, figures.Fact{Label: tr.Sprintf("Robot beat chance"), Value: tr.Sprintf("%d of %d", read, robots)})
	}
	if total.Samples == 0 {
		return facts
	}
	return append(facts, figures.Fact{Label: tr.Sprintf("Lost samples"), Value: lostPercent(tr, lostShare(total)),
		Detail: tr.Sprintf("%d of %d", total.Lost, total.Samples)})
}

func verdictFigure(language assets.Language, visits []store.Record) figures.Figure {
	tr := language.Printer()
	var bars []figures.Bar
	for _, verdict := range []model.Verdict{model.Good, model.Weak, model.Unusable} {
		count := 0
		for _, visit := range visits {
			if measured(visit.Calibration) && visit.Calibration.Verdict == verdict {
				count++
			}
		}
		bars = append(bars, figures.Bar{Name: verdictName(tr, verdict), Value: float64(count), Text: strconv.Itoa(count)})
	}
	return figures.Bars(language, tr.Sprintf("Verdicts of the calibrations"), bars)
}

func accuracyFigure(language assets.Language, visits []store.Record) figures.Figure {
	tr := language.Printer()
	series := []figures.Series{{Name: tr.Sprintf("training"), Dots: true}, {Name: tr.Sprintf("test"), Dots: true}}
	chance := 0.0
	for order, visit := range visits {
		for i, q := range []*model.Quality{visit.Calibration, visit.Test} {
			if measured(q) {
				s := &series[i]
				s.X, s.Y = append(s.X, float64(order+1)), append(s.Y, 100*q.Accuracy)
				s.Low, s.High = append(s.Low, 100*q.Low), append(s.High, 100*q.High)
				chance = max(chance, 100*q.Chance)
			}
		}
	}
	figure := figures.Lines(language, figures.Chart{
		Title: tr.Sprintf("Accuracy through the day"), XLabel: tr.Sprintf("visits, in order"), YLabel: tr.Sprintf("accuracy (%%)"),
		Series: series, Guides: []figures.Guide{{Label: tr.Sprintf("chance"), At: chance}}, YMin: 30, YMax: 100,
	})
	figure.Caption, figure.Wide = tr.Sprintf("The bands are 95 %% intervals. A steady fall suggests drying sponges."), true
	return figure
}

// troubleBars points at the electrodes that may need a new sponge or wire.
func troubleBars(tr *message.Printer, visits []store.Record) []figures.Bar {
	const most = 8
	var bars []figures.Bar
	visits = slices.DeleteFunc(slices.Clone(visits), func(r store.Record) bool { return len(r.Cap) == 0 })
	for _, visit := range visits {
		for _, rating := range capcheck.ToMend(visit.Cap) {
			i := slices.IndexFunc(bars, func(b figures.Bar) bool { return b.Name == rating.Name })
			if i < 0 {
				i = len(bars)
				bars = append(bars, figures.Bar{Name: rating.Name})
			}
			bars[i].Value++
			bars[i].Text = tr.Sprintf("%d of %d", int(bars[i].Value), len(visits))
		}
	}
	slices.SortStableFunc(bars, func(a, b figures.Bar) int { return cmp.Compare(b.Value, a.Value) })
	return bars[:min(len(bars), most)]
}

func visitTable(tr *message.Printer, visits []store.Record) figures.Table {
	table := figures.Table{Head: []string{tr.Sprintf("Time"), tr.Sprintf("Visit"), tr.Sprintf("Name"), tr.Sprintf("Good electrodes"),
		tr.Sprintf("Outcome"), tr.Sprintf("Correct in the test"), "Pong", "Flip-that-Bucket",
		tr.Sprintf("Lost samples"), tr.Sprintf("Length")}}
	mixed := slices.ContainsFunc(visits, func(r store.Record) bool { return r.Origin != visits[0].Origin })
	for _, visit := range visits {
		name, test, lost := Name(tr, visit), none, none
		pong, bucket := GameScores(visit)
		if caveat := Caveat(tr, visit.Origin); caveat != "" && mixed {
			name += " (" + caveat + ")"
		}
		if measured(visit.Test) {
			test = percent(tr, visit.Test.Accuracy) + tr.Sprintf(" (%.0f–%.0f)", 100*visit.Test.Low, 100*visit.Test.High)
		}
		if visit.Samples > 0 {
			lost = lostPercent(tr, lostShare(visit))
		}
		table.Rows = append(table.Rows, []string{visit.Started.Format(timeLayout), visit.ID.String(), name, goodElectrodes(visit),
			Outcome(tr, visit), test, pong, bucket, lost, length(tr, visit)})
	}
	return table
}
