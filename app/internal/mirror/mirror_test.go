package mirror

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"headstart/drivers"
	"headstart/drivers/amp"
	"headstart/internal/realdata"
)

// take is a stretch of interleaved signal.
type take struct {
	info    drivers.Info
	samples []float64
}

func recorded(t *testing.T, path, capName string) take {
	t.Helper()
	link, err := amp.Open(t.Context(), "replay:"+path, amp.Options{Fast: true, Cap: capName})
	if err != nil {
		t.Fatal(err)
	}
	defer link.Close()
	all := take{info: link.Info()}
	for end := link.Device().(drivers.Scripted).Script().End; link.Now() < end; {
		b, err := link.Read(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		all.samples = append(all.samples, b.Samples...)
	}
	return all
}

// watch gives the seconds at which each trick came to light, and at which its celebration began.
func (k take) watch() (seen, cheered map[Trick][]float64) {
	const blockSamples = 7
	seen, cheered = map[Trick][]float64{}, map[Trick][]float64{}
	m, width := New(k.info), len(k.info.Channels)
	for at := 0; at < len(k.samples); at += blockSamples * width {
		second, before := float64(at/width)/k.info.Rate, m.Progress().Cheers
		for _, trick := range m.Push(drivers.Block{Samples: k.samples[at:min(at+blockSamples*width, len(k.samples))]}) {
			seen[trick] = append(seen[trick], second)
		}
		if now := m.Progress(); now.Cheers > before {
			cheered[now.Cheering] = append(cheered[now.Cheering], second)
		}
	}
	return seen, cheered
}

// stretch is from and to, in seconds.
type stretch [2]float64

// wantWithin fails unless each stretch holds some of the moments, and none lies outside them all.
func wantWithin(t *testing.T, what string, moments []float64, stretches ...stretch) {
	t.Helper()
	holds := func(s stretch, moment float64) bool { return moment >= s[0] && moment <= s[1] }
	for _, s := range stretches {
		if !slices.ContainsFunc(moments, func(moment float64) bool { return holds(s, moment) }) {
			t.Errorf("%s at %.1f s: none in %v", what, moments, s)
		}
	}
	for _, moment := range moments {
		if !slices.ContainsFunc(stretches, func(s stretch) bool { return holds(s, moment) }) {
			t.Errorf("%s at %.1f s, outside %v", what, moment, stretches)
		}
	}
}

// The stretches are model-labelled, from plots of the band-passed recordings.
func TestOpenBCIsDemoHasAllThree(t *testing.T) {
	demo := realdata.Path(t, "formats/openbci-gui/OpenBCI_GUI-v6-blinks-jawClench-alpha.txt")
	seen, cheered := recorded(t, demo, "cyton").watch()
	wantWithin(t, "blinks", seen[Blink], stretch{4, 7}, stretch{15, 19}, stretch{76, 82})
	wantWithin(t, "clenches", seen[Clench], stretch{8, 10}, stretch{10, 11.5}, stretch{11.5, 13}, stretch{13, 15}, stretch{82, 89})
	wantWithin(t, "the blink's celebration", cheered[Blink], stretch{4, 7})
	wantWithin(t, "the jaw's celebration", cheered[Clench], stretch{8, 10})
	wantWithin(t, "the eyes' result", cheered[CloseEyes], stretch{50, 76}, stretch{76, 82}) // alpha fades once before they open
}

func TestAMuseShowsItsBlinksAndNothingElse(t *testing.T) {
	seen, _ := recorded(t, realdata.Path(t, "formats/muse-lsl/data_2017-09-13-15.55.05.csv"), "").watch()
	wantWithin(t, "blinks", seen[Blink], stretch{75, 76}, stretch{119, 120})
	wantWithin(t, "clenches", seen[Clench])
	wantWithin(t, "closed eyes", seen[CloseEyes])
}

func TestIdlePeopleSeldomSeemToClenchOrCloseTheirEyes(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(realdata.Path(t, "idle"), "*.edf"))
	var minutes, clenches, closings float64
	for _, path := range paths {
		k := recorded(t, path, "")
		seen, _ := k.watch()
		minutes += float64(len(k.samples)/len(k.info.Channels)) / k.info.Rate / 60
		clenches, closings = clenches+float64(len(seen[Clench])), closings+float64(len(seen[CloseEyes]))
	}
	t.Logf("in %.0f minutes of %d people: %.2f clenches and %.2f closings a minute", minutes, len(paths), clenches/minutes, closings/minutes)
	if clenches > minutes/2 || closings > minutes {
		t.Error("that is too many")
	}
}

