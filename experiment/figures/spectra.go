package figures

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"headstart/assets"
	"headstart/experiment/internal/scalp"
	"headstart/model"
)

// Spectra shows each class's power spectrum at the given channels, side by side. Without any, it
// takes C3 and C4, or failing those the channel where the first two classes differ most.
func Spectra(language assets.Language, spectra model.Spectra, channels ...string) Figure {
	tr := language.Printer()
	title := tr.Sprintf("Brain rhythms in each class")
	shown := chooseChannels(spectra, channels)
	if len(shown) == 0 || !scalp.Complete(spectra) {
		return nothingToShow(language, title)
	}
	charts := make([]Chart, len(shown))
	for i, channel := range shown {
		charts[i].XLabel = tr.Sprintf("Hz, at %s", spectra.Channels[channel])
		for class, name := range spectra.Classes {
			series := Series{Name: ClassName(language, name), X: spectra.Hz, Y: decibels(spectra.Power[class][channel])}
			charts[i].Series = append(charts[i].Series, series)
		}
		if !charts[i].hasData() {
			return nothingToShow(language, title)
		}
	}
	charts[0].YLabel = tr.Sprintf("power (dB)")
	return Figure{
		Title:   title,
		Caption: tr.Sprintf("Moving a hand weakens the rhythms near 10 and 20 Hz, most on the opposite side of the head."),
		paint: func(c draw.Canvas) {
			plots := make([]*plot.Plot, len(charts))
			low, high := math.Inf(1), math.Inf(-1)
			for i, chart := range charts {
				plots[i] = chart.plot(language.Printer())
				low, high = min(low, plots[i].Y.Min), max(high, plots[i].Y.Max)
			}
			c = drawLegend(c, charts[0].Series)
			tiles := draw.Tiles{Rows: 1, Cols: len(plots), PadX: 10}
			for i, p := range plots {
				p.Y.Min, p.Y.Max = low, high
				p.Draw(tiles.At(c, i, 0))
			}
		},
	}
}

// Difference maps the second class's 8–30 Hz power relative to the first's.
func Difference(language assets.Language, spectra model.Spectra) Figure {
	tr := language.Printer()
	if len(spectra.Classes) < 2 || !scalp.Complete(spectra) {
		return nothingToShow(language, tr.Sprintf("Where the classes differ"))
	}
	first, second := ClassName(language, spectra.Classes[0]), ClassName(language, spectra.Classes[1])
	figure := Scalp(language, tr.Sprintf("8–30 Hz: %s minus %s", second, first), "dB", spectra.Channels, scalp.MotorContrast(spectra))
	figure.Caption = tr.Sprintf(
		"The head from above, nose up. A real movement signal lies near C3 and C4; elsewhere it may come from looking or from muscles.")
	return figure
}

func chooseChannels(spectra model.Spectra, wanted []string) []int {
	if len(wanted) == 0 {
		wanted = []string{"C3", "C4"}
	}
	var chosen []int
	for _, name := range wanted {
		if i := slices.Index(spectra.Channels, name); i >= 0 {
			chosen = append(chosen, i)
		}
	}
	if len(chosen) > 0 || len(spectra.Channels) == 0 || !scalp.Complete(spectra) {
		return chosen
	}
	best, largest := 0, 0.0
	for i, contrast := range scalp.MotorContrast(spectra) {
		if finite(contrast) && math.Abs(contrast) > largest {
			best, largest = i, math.Abs(contrast)
		}
	}
	return []int{best}
}

func decibels(power []float64) []float64 {
	levels := make([]float64, len(power))
	for i, p := range power {
		levels[i] = 10 * math.Log10(p)
	}
	return levels
}
