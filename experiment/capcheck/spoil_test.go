package capcheck

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"headstart/assets"
	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/drivers/recording"
	"headstart/dsp"
	"headstart/experiment/offline"
	"headstart/internal/realdata"
	"headstart/model"
)

// take is some signal from a cap whose electrodes all work.
type take struct {
	name    string
	info    drivers.Info
	samples []float64
	rail    float64 // where the amplifier clips, whether or not info says so
}

// madeUp mixes sources that are shared by the whole scalp with noise of each electrode's own.
func madeUp(rate, rail, seconds float64, stated bool) take {
	t := take{name: fmt.Sprintf("made up at %g Hz in %g µV (stated: %v)", rate, rail, stated), info: drivers.Info{Rate: rate}, rail: rail}
	for _, name := range []string{"Fz", "C3", "Cz", "C4", "Pz", "PO7", "Oz", "PO8"} {
		channel := drivers.Channel{Name: name, Kind: drivers.EEG}
		if stated {
			channel.FullScale = rail
		}
		t.info.Channels = append(t.info.Channels, channel)
	}
	random := rand.New(rand.NewPCG(uint64(rate), uint64(rail)))
	sources := make([]float64, 3)
	keep := math.Exp(-2 * math.Pi * 5 / rate)
	for range int(seconds * rate) {
		for i := range sources {
			sources[i] = keep*sources[i] + 10*math.Sqrt(1-keep*keep)*random.NormFloat64()
		}
		for c := range t.info.Channels {
			sin, cos := math.Sincos(float64(c))
			t.samples = append(t.samples, sources[0]+0.7*(sin*sources[1]+cos*sources[2])+white(1.5, rate, random))
		}
	}
	return t
}

// white is noise of so many µV between 7 and 45 Hz.
func white(microvolts, rate float64, random *rand.Rand) float64 {
	return microvolts * math.Sqrt(rate/2/38) * random.NormFloat64()
}

