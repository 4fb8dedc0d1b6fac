package comparison

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strconv"
	"time"

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/report"
	"headstart/internal/spreadsheet"
	"headstart/model/validation"
)

const jsonVersion = 1

type runEntry struct {
	File    string `json:"file"`
	Subject string `json:"subject"`
	Session string `json:"session"`
	Test    bool   `json:"test"`
}

func (o *Outcome) origin() string {
	if o.data.Origin == drivers.Live {
		return "recorded"
	}
	return string(o.data.Origin)
}

// WriteJSON writes all the results, and the recordings that they came from.
func (o *Outcome) WriteJSON(out io.Writer) error {
	var runs []runEntry
	for _, run := range o.data.Runs {
		runs = append(runs, runEntry{run.Name(), run.Subject, run.Session, run.Test})
	}
	return json.NewEncoder(out).Encode(struct {
		Version int    `json:"version"`
		Origin  string `json:"origin"`
		*validation.Results
		Recordings []runEntry `json:"recordings"`
	}{jsonVersion, o.origin(), o.Results, runs})
}

// WriteCSV writes one table with three kinds of row: a decoder's mean, a subject, and a pair of decoders.
func (o *Outcome) WriteCSV(out io.Writer) error {
	tr := assets.English.Printer()
	// Later columns go at the end, so that the earlier keep their places.
	head := slices.Concat([]string{"row", "origin", "shuffled", "validation", "decoder", "event", "subject", "trials"}, metricHeads(metricsOf(tr)),
		[]string{"fit_seconds", "seconds", "against", "pairs", "difference", "p", "holm_p"}, metricHeads(plainMetricsOf(tr)), []string{"peak_kappa"})
	rows := [][]string{head}
	add := func(kind string, scheme validation.Scheme, decoder string) (put func(column string, cells ...string)) {
		row := make([]string, len(head))
		copy(row, []string{kind, o.origin(), strconv.FormatBool(o.Shuffled), string(scheme), decoder})
		rows = append(rows, row)
		return func(column string, cells ...string) { copy(row[slices.Index(head, column):], cells) }
	}
	addScore := func(kind string, score validation.Score, subject string, own validation.Metrics) func(string, ...string) {
		put := add(kind, score.Scheme, score.Decoder)
		put("event", spreadsheet.Text(score.Event), spreadsheet.Text(subject), strconv.Itoa(own.Trials))
		for _, m := range append(metricsOf(tr), plainMetricsOf(tr)...) {
			e := m.of(own)
			put(m.key, numbers(e.Value, e.Low, e.High, e.Chance)...)
		}
		if len(score.KappaOverTime.X) > 0 {
			put("peak_kappa", numbers(own.PeakKappa)...)
		}
		return put
	}
	for _, score := range o.Scores {
		put := addScore("mean", score, "", score.Metrics)
		put("fit_seconds", numbers(score.FitSeconds, score.Seconds)...)
		for _, subject := range score.Subjects {
			addScore("subject", score, subject.Subject, subject.Metrics)
		}
	}
	for _, p := range o.Pairs {
		put := add("pair", p.Scheme, p.First)
		put("against", p.Second, strconv.Itoa(p.Count))
		put("difference", numbers(p.Difference, p.P, p.HolmP)...)
	}
	return csv.NewWriter(out).WriteAll(rows)
}

func metricHeads(metrics []metric) (heads []string) {
	for _, m := range metrics {
		heads = append(heads, m.key, m.key+"_low", m.key+"_high", m.key+"_chance")
	}
	return heads
}

// Files gives the report, the CSV and the JSON, named after the moment.
func (o *Outcome) Files(language assets.Language, now time.Time) ([]report.File, error) {
	var table, data bytes.Buffer
	page, err := o.Report(language, "")
	stem := "comparison-" + now.Format("2006-01-02-150405")
	if err := errors.Join(err, o.WriteCSV(&table), o.WriteJSON(&data)); err != nil {
		return nil, err
	}
	return []report.File{
		{Name: stem + ".html", Content: page}, {Name: stem + ".csv", Content: table.Bytes()}, {Name: stem + ".json", Content: data.Bytes()},
	}, nil
}

func numbers(values ...float64) (cells []string) {
	for _, value := range values {
		cells = append(cells, strconv.FormatFloat(value, 'g', 6, 64))
	}
	return cells
}
