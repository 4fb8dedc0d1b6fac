package app

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"text/tabwriter"

	"headstart/internal/spreadsheet"
	"headstart/model"
	"headstart/model/onset"
	"headstart/model/validation"
)

// writeOnsetPeople gives the GMM thesis's analysis.
func writeOnsetPeople(out io.Writer, results *validation.OnsetResults) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, person := range results.Subjects {
		fmt.Fprintf(w, "%s: ", person.Subject)
		if err := writeOnsetTables(w, person.Detectors); err != nil {
			return err
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintf(w, "All %d subjects, counting a trigger within 2 s of an onset as true.\n\n", len(results.Subjects))
	fmt.Fprintln(w, "detector\tmean TF\tSD\ttrue\tfalse")
	for _, m := range results.Means {
		fmt.Fprintf(w, "%s\t%.1f (%.1f)\t%.1f\t%d\t%d\n", m.Detector, m.TF, m.ChanceTF, m.SD, m.True, m.False)
	}
	if len(results.Pairs) > 0 {
		fmt.Fprint(w, "\nTwo-sided Wilcoxon test on TF, paired by subject\nhigher\tlower\tdifference\tp\tp, corrected (Holm)\n")
	}
	for _, p := range results.Pairs {
		if p.Difference < 0 {
			p.First, p.Second = p.Second, p.First
		}
		fmt.Fprintf(w, "%s\t%s\t%.1f\t%.2g\t%.2g\n", p.First, p.Second, math.Abs(p.Difference), p.P, p.HolmP)
	}
	return w.Flush()
}

func onsetWindows(r model.OnsetResult) []onset.Judged {
	return []onset.Judged{r.Within2s, r.Near, r.Ahead}
}

// writeOnsetTables takes one or more results on the same recordings.
func writeOnsetTables(out io.Writer, results []model.OnsetResult) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "%d onsets in %.0f s, cross-validated over %d folds in time order.\n", results[0].Onsets, results[0].Seconds, results[0].Folds)
	fmt.Fprint(w, "In brackets is chance: the same triggers, shifted in time.\n\n")
	fmt.Fprintln(w, "detector\thit window\tTF\thits %\tfalse/min\tdelay s\tp\ttrue\tfalse")
	for _, r := range results {
		for _, j := range onsetWindows(r) {
			hits, misfires := r.Detections(j.Figures)
			fmt.Fprintf(w, "%s\t-%g to %g s\t%.1f (%.1f)\t%.0f (%.0f)\t%.1f (%.1f)\t%s (%s)\t%.3f\t%.0f\t%.0f\n",
				r.Detector, j.Before, j.After,
				j.TF, j.Chance.TF, 100*j.Hits, 100*j.Chance.Hits, j.FalsePerMinute, j.Chance.FalsePerMinute,
				formatDelay(j.Delay, "-"), formatDelay(j.Chance.Delay, "-"), j.P, hits, misfires)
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
func writeOnsetCSV(out io.Writer, results *validation.OnsetResults) error {
	rows := [][]string{{
		"subject", "decoder", "before", "after", "triggers", "tf", "hits", "false_per_minute", "delay",
		"too_early", "early", "on_time", "too_late", "true", "false",
	}}
	number := func(value float64) string { return strconv.FormatFloat(value, 'f', 3, 64) }
	for _, person := range results.Subjects {
		for _, r := range person.Detectors {
			for _, j := range onsetWindows(r) {
				add := func(triggers string, f onset.Figures, timing onset.Timing) {
					row := []string{spreadsheet.Text(person.Subject), r.Detector, number(j.Before), number(j.After), triggers,
						number(f.TF), number(f.Hits), number(f.FalsePerMinute), formatDelay(f.Delay, "")}
					for _, share := range timingShares(timing) {
						row = append(row, number(share))
					}
					hits, misfires := r.Detections(f)
					rows = append(rows, append(row, number(hits), number(misfires)))
				}
				add("real", j.Figures, r.Timing)
				add("shifted", j.Chance, r.ChanceTiming)
			}
		}
	}
	return csv.NewWriter(out).WriteAll(rows)
}