func recorded(tb testing.TB, name string, seconds float64) take {
	tb.Helper()
	reader, err := recording.Open(realdata.Path(tb, name), recording.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	defer reader.Close()
	t := take{name: name, info: reader.Info(), rail: 187_500}
	t.samples = make([]float64, int(seconds*t.info.Rate)*len(t.info.Channels))
	for rest := t.samples; len(rest) > 0; {
		n, err := reader.Read(rest)
		if err != nil {
			tb.Fatal(err)
		}
		rest = rest[n*len(t.info.Channels):]
	}
	for i, channel := range t.info.Channels {
		if channel.FullScale > 0 && channel.Kind == drivers.EEG {
			t.rail = channel.FullScale
		}
		// These are the spare inputs of idle/.
		if _, onScalp := caps.Locate(channel.Name); !onScalp && name[:4] == "idle" {
			t.info.Channels[i].Kind = drivers.Unused
		}
	}
	return t
}

const openBCIDemo = "formats/openbci-gui/OpenBCI_GUI-v6-blinks-jawClench-alpha.txt"

// eachTake runs a test on made-up signals, and on real ones.
func eachTake(t *testing.T, test func(*testing.T, take)) {
	for _, rate := range []float64{125, 128, 250, 500, 2048} {
		for _, rail := range []float64{3200, 187_500, 750_000} {
			for _, stated := range []bool{true, false} {
				signal := madeUp(rate, rail, 4, stated)
				t.Run(signal.name, func(t *testing.T) { test(t, signal) })
			}
		}
	}
	for _, name := range []string{
		openBCIDemo, "cyton/P06/run-0.vhdr", "cyton/P10/run-0.vhdr", "cyton/P12/run-0.vhdr",
		"idle/P02.edf", "physionet/S002/S002R03.edf", "selfpaced/foot30.vhdr",
	} {
		t.Run(name, func(t *testing.T) { test(t, recorded(t, name, 4)) })
	}
}

// instant is what a change makes one sample from.
type instant struct {
	seconds, eeg, rail float64
	noise              func(microvolts float64) float64
}

func (i instant) hum(hz, rms float64) float64 { return hum(hz, rms)(i.seconds, 0) }

type change func(instant) float64

// changed alters some of a take's electrodes, counted among the EEG. An electrode's own offset is removed first.
func (t take) changed(how change, which func(electrode int) bool) []float64 {
	samples, width := slices.Clone(t.samples), len(t.info.Channels)
	random := rand.New(rand.NewPCG(3, 4))
	noise := func(microvolts float64) float64 { return white(microvolts, t.info.Rate, random) }
	electrode := -1
	for c, channel := range t.info.Channels {
		if channel.Kind != drivers.EEG {
			continue
		}
		electrode++
		if !which(electrode) {
			continue
		}
		x := pick(samples, c, width)
		dsp.Detrend(x)
		for i, eeg := range x {
			value := how(instant{seconds: float64(i) / t.info.Rate, eeg: eeg, rail: t.rail, noise: noise})
			samples[i*width+c] = float64(float32(min(max(value, -t.rail), t.rail)))
		}
	}
	return samples
}

func every(int) bool { return true }

// ruinous changes show in an electrode alone.
var ruinous = map[string]change{
	"flat":                 func(instant) float64 { return 0 },
	"stuck":                func(i instant) float64 { return 1234 + i.noise(0.1) },
	"railed":               func(i instant) float64 { return -2 * i.rail },
	"touching the rail":    func(i instant) float64 { return i.rail + i.eeg },
	"swinging to the rail": func(i instant) float64 { return i.eeg + i.hum(0.7, i.rail) },
	"dangling in hum":      func(i instant) float64 { return i.hum(50, 4000) + i.noise(5) },
	"dangling and adrift":  func(i instant) float64 { return i.hum(60, 300) + i.hum(2.3, 1000) + i.noise(20) },
	"very noisy":           func(i instant) float64 { return i.eeg + i.noise(100) },
}

// telling changes show only against the neighbours.
var telling = map[string]change{
	"noisy":            func(i instant) float64 { return i.eeg + i.noise(45) },
	"off the scalp":    func(i instant) float64 { return i.hum(50, 1200) + i.noise(6) },
	"amplifier noise":  func(i instant) float64 { return i.noise(0.6) },
	"saturating early": func(i instant) float64 { return -0.945*i.rail + i.noise(1) },
	"popping":          func(i instant) float64 { return i.eeg + 1500*math.Exp(-math.Mod(i.seconds, 0.9)/0.1) },
}

// harmless changes leave the decoder all that it needs.
var harmless = map[string]change{
	"nothing":              func(i instant) float64 { return i.eeg },
	"European mains":       func(i instant) float64 { return i.eeg + i.hum(50.04, 400) + i.hum(100.08, 8) + i.hum(150.12, 8) },
	"American mains":       func(i instant) float64 { return i.eeg + i.hum(59.96, 400) + i.hum(119.92, 8) + i.hum(179.88, 8) },
	"an offset":            func(i instant) float64 { return i.eeg + 0.7*i.rail },
	"a settling electrode": func(i instant) float64 { return i.eeg + 0.1*i.rail*math.Exp(-i.seconds/20) },
	"a start-up step": func(i instant) float64 {
		if i.seconds < 0.95 {
			return i.rail
		}
		return i.eeg
	},
}

func TestASpoiledElectrodeTurnsRedAndItsNeighboursDoNot(t *testing.T) {
	eachTake(t, func(t *testing.T, signal take) {
		for _, changes := range []map[string]change{ruinous, telling} {
			for name, how := range changes {
				spoiled := len(name) % 8
				ratings := Check(signal.info, signal.changed(how, func(e int) bool { return e == spoiled }))
				if red := WithStatus(ratings, Bad); !slices.Equal(red, []string{ratings[spoiled].Name}) {
					t.Errorf("%s: %v are red, and the spoiled one is %+v", name, red, ratings[spoiled])
				}
			}
		}
	})
}

func TestHarmlessChangesTurnNothingRed(t *testing.T) {
	eachTake(t, func(t *testing.T, signal take) {
		for name, how := range harmless {
			for _, which := range []func(int) bool{every, func(e int) bool { return e == 2 }} {
				ratings := Check(signal.info, signal.changed(how, which))
				if red := WithStatus(ratings, Bad); len(red) > 0 {
					t.Errorf("%s: %v are red, as in %+v", name, red, ToMend(ratings)[0])
				}
			}
		}
	})
}

func TestAnAllBadCapIsAllRed(t *testing.T) {
	eachTake(t, func(t *testing.T, signal take) {
		for name, how := range ruinous {
			ratings := Check(signal.info, signal.changed(how, every))
			if red := WithStatus(ratings, Bad); len(red) != len(ratings) || CommonCause(ratings, assets.English.Printer()) == "" {
				t.Errorf("%s: only %v are red, or the reference is not suspected", name, red)
			}
		}
	})
}

// The offsets and levels are those of a real Unicorn with two electrodes at the rail.
func TestAUnicornsOffsetsAreNoFault(t *testing.T) {
	signal := madeUp(250, 750_000, 4, true)
	offsets := []float64{221e3, 684e3, -709e3, 400e3, 560e3, -709e3, 310e3, 650e3}
	for i, eeg := range signal.samples {
		gain := 2.0
		if offsets[i%8] < 0 {
			gain = 0.45
		}
		signal.samples[i] = offsets[i%8] + gain*eeg
	}
	if red := WithStatus(Check(signal.info, signal.samples), Bad); !slices.Equal(red, []string{"Cz", "PO7"}) {
		t.Errorf("%v are red", red)
	}
}

func TestHeavyMainsIsNeverRedInRealRecordings(t *testing.T) {
	for _, name := range []string{openBCIDemo, "cyton/P06/run-0.vhdr", "cyton/P12/run-0.vhdr"} {
		signal := recorded(t, name, 84)
		second := int(signal.info.Rate) * len(signal.info.Channels)
		for start := range 80 {
			ratings := Check(signal.info, signal.samples[start*second:][:4*second])
			if red := WithStatus(ratings, Bad); len(red) > 0 {
				t.Errorf("%s from %d s: %v are red, as in %+v", name, start, red, ToMend(ratings)[0])
			}
		}
	}
}

func TestWhatTheCheckLetsInGetsThroughTheDecoder(t *testing.T) {
	decoder, err := model.Load("builtin:move")
	if err != nil {
		t.Fatal(err)
	}
	for _, rate := range []float64{125, 250, 500} {
		signal := madeUp(rate, 750_000, 30, true)
		for name, how := range harmless {
			for _, which := range []func(int) bool{every, func(e int) bool { return e == 1 }} {
				stream, err := decoder.NewStream(offline.LayoutOf(signal.info, nil))
				if err != nil {
					t.Fatal(err)
				}
				decisions := stream.Push(nil, signal.changed(how, which))
				decisions = decisions[len(decisions)/2:]
				held := slices.DeleteFunc(slices.Clone(decisions), func(d model.Decision) bool { return d.Hold == "" })
				if 10*len(held) > len(decisions) {
					t.Errorf("%s at %g Hz: %d of %d decisions are held, for %s", name, rate, len(held), len(decisions), held[0].Hold)
				}
			}
		}
	}
}

func BenchmarkCheck(b *testing.B) {
	signal := madeUp(250, 187_500, 4, true)
	for b.Loop() {
		Check(signal.info, signal.samples)
	}
}
