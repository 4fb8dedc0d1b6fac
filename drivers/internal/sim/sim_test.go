package sim

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"headstart/drivers"
	"headstart/dsp"
)

func seat(t *testing.T, profile string, seed uint64) *source {
	t.Helper()
	opened, err := New(profile, seed)
	if err != nil {
		t.Fatal(err)
	}
	s := opened.(*source)
	for channel := range s.sites {
		s.Refit(channel)
	}
	listen(t, s, 3)
	return s
}

// listen returns the next seconds of each channel, by name.
func listen(t *testing.T, s *source, seconds float64) func(name string) []float64 {
	t.Helper()
	channels := make([][]float64, len(s.info.Channels))
	for range int(seconds * rate / blockSamples) {
		block, err := s.Read(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for i, value := range block.Samples {
			channels[i%len(channels)] = append(channels[i%len(channels)], value)
		}
	}
	return func(name string) []float64 {
		return channels[slices.IndexFunc(s.info.Channels, func(c drivers.Channel) bool { return c.Name == name })]
	}
}

func bandPower(x []float64, low, high float64) float64 {
	welch := dsp.NewWelch(rate, rate)
	from, to := welch.Band(low, high)
	return floats.Sum(welch.Power(nil, x)[from:to])
}

// twins are the same person, of whom one acts: their signals differ only by what the action does.
func twins(t *testing.T, profile string, action drivers.Action) (still, acting *source) {
	still, acting = seat(t, profile, 7), seat(t, profile, 7)
	still.Act(drivers.Action{Hand: drivers.Neither})
	acting.Act(action)
	return still, acting
}

func TestAHandQuietsTheOppositeHemisphereMostThenBetaRebounds(t *testing.T) {
	still, acting := twins(t, "strong", drivers.Action{Hand: drivers.Right, Duration: 30})
	rest, move := listen(t, still, 30), listen(t, acting, 30)
	remaining := func(name string) float64 { return bandPower(move(name), 8, 26) / bandPower(rest(name), 8, 26) }
	if c3, c4, oz := remaining("C3"), remaining("C4"), remaining("Oz"); !(c3 < c4 && c4 < 0.9 && oz > 0.97) {
		t.Errorf("power falls to %.2f at C3, %.2f at C4 and %.2f at Oz", c3, c4, oz)
	}
	if ratio := stat.StdDev(move("EMG"), nil) / stat.StdDev(rest("EMG"), nil); ratio < 10 {
		t.Errorf("the EMG grows %.1f times, want 10 or more", ratio)
	}
	listen(t, still, 0.5)
	listen(t, acting, 0.5)
	if after, before := bandPower(listen(t, acting, 1.1)("C3"), 16, 26), bandPower(listen(t, still, 1.1)("C3"), 16, 26); after <= before {
		t.Errorf("beta power after the movement is %.1f, and %.1f at rest", after, before)
	}
}

func TestAReadinessPotentialComesBeforeTheMovement(t *testing.T) {
	still, acting := twins(t, "", drivers.Action{Hand: drivers.Right, Delay: 2, Duration: 0.3})
	rest, move := listen(t, still, 2)("Cz"), listen(t, acting, 2)("Cz")
	floats.Sub(move, rest)
	if early, late := stat.Mean(move[:100], nil), stat.Mean(move[len(move)-50:], nil); early != 0 || late > -3 {
		t.Errorf("Cz shifts by %.1f µV at first and %.1f µV at last, want 0 and under -3", early, late)
	}
}

func TestNoneShowsNothingInTheEEG(t *testing.T) {
	still, acting := twins(t, "none", drivers.Action{Hand: drivers.Both, Delay: 2, Duration: 2})
	rest, move := listen(t, still, 6), listen(t, acting, 6)
	for _, channel := range still.info.Channels {
		if same := slices.Equal(rest(channel.Name), move(channel.Name)); same != (channel.Kind == drivers.EEG) {
			t.Errorf("%s is unchanged by a movement: %t", channel.Name, same)
		}
	}
}

func TestSeedsAndVisitorsDiffer(t *testing.T) {
	next := seat(t, "", 1)
	next.NextVisitor()
	one := listen(t, seat(t, "", 1), 1)("Cz")
	if slices.Equal(one, listen(t, seat(t, "", 2), 1)("Cz")) || slices.Equal(one, listen(t, next, 1)("Cz")) {
		t.Error("two people have the same EEG")
	}
}
