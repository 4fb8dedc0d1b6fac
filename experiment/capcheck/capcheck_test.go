package capcheck

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"headstart/assets"
	"headstart/drivers"
)

const rate = 250

type signal func(seconds, eeg float64) float64

func clean(_, eeg float64) float64 { return eeg }

func hum(hz, rms float64) signal {
	return func(t, eeg float64) float64 { return eeg + rms*math.Sqrt2*math.Sin(2*math.Pi*hz*t) }
}

// record gives four seconds of each signal, on top of about 11 µV of noise within 2–40 Hz.
func record(signals ...signal) (drivers.Info, []float64) {
	info, random := drivers.Info{Rate: rate}, rand.New(rand.NewPCG(1, 1))
	for _, name := range []string{"Fp1", "C3", "Pz", "Oz", "F3"}[:len(signals)] {
		info.Channels = append(info.Channels, drivers.Channel{Name: name, Kind: drivers.EEG, FullScale: 200_000})
	}
	var samples []float64
	for i := range 4 * rate {
		for _, s := range signals {
			samples = append(samples, s(float64(i)/rate, 20*random.NormFloat64()))
		}
	}
	return info, samples
}

func TestEachFaultIsNamed(t *testing.T) {
	for _, c := range []struct {
		name   string
		signal signal
		status Status
		fault  Fault
	}{
		{"clean", clean, Good, ""},
		{"an ordinary offset with drift", func(t, eeg float64) float64 { return eeg + 20_000 + 300*t }, Good, ""},
		{"a blink", func(t, eeg float64) float64 { return eeg + 400*math.Exp(-(t-2)*(t-2)/(0.08*0.08)) }, Good, ""},
		{"unplugged", func(_, _ float64) float64 { return 0 }, Bad, Flat},
		{"at the rail", func(_, _ float64) float64 { return -200_000 }, Bad, Railed},
		{"clipping below the stated rail", func(t, _ float64) float64 { return min(5000, 9000*math.Sin(9*t)) }, Bad, Railed},
		{"a large offset", func(_, eeg float64) float64 { return eeg + 170_000 }, Fair, Offset},
		{"some hum", hum(50, 40), Fair, Mains},
		{"American hum", hum(60, 150), Fair, Mains},
		{"more hum than a notch removes", hum(60, 5000), Bad, Mains},
		{"an impedance test left on", hum(31.25, 40), Fair, Interference},
		{"no numbers", func(_, _ float64) float64 { return math.NaN() }, Bad, Flat},
		{"noisier than the others", func(_, eeg float64) float64 { return 4 * eeg }, Fair, Noisy},
		{"very noisy", func(_, eeg float64) float64 { return 20 * eeg }, Bad, Noisy},
	} {
		got := Check(record(c.signal, clean, clean, clean))
		if got[0].Status != c.status || got[0].Fault != c.fault || got[1].Status != Good {
			t.Errorf("%s: got %+v beside a %s one, want %s, %q", c.name, got[0], got[1].Status, c.status, c.fault)
		}
		if remedy := got[0].Remedy(assets.English.Printer()); (remedy == "") != (c.status == Good) {
			t.Errorf("%s: the remedy is %q", c.name, remedy)
		}
	}
}

func TestMainsIsMeasuredInMicrovolts(t *testing.T) {
	if got := Check(record(hum(60, 150)))[0]; got.MainsHz != 60 || math.Abs(got.Mains-150) > 3 {
		t.Errorf("got %.1f µV at %g Hz, want 150 at 60", got.Mains, got.MainsHz)
	}
}

func TestResidualIsWhatTheDecodersFiltersLeave(t *testing.T) {
	// The gains at 8, 20 and 42 Hz are from scipy.signal.sosfreqz, for the same filters at 250 Hz.
	for hz, gain := range map[float64]float64{8: 0.8631, 20: 0.9971, 42: 0.7717} {
		got := Check(record(func(t, _ float64) float64 { return hum(hz, 20)(t, 0) + hum(50, 500)(t, 0) + 90_000 }))[0]
		if math.Abs(got.Residual-20*gain) > 0.1 {
			t.Errorf("of 20 µV at %g Hz, %.2f are left, want %.2f", hz, got.Residual, 20*gain)
		}
	}
}

func TestAKeptElectrodeIsNotLeftOut(t *testing.T) {
	ratings := Check(record(hum(50, 3000), hum(50, 3000), clean))
	for want, names := range map[string][]string{"Fp1 C3": nil, "Fp1": {"c3.", "Pz"}, "": {"ALL"}} {
		kept := Keep(ratings, names)
		if got := strings.Join(LeftOut(kept), " "); got != want || kept[2].Kept || kept[1].Status != Bad {
			t.Errorf("keeping %q leaves out %q, want %q: %+v", names, got, want, kept)
		}
	}
}

func TestAnyLengthAndRateIsRated(t *testing.T) {
	for _, hz := range []float64{1, 10, 64, 100, 499.83} {
		for _, count := range []int{0, 1, 2, 3, 50, 999} {
			info, samples := record(clean, clean, hum(50, 40))
			info.Rate = hz
			if _, err := json.Marshal(Check(info, samples[:3*count])); err != nil {
				t.Errorf("%d samples at %g Hz: %v", count, hz, err)
			}
		}
	}
}

func TestMotorElectrodesAreMendedFirst(t *testing.T) {
	var order []string
	for _, r := range ToMend(Check(record(hum(50, 3000), hum(50, 3000), clean, hum(50, 40), hum(50, 3000)))) {
		order = append(order, r.Name)
	}
	if want := []string{"C3", "Fp1", "F3", "Oz"}; !slices.Equal(order, want) {
		t.Errorf("got %v, want %v", order, want)
	}
}

func TestTracesShowTheBandAlone(t *testing.T) {
	info, samples := record(func(t, _ float64) float64 { return hum(50, 300)(t, 0) + 10_000 + 10*math.Sin(2*math.Pi*10*t) })
	if peak := slices.Max(Trace(info, samples, 1, UsualBand)[2*rate:]); math.Abs(peak-10) > 1 {
		t.Errorf("the trace peaks at %.1f µV, want the 10 of its rhythm", peak)
	}
	hz, density := Spectrum(info, samples, 1, UsualBand)
	if top := hz[slices.Index(density, slices.Max(density))]; top != 10 || hz[0] != 1 || hz[len(hz)-1] != 40 {
		t.Errorf("the spectrum runs from %g to %g Hz and peaks at %g", hz[0], hz[len(hz)-1], top)
	}
}
