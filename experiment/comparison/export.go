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
	metrics := metricsOf(assets.English.Printer())
	head := []string{"row", "origin", "shuffled", "validation", "decoder", "event", "subject", "trials"}
	for _, m := range metrics {
		head = append(head, m.key, m.key+"_low", m.key+"_high", m.key+"_chance")
	}
	head = append(head, "fit_seconds", "seconds", "against", "pairs", "difference", "p", "holm_p")
	start := func(kind string, scheme validation.Scheme, decoder string) []string {
		return []string{kind, o.origin(), strconv.FormatBool(o.Shuffled), string(scheme), decoder}
	}
	scored := func(kind string, score validation.Score, subject string, own validation.Metrics) []string {
		row := start(kind, score.Scheme, score.Decoder)
		row = append(row, spreadsheet.Text(score.Event), spreadsheet.Text(subject), strconv.Itoa(own.Trials))
		for _, m := range metrics {
			e := m.of(own)
			row = append(row, numbers(e.Value, e.Low, e.High, e.Chance)...)
		}
		return row
	}
	padded := func(row []string, length int) []string { return append(row, make([]string, length-len(row))...) }

	rows := [][]string{head}
	for _, score := range o.Scores {
		rows = append(rows, padded(append(scored("mean", score, "", score.Metrics), numbers(score.FitSeconds, score.Seconds)...), len(head)))
		for _, subject := range score.Subjects {
			rows = append(rows, padded(scored("subject", score, subject.Subject, subject.Metrics), len(head)))
		}
	}
	for _, p := range o.Pairs {
		row := append(padded(start("pair", p.Scheme, p.First), slices.Index(head, "against")), p.Second, strconv.Itoa(p.Count))
		rows = append(rows, append(row, numbers(p.Difference, p.P, p.HolmP)...))
	}
	return csv.NewWriter(out).WriteAll(rows)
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
