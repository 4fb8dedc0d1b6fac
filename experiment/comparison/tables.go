package comparison

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"

	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/experiment/figures"
	"headstart/model/validation"
)

// metric is a column of the tables.
type metric struct {
	key, name string
	percent   bool
	of        func(validation.Metrics) validation.Estimate
}

func metricsOf(tr *message.Printer) []metric {
	type (
		all = validation.Metrics
		one = validation.Estimate
	)
	return []metric{
		{"balanced_accuracy", tr.Sprintf("balanced accuracy (%%)"), true, func(m all) one { return m.BalancedAccuracy }},
		{"kappa", tr.Sprintf("kappa"), false, func(m all) one { return m.Kappa }},
		{"roc_area", tr.Sprintf("ROC area"), false, func(m all) one { return m.ROCArea }},
		{"precision", tr.Sprintf("precision"), false, func(m all) one { return m.Precision }},
		{"recall", tr.Sprintf("recall"), false, func(m all) one { return m.Recall }},
	}
}

// plainMetricsOf are those that some studies give, but that flatter a decoder when a class is rare.
func plainMetricsOf(tr *message.Printer) []metric {
	return []metric{
		{"accuracy", tr.Sprintf("accuracy (%%)"), true, func(m validation.Metrics) validation.Estimate { return m.Accuracy }},
		{"f1", "F1", false, func(m validation.Metrics) validation.Estimate { return m.F1 }},
	}
}

// hundredths rounds, and leaves no minus sign on a zero.
func hundredths(value float64) float64 { return math.Round(100*value)/100 + 0 }

func (m metric) value(tr *message.Printer, value float64) string {
	if m.percent {
		return tr.Sprintf("%.1f", 100*value)
	}
	return tr.Sprintf("%.2f", hundredths(value))
}

func (m metric) withInterval(tr *message.Printer, metrics validation.Metrics) string {
	e := m.of(metrics)
	if m.percent {
		return tr.Sprintf("%.1f [%.0f, %.0f]", 100*e.Value, 100*e.Low, 100*e.High)
	}
	return tr.Sprintf("%.2f [%.2f, %.2f]", hundredths(e.Value), hundredths(e.Low), hundredths(e.High))
}

// Table gives each decoder's metrics under one validation, and then what guessing would score.
func (o *Outcome) Table(language assets.Language, scheme validation.Scheme) figures.Table {
	tr := language.Printer()
	table := o.metricTable(tr, scheme, o.heading(language, scheme), metricsOf(tr))
	table.Head = append(table.Head, tr.Sprintf("time (s)"))
	for i := range table.Rows {
		table.Rows[i] = append(table.Rows[i], "")
	}
	for i, score := range o.scoresOf(scheme) {
		table.Rows[i][len(table.Head)-1] = tr.Sprintf("%.1f", score.Seconds)
	}
	return table
}

func (o *Outcome) plainTable(language assets.Language, scheme validation.Scheme) figures.Table {
	tr := language.Printer()
	return o.metricTable(tr, scheme, tr.Sprintf("Without balancing the classes"), plainMetricsOf(tr))
}

func (o *Outcome) metricTable(tr *message.Printer, scheme validation.Scheme, caption string, metrics []metric) figures.Table {
	table := figures.Table{Caption: caption, Head: []string{tr.Sprintf("decoder")}}
	for _, m := range metrics {
		table.Head = append(table.Head, m.name)
	}
	for _, score := range o.scoresOf(scheme) {
		row := []string{score.Decoder}
		if score.Event != "" {
			row[0] = "· " + score.Event
		}
		for _, m := range metrics {
			row = append(row, m.withInterval(tr, score.Metrics))
		}
		table.Rows = append(table.Rows, row)
	}
	chance := []string{tr.Sprintf("chance")}
	for _, m := range metrics {
		// Recall by chance is how often a decoder says yes, so it differs between them.
		var levels []float64
		for _, score := range o.overall(scheme) {
			levels = append(levels, m.of(score.Metrics).Chance)
		}
		chance = append(chance, strings.Join(slices.Compact([]string{m.value(tr, slices.Min(levels)), m.value(tr, slices.Max(levels))}), "–"))
	}
	table.Rows = append(table.Rows, chance)
	return table
}

