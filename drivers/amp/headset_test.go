package amp

import (
	"strings"
	"testing"

	"headstart/drivers"
	"headstart/internal/standin"
)

func TestCoverageOfTheHandAreas(t *testing.T) {
	for names, want := range map[string]Coverage{
		"Fp1,C4": OverHands, "FC3,O1": OverHands, "FC5,FC6": NearHands, "F3,Cz,T7,Pz,O1": OffHands, "Ch1,Ch2": Unplaced, "Fp1,EMG C3": OffHands,
	} {
		d, err := Options{}.describe(sourceOf(names, 250))
		got := d.headset()
		if err != nil || got.Coverage != want || got.AskWiring != (want == Unplaced) {
			t.Errorf("%s: got %+v, %v; want %s", names, got, err, want)
		}
		if strings.Contains(got.Advice, "--cap") != (want == Unplaced) {
			t.Errorf("%s: only inputs without sites may be told to take a cap, but the advice is %q", names, got.Advice)
		}
	}
}

func TestWholeNumbersWithoutAUnitAreOfferedAStep(t *testing.T) {
	t.Parallel()
	kinds := standin.Headsets()
	porti := kinds[len(kinds)-1]
	for _, opts := range []Options{{}, {Cap: "porti16"}, {Cap: "porti16", Unit: "0.0715uV"}} {
		tp := record(t, keep[*standin.Amplifier](t)(porti.Start(porti.Shape, "")), opts)
		tp.play(1.2)
		step, unconfirmed := tp.link.LikelyStep()
		offered := opts.Unit == ""
		warned := strings.Contains(strings.Join(tp.link.Warnings(), " "), "(unconfirmed)")
		if (step == "0.0715uV") != offered || unconfirmed != offered || warned != offered {
			t.Errorf("%+v: got the step %q and warnings %q", opts, step, tp.link.Warnings())
		}
	}
}

func TestAStreamWithoutNamesIsJudgedByItsFirstSecond(t *testing.T) {
	t.Parallel()
	shape := standin.Shape{Rate: 250, Names: make([]string, 6), Signal: func(index int64, channel int) float64 {
		eeg := standin.EEG(index, channel)
		return []float64{float64(index), eeg, eeg, eeg, eeg / 500, 87}[channel]
	}}
	link := open(t, outlet(t, shape, standin.OutletOptions{Describe: func(string) string { return "" }}).Spec, Options{})
	var eeg []string
	for _, c := range link.Info().Channels {
		if c.Kind == drivers.EEG {
			eeg = append(eeg, c.Name)
		}
	}
	if strings.Join(eeg, " ") != "Ch2 Ch3 Ch4" {
		t.Errorf("the EEG is %v", eeg)
	}
	// What was read ahead still arrives: the counter runs on without a gap.
	var counts []float64
	for len(counts) < 400 {
		b, err := link.Read(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for i := 0; i < len(b.Samples); i += len(shape.Names) {
			counts = append(counts, b.Samples[i])
		}
	}
	if counts[399]-counts[0] != 399 {
		t.Errorf("400 samples count from %g to %g", counts[0], counts[399])
	}
}
