package inputs

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
)

// sourceOf takes names with commas between them. A name that ends in ! has the type EEG.
func sourceOf(names string) Source {
	source := Source{Info: drivers.Info{Name: "test", Rate: 250}}
	for name := range strings.SplitSeq(names, ",") {
		channel := drivers.Channel{Name: strings.TrimSuffix(name, "!")}
		if channel.Name != name {
			channel.Kind = eegfile.CalledEEG
		}
		source.Channels = append(source.Channels, channel)
	}
	return source
}

func eegOf(t *testing.T, source Source, choices Choices) string {
	t.Helper()
	choices.Respell = func([]drivers.Channel) {}
	reading, err := Read(source, choices)
	if err != nil {
		return err.Error()
	}
	var names []string
	for _, channel := range reading.Channels {
		if channel.Kind == drivers.EEG {
			names = append(names, channel.Name)
		}
	}
	return strings.Join(names, ",")
}

func series(stem string, count int) string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprint(stem, i+1)
	}
	return strings.Join(names, ",")
}

func TestEEGNeedsEvidence(t *testing.T) {
	bioSemi := series("A", 32) + "," + series("C", 32)
	for names, want := range map[string]string{
		"C3,Cz,wx,Ch4,X1,X2,X3,EEG 23A-23R":        "C3,Cz",
		"EEG.C3,CQ.C3,POW.C3.Alpha,Beta_C3,C3_snr": "EEG.C3",
		"Fp1-F7,T8-P8-0,EEG C3-G2,VNS":             "Fp1-F7,T8-P8-0,EEG C3-G2",
		"C3!,E5!,GYR X!,EMGright!,foo":             "C3,E5",
		"EEG 1,EEG 2,Channel 3,wx":                 "EEG 1,EEG 2,Channel 3",
		"left,right,leftEMG":                       "left,right",
		bioSemi + ",Ergo-Left":                     bioSemi,
		series("E", 32) + ",Cz":                    series("E", 32) + ",Cz",
	} {
		if got := eegOf(t, sourceOf(names), Choices{}); got != want {
			t.Errorf("of %s, the EEG is %s, want %s", names, got, want)
		}
	}
}

func TestTheUsersWord(t *testing.T) {
	for _, c := range []struct {
		names   string
		choices Choices
		want    string
	}{
		{"C3,X1,GYR X", Choices{Wanted: []string{"x1", "GYR X"}}, "C3,X1"},
		{"C3,X1,AUX", Choices{Marks: []Mark{{"3", drivers.EEG}}}, "C3,AUX"},
		{"Counter,C3,X1,C4", Choices{Cap: "F3,Fz,F4"}, "F3,Fz,F4"},
		{"a,b,c,d", Choices{Cap: "C3,-,EMG,C4"}, "C3,C4"},
		{"a,b", Choices{Cap: "C3,C44"}, `input 2 of the cap is "C44"`},
		{series("eeg", 9), Choices{Device: "unicorn"}, "eeg1 (Fz),eeg2 (C3),eeg3 (Cz),eeg4 (C4),eeg5 (Pz),eeg6 (PO7),eeg7 (Oz),eeg8 (PO8)"},
		{"TP9,AF7,AF8,TP10", Choices{Device: "crown"}, "TP9,AF7,AF8,TP10"},
		{"a,b", Choices{Device: "crown"}, "a Neurosity Crown has 8 electrodes, but test has 2"},
		{"a,b", Choices{Device: "hat"}, `unknown device "hat"`},
	} {
		got := eegOf(t, sourceOf(c.names), c.choices)
		startsError := strings.Contains(c.want, " ") && strings.HasPrefix(got, c.want)
		if got != c.want && !startsError {
			t.Errorf("of %s with %+v, the EEG is %s, want %s", c.names, c.choices, got, c.want)
		}
	}
}

func TestInputsWithoutNamesAreJudgedByBehaviour(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	eeg := func(float64) float64 { return 10 * random.NormFloat64() }
	for name, c := range map[string]struct {
		signal func(i float64) float64
		isEEG  bool
	}{
		"drifting EEG":   {func(i float64) float64 { return 20_000 + 2*i + eeg(i) }, true},
		"mains":          {func(i float64) float64 { return 4000*math.Sin(i*1.2566) + eeg(i) }, true},
		"coarse EEG":     {func(i float64) float64 { return 512 + math.Round(eeg(i)/4) }, true},
		"counter":        {func(i float64) float64 { return math.Mod(i, 16) }, false},
		"countdown":      {func(i float64) float64 { return 5000 - i }, false},
		"jittered clock": {func(i float64) float64 { return 1.7e9 + (i+random.Float64())/250 }, false},
		"battery":        {func(float64) float64 { return 93.3 }, false},
		"marker":         {func(i float64) float64 { return math.Mod(math.Floor(i/300), 3) }, false},
		"busy flag":      {func(float64) float64 { return 50 * float64(random.IntN(2)) }, false},
		"held power":     {func(i float64) float64 { return 40 * math.Sin(math.Floor(i/25)) }, false},
		"running power":  {func(i float64) float64 { return math.Pow(eeg(i), 2) }, false},
		"gyroscope":      {func(i float64) float64 { return eeg(i) * []float64{0.002, 9}[int(i/500)%2] }, false},
	} {
		source := sourceOf(",,")
		var samples []float64
		for i := range 2000 {
			samples = append(samples, eeg(0), eeg(0), c.signal(float64(i)))
		}
		source.Probe = func() [][]float64 { return [][]float64{samples} }
		if got := eegOf(t, source, Choices{}); got != map[bool]string{true: "Ch1,Ch2,Ch3", false: "Ch1,Ch2"}[c.isEEG] {
			t.Errorf("with %s as Ch3, the EEG is %s", name, got)
		}
	}
}

func TestADeadCapIsLeftForTheCapCheck(t *testing.T) {
	source := sourceOf(",")
	source.Probe = func() [][]float64 { return [][]float64{make([]float64, 500)} }
	if got := eegOf(t, source, Choices{}); got != "Ch1,Ch2" {
		t.Errorf("the EEG is %q", got)
	}
}

func TestWhatFollowsAnAccelerometerIsNoEEG(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for gravity, want := range map[float64]string{1: "Ch1,Ch2", 9.81: "Ch1,Ch2", 500: "Ch1,Ch2,Ch6"} {
		var samples []float64
		for range 500 {
			for c, size := range []float64{10, 10, 0.01, 0.01, 0.01, 10} {
				samples = append(samples, size*random.NormFloat64()+map[int]float64{3: gravity}[c])
			}
		}
		source := sourceOf(",,,,,")
		source.Probe = func() [][]float64 { return [][]float64{samples} }
		if got := eegOf(t, source, Choices{}); got != want {
			t.Errorf("with %g on one axis, the EEG is %s", gravity, got)
		}
	}
}
