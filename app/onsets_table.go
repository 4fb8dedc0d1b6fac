package app

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"text/tabwriter"

	"headstart/internal/spreadsheet"
	"headstart/model"
	"headstart/model/onset"
)

func writeOnsetPeople(out io.Writer, people []personOnsets) error {
	for i, person := range people {
		if i > 0 {
			fmt.Fprintln(out)
		}
		if len(people) > 1 {
			fmt.Fprintf(out, "%s: ", person.Subject)
		}
		if err := writeOnsetTables(out, person.Detectors); err != nil {
			return err
		}
	}
	return nil
}

func onsetWindows(r model.OnsetResult) []onset.Judged {
	return []onset.Judged{r.Within2s, r.Near, r.Ahead}
}

// writeOnsetTables takes one or more results on the same recordings.
func writeOnsetTables(out io.Writer, results []model.OnsetResult) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "%d onsets in %.0f s, cross-validated over %d folds in time order.\n", results[0].Onsets, results[0].Seconds, results[0].Folds)
	fmt.Fprint(w, "In brackets is chance: the same triggers, shifted in time.\n\n")
	fmt.Fprintln(w, "detector\thit window\tTF\thits %\tfalse/min\tdelay s\tp")
	for _, r := range results {
		for _, j := range onsetWindows(r) {
			fmt.Fprintf(w, "%s\t-%g to %g s\t%.1f (%.1f)\t%.0f (%.0f)\t%.1f (%.1f)\t%s (%s)\t%.3f\n", r.Detector, j.Before, j.After,
				j.TF, j.Chance.TF, 100*j.Hits, 100*j.Chance.Hits, j.FalsePerMinute, j.Chance.FalsePerMinute,
				formatDelay(j.Delay, "-"), formatDelay(j.Chance.Delay, "-"), j.P)
		}
	}
	fmt.Fprintln(w, "\ndetector\ttoo early %\tearly %\ton time %\ttoo late %\tverdict")
	for _, r := range results {
		fmt.Fprint(w, r.Detector)
		chance := timingShares(r.ChanceTiming)
		for i, share := range timingShares(r.Timing) {
			fmt.Fprintf(w, "\t%.0f (%.0f)", 100*share, 100*chance[i])
		}
		fmt.Fprintf(w, "\t%s\n", r.Verdict)
	}
	fmt.Fprintln(w, "\ndetector\tfitted to all of it")
	for _, r := range results {
		fmt.Fprintf(w, "%s\t%s\n", r.Detector, r.Chosen)
	}
	return w.Flush()
}

func timingShares(t onset.Timing) []float64 {
	return []float64{t.TooEarly, t.Early, t.OnTime, t.TooLate}
}

func formatDelay(delay *float64, none string) string {
	if delay == nil {
		return none
	}
	return fmt.Sprintf("%.2f", *delay)
}

// writeOnsetCSV gives a row for each person, detector and window, and another for its chance level.
func writeOnsetCSV(out io.Writer, people []personOnsets) error {
	rows := [][]string{{"subject", "decoder", "before", "after", "triggers", "tf", "hits", "false_per_minute", "delay", "too_early", "early", "on_time", "too_late"}}
	number := func(value float64) string { return strconv.FormatFloat(value, 'f', 3, 64) }
	for _, person := range people {
		for _, r := range person.Detectors {
			for _, j := range onsetWindows(r) {
				add := func(triggers string, f onset.Figures, timing onset.Timing) {
					row := []string{spreadsheet.Text(person.Subject), r.Detector, number(j.Before), number(j.After), triggers,
						number(f.TF), number(f.Hits), number(f.FalsePerMinute), formatDelay(f.Delay, "")}
					for _, share := range timingShares(timing) {
						row = append(row, number(share))
					}
					rows = append(rows, row)
				}
				add("real", j.Figures, r.Timing)
				add("shifted", j.Chance, r.ChanceTiming)
			}
		}
	}
	return csv.NewWriter(out).WriteAll(rows)
}
