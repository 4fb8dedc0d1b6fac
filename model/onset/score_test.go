package onset

import (
	"testing"

	"headstart/model/internal/fixture"
)

// Table 1 of Tsui, Vuckovic, Palaniappan, Sepulveda and Gan, and table 2's first row.
func TestTFReproducesTheNarrowBandPaper(t *testing.T) {
	fixture.Near(t, "TF", []float64{
		trueFalseDifference(40, 2, 40), trueFalseDifference(35, 9, 40), trueFalseDifference(29, 6, 40), trueFalseDifference(39, 5, 40),
	}, []float64{95.24, 69.13, 59.46, 86.39}, 0.005)
}

func TestASecondTriggerOnOneMovementIsFalse(t *testing.T) {
	o := outcome{onsets: []float64{10, 20, 30, 40}, triggers: []float64{5, 9.5, 11.5, 18.5, 30.25}, seconds: 60}
	for tolerance, want := range map[Tolerance][]float64{
		within2s: {100 * (3.0/4 - 2.0/6), 0.75, 2, -0.5},
		near:     {100 * (2.0/4 - 3.0/7), 0.5, 3, -0.125},
		ahead:    {100 * (1.0/4 - 4.0/8), 0.25, 4, -0.5},
	} {
		f := o.figures(tolerance)
		fixture.Near(t, "figures", []float64{f.TF, f.Hits, f.FalsePerMinute, *f.Delay}, want, 1e-9)
	}
	if got, want := o.evaluate().Timing, (Timing{TooEarly: 0.25, Early: 0.25, TooLate: 0.5}); got != want {
		t.Errorf("timing %+v, want %+v", got, want)
	}
}

func TestChanceExposesAMetronome(t *testing.T) {
	onsets := []float64{7, 19, 26, 41, 50, 66, 73, 88}
	metronome, reader := outcome{onsets: onsets, seconds: 96}, outcome{onsets: onsets, seconds: 96}
	for time := 1.5; time < 96; time += 4 {
		metronome.triggers = append(metronome.triggers, time)
	}
	for _, onset := range onsets {
		reader.triggers = append(reader.triggers, onset-0.3)
	}
	if j := metronome.evaluate().Within2s; j.Hits != 1 || j.P < 0.5 || j.TF > j.Chance.TF+1 {
		t.Errorf("a metronome hits everything, and so must chance: %+v", j)
	}
	if e := reader.evaluate(); e.Ahead.TF != 100 || e.Ahead.P > 0.02 || e.Timing.OnTime != 1 || e.ChanceTiming.OnTime > 0.2 {
		t.Errorf("a perfect predictor got %+v", e)
	}
}

func TestNoTriggersHaveNoDelay(t *testing.T) {
	if j := (outcome{onsets: []float64{5}, seconds: 10}).evaluate().Within2s; j.Delay != nil || j.TF != 0 || j.P != 1 {
		t.Errorf("got %+v", j)
	}
}