// PairTable gives the paired tests under one validation. Of many decoders it only sets the best against the rest.
func (o *Outcome) PairTable(language assets.Language, scheme validation.Scheme) figures.Table {
	const mostPairs = 15
	tr := language.Printer()
	m := o.headline(tr)
	pairs := slices.DeleteFunc(slices.Clone(o.Pairs), func(p validation.Pair) bool { return p.Scheme != scheme })
	if len(pairs) == 0 {
		return figures.Table{}
	}
	if len(pairs) > mostPairs {
		byHeadline := func(a, b validation.Score) int { return cmp.Compare(m.of(a.Metrics).Value, m.of(b.Metrics).Value) }
		best := slices.MaxFunc(o.overall(scheme), byHeadline)
		pairs = slices.DeleteFunc(pairs, func(p validation.Pair) bool { return p.First != best.Decoder && p.Second != best.Decoder })
	}
	table := figures.Table{
		Caption: tr.Sprintf("Wilcoxon test on %s, paired by subject", m.name),
		Head: []string{tr.Sprintf("higher"), tr.Sprintf("lower"), tr.Sprintf("difference"),
			tr.Sprintf("pairs"), "p", tr.Sprintf("p, corrected (Holm)")},
	}
	for _, p := range pairs {
		if p.OverFolds {
			table.Caption = tr.Sprintf("Wilcoxon test on %s, paired by fold: only a hint, since folds share their trials", m.name)
		}
		if p.Difference < 0 {
			p.First, p.Second = p.Second, p.First
		}
		table.Rows = append(table.Rows, []string{p.First, p.Second, m.value(tr, math.Abs(p.Difference)),
			fmt.Sprint(p.Count), pValue(tr, p.P), pValue(tr, p.HolmP)})
	}
	return table
}

func (o *Outcome) tables(language assets.Language, scheme validation.Scheme) []figures.Table {
	return []figures.Table{o.Table(language, scheme), o.plainTable(language, scheme), o.PairTable(language, scheme)}
}

func pValue(tr *message.Printer, p float64) string {
	if p < 0.001 {
		return "< " + tr.Sprintf("%.3f", 0.001)
	}
	return tr.Sprintf("%.3f", p)
}

// Legend says how to read the tables.
func (o *Outcome) Legend(language assets.Language) string {
	tr := language.Printer()
	legend := tr.Sprintf("Means over subjects, with 95 %% intervals. Time is summed over the cores.")
	if len(o.Events) == 0 && len(o.Classes) == 2 {
		legend += " " + tr.Sprintf("Precision and recall are for the class %s.", figures.ClassName(language, o.Classes[1]))
	}
	return legend
}

// WriteText writes the tables for a terminal.
func (o *Outcome) WriteText(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	line := func(cells ...string) {
		cells = slices.Clone(cells)
		for i, cell := range cells {
			cells[i] = strings.Map(printable, cell)
		}
		fmt.Fprintln(w, strings.Join(cells, "\t"))
	}
	line(o.Question(assets.English))
	if caveat := o.Caveat(assets.English); caveat != "" {
		line(caveat)
	}
	for _, scheme := range o.Schemes() {
		for _, table := range append(o.tables(assets.English, scheme), o.kappaTable(scheme)) {
			if len(table.Rows) == 0 {
				continue
			}
			line()
			line(table.Caption)
			line(table.Head...)
			for _, row := range table.Rows {
				line(row...)
			}
		}
	}
	line()
	line(o.Legend(assets.English))
	return w.Flush()
}

// printable keeps a label from a file from steering the terminal.
func printable(r rune) rune {
	if unicode.IsControl(r) {
		return ' '
	}
	return r
}
