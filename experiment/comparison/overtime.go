package comparison

import (
	"fmt"
	"slices"

	"headstart/experiment/figures"
	"headstart/model/validation"
)

// kappaTable is the terminal's form of the report's kappa curves. It is empty if they were not asked for.
func (o *Outcome) kappaTable(scheme validation.Scheme) figures.Table {
	scores := o.scoresOf(scheme)
	var times []float64
	for _, score := range scores {
		times = append(times, score.KappaOverTime.X...)
	}
	if len(times) == 0 {
		return figures.Table{}
	}
	slices.Sort(times)
	times = slices.Compact(times)
	table := figures.Table{
		Caption: "Kappa through the trial: the mean of each subject's peak, which flatters, and by the window's end in seconds after the cue",
		Head:    []string{"decoder", "peak"},
	}
	for _, time := range times {
		table.Head = append(table.Head, fmt.Sprintf("%5g", hundredths(time)))
	}
	for _, score := range scores {
		row := []string{score.Decoder, fmt.Sprintf("%.2f", hundredths(score.PeakKappa))}
		for _, time := range times {
			cell := ""
			if i := slices.Index(score.KappaOverTime.X, time); i >= 0 {
				cell = fmt.Sprintf("%5.2f", hundredths(score.KappaOverTime.Y[i]))
			}
			row = append(row, cell)
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}