// madeUp is 40 s of noise under heavy mains and offset, plus what extra gives for a site and a moment.
func madeUp(rate float64, sites []string, extra func(site string, second float64) float64) take {
	k, random := take{info: drivers.Info{Rate: rate}}, rand.New(rand.NewPCG(1, 2))
	for _, site := range sites {
		k.info.Channels = append(k.info.Channels, drivers.Channel{Name: site, Kind: drivers.EEG})
	}
	for i := range int(40 * rate) {
		second := float64(i) / rate
		for _, site := range sites {
			hum := 50_000 + 200*math.Sin(2*math.Pi*50*second)
			k.samples = append(k.samples, hum+6*math.Sqrt(rate/80)*random.NormFloat64()+extra(site, second))
		}
	}
	return k
}

func during(second, from, to, value float64) float64 {
	if second < from || second > to {
		return 0
	}
	return value
}

func bump(second, at float64) float64 {
	widths := (second - at) / 0.08
	return math.Exp(-widths * widths)
}

var (
	muse  = []string{"TP9", "AF7", "AF8", "TP10"}
	cyton = []string{"Fp1", "Fp2", "C3", "C4", "P7", "P8", "O1", "O2"}
)

func TestEachTrickIsCelebratedOnAnyCap(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	blinks := map[string]float64{"Fp1": 150, "Fp2": 150, "TP9": -150, "TP10": -150, "Fz": 90, "Ch1": 150, "Ch2": 150}
	for name, c := range map[string]struct {
		rate  float64
		sites []string
	}{
		"Muse": {256, muse}, "Cyton": {125, cyton}, "unnamed": {500, []string{"Ch1", "Ch2", "Ch3"}},
		"Unicorn": {250, []string{"Fz", "C3", "Cz", "C4", "Pz", "PO7", "Oz", "PO8"}},
	} {
		_, cheered := madeUp(c.rate, c.sites, func(site string, second float64) float64 {
			jaw := during(second, 11, 12, 30*math.Sqrt(c.rate/80)*random.NormFloat64())
			return blinks[site]*bump(second, 5) + jaw + during(second, 20, 29, 12*math.Sin(2*math.Pi*10*second))
		}).watch()
		wantWithin(t, name+": blink", cheered[Blink], stretch{4.8, 5.4})
		wantWithin(t, name+": jaw", cheered[Clench], stretch{11.3, 12})
		wantWithin(t, name+": eyes", cheered[CloseEyes], stretch{29, 30 + openingFrames/framesPerSecond})
	}
}

func TestFittingTheCapIsNoTrick(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for name, extra := range map[string]func(string, float64) float64{
		"a tug at the whole cap": func(_ string, second float64) float64 { return 400 * bump(second, 10) },
		"one electrode pops and crackles": func(site string, second float64) float64 {
			return map[string]float64{"Fp1": 500*bump(second, 10) + during(second, 20, 23, 100*random.NormFloat64())}[site]
		},
		"alpha that never changes": func(_ string, second float64) float64 { return 20 * math.Sin(2*math.Pi*10*second) },
	} {
		if seen, _ := madeUp(250, cyton, extra).watch(); len(seen) > 0 {
			t.Errorf("%s was taken for %v", name, seen)
		}
	}
}

func TestATrickThatDoesNotComeIsPassedOver(t *testing.T) {
	g := guide{asking: Blink}
	var asked []Trick
	for range 2*askFrames + askEyesFrames {
		g.next(nil, false, true)
		asked = append(asked, g.asking)
	}
	if asked = slices.Compact(asked); !slices.Equal(asked, []Trick{Blink, Clench, CloseEyes, Blink}) {
		t.Errorf("asked for %v", asked)
	}
}

func TestAlphaIsNotCelebratedBeforeTheEyesWereAskedFor(t *testing.T) {
	g := guide{asking: Blink, watched: welcomeFrames}
	g.next([]Trick{CloseEyes}, false, true)
	if g.done[CloseEyes] || g.cheering != None {
		t.Errorf("got %+v", g)
	}
}

func TestTheSimulatedVisitorDoesAllThree(t *testing.T) {
	for seed := range uint64(5) {
		link, err := amp.Open(t.Context(), "sim", amp.Options{Seed: seed, Fast: true})
		if err != nil {
			t.Fatal(err)
		}
		m := New(link.Info())
		m.Direct(link.Device().(Performer))
		for m.Progress().Asking != None && link.Now() < 70*250 {
			b, _ := link.Read(t.Context())
			m.Push(b)
		}
		if waves, _ := m.Waves(); m.Progress().Asking != None || len(waves) != mostLanes {
			t.Errorf("seed %d: got to %+v with %d waves", seed, m.Progress(), len(waves))
		}
		link.Close()
	}
}
