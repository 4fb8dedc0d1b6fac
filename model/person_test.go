package model

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"headstart/dsp"
)

// madeUp is a recording in memory.
type madeUp struct {
	layout  Layout
	events  []Event
	samples []float64
}

func (*madeUp) Name() string      { return "made-up" }
func (r *madeUp) Layout() Layout  { return r.layout }
func (r *madeUp) Events() []Event { return r.events }

func (r *madeUp) Stream(each func([]float64) error) error {
	for block := range slices.Chunk(r.samples, 100*len(r.layout.Channels)) {
		if err := each(block); err != nil {
			return err
		}
	}
	return nil
}

// change applies an edit to the named channels ("" is all) from one time to another.
func (r madeUp) change(names string, from, to float64, edit func(value, seconds float64) float64) *madeUp {
	r.samples = slices.Clone(r.samples)
	width := len(r.layout.Channels)
	for i := int(from * r.layout.Rate); i < min(int(to*r.layout.Rate), len(r.samples)/width); i++ {
		for c, channel := range r.layout.Channels {
			if names == "" || slices.Contains(strings.Fields(names), channel.Name) {
				r.samples[i*width+c] = edit(r.samples[i*width+c], float64(i)/r.layout.Rate-from)
			}
		}
	}
	return &r
}

// testSites gives degrees to the right and to the front of Cz.
var testSites = map[string][2]float64{
	"Fp1": {-18, 88}, "Fp2": {18, 88}, "F3": {-35, 46}, "F4": {35, 46}, "C3": {-46, 0}, "Cz": {0, 0}, "C4": {46, 0},
	"P3": {-35, -46}, "Pz": {0, -46}, "P4": {35, -46},
}

func placeAt(right, front float64) [3]float64 {
	sinX, cosX := math.Sincos(right * math.Pi / 180)
	sinY, cosY := math.Sincos(front * math.Pi / 180)
	return [3]float64{sinX, cosX * sinY, cosX * cosY}
}

func testLayout(rate float64, names string) Layout {
	layout := Layout{Rate: rate}
	for _, name := range strings.Fields(names) {
		channel := Channel{Name: name, Role: EEG}
		if site, ok := testSites[name]; ok {
			channel.Position = placeAt(site[0], site[1])
		}
		layout.Channels = append(layout.Channels, channel)
	}
	return layout
}

var (
	tenChannels = testLayout(128, "Fp1 Fp2 F3 F4 C3 Cz C4 P3 Pz P4")
	moveClasses = []Class{{"rest", []string{"neither"}}, {"move", []string{"left", "right"}}}
	sideClasses = []Class{{"left", []string{"left"}}, {"right", []string{"right"}}}
)

const (
	leadSeconds  = 6
	cueSeconds   = 3
	trialSeconds = 5
)

// person makes shuffled trials, in which a movement takes a share of the amplitude of the rhythms
// over the opposite hand area, and half that share on its own side.
func person(layout Layout, seed uint64, trials int, share float64) *madeUp {
	random := rand.New(rand.NewPCG(seed, 7))
	r := &madeUp{layout: layout}
	cues := slices.Repeat([]string{"left", "neither", "right", "neither"}, trials/4)
	for set := range slices.Chunk(cues, 4) {
		random.Shuffle(4, func(i, j int) { set[i], set[j] = set[j], set[i] })
	}
	length := int(float64(leadSeconds+trials*trialSeconds) * layout.Rate)
	rhythms, scale := make([]float64, 2*length), math.Sqrt(layout.Rate/128)
	for i := range rhythms {
		rhythms[i] = 25 * scale * random.NormFloat64()
	}
	dsp.NewFilter(dsp.BandPass(2, 9, 24, layout.Rate), 2).Apply(rhythms, rhythms)
	for k, cue := range cues {
		event := Event{int64(float64(leadSeconds+k*trialSeconds) * layout.Rate), int64(cueSeconds * layout.Rate), cue}
		r.events = append(r.events, event)
		loss := map[string][2]float64{"left": {share / 2, share}, "right": {share, share / 2}}[cue]
		for i := 2 * event.Sample; i < 2*(event.Sample+event.Duration); i++ {
			rhythms[i] *= 1 - loss[i%2]
		}
	}
	reach := make([][2]float64, len(layout.Channels))
	for c, channel := range layout.Channels {
		for side, right := range []float64{-46, 46} {
			at, source := channel.Position, placeAt(right, 0)
			reach[c][side] = math.Exp(-6 * (1 - at[0]*source[0] - at[1]*source[1] - at[2]*source[2]))
		}
		if channel.Position == [3]float64{} {
			reach[c][c%2] = 1
		}
	}
	for i := range length {
		for c, gains := range reach {
			r.samples = append(r.samples, 1000*float64(c)+4*scale*random.NormFloat64()+gains[0]*rhythms[2*i]+gains[1]*rhythms[2*i+1])
		}
	}
	return r
}

func calibrated(tb testing.TB, rec Recording, opts Options) *Model {
	tb.Helper()
	if opts.Classes == nil {
		opts.Classes = moveClasses
	}
	m, err := Calibrate(tb.Context(), []Recording{rec}, opts)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func builtin(tb testing.TB, task string) *Model {
	tb.Helper()
	m, err := Load("builtin:" + task)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func streamOf(tb testing.TB, m *Model, layout Layout) *Stream {
	tb.Helper()
	stream, err := m.NewStream(layout)
	if err != nil {
		tb.Fatal(err)
	}
	return stream
}

func decisionsOf(tb testing.TB, m *Model, r *madeUp) []Decision {
	tb.Helper()
	return streamOf(tb, m, r.layout).Push(nil, r.samples)
}

// answerAt is the last decision up to a time.
func answerAt(decisions []Decision, seconds, rate float64) Decision {
	return decisions[int(seconds*rate)/int(decisions[0].Sample)-1]
}

// accuracyOf scores a model on a recording's cues, through its stream.
func accuracyOf(tb testing.TB, m *Model, r *madeUp, classes []Class) float64 {
	tb.Helper()
	decisions, right, trials := decisionsOf(tb, m, r), 0.0, 0.0
	for _, event := range r.events {
		for k, class := range classes {
			if slices.Contains(class.Labels, event.Label) {
				trials++
				if answerAt(decisions, float64(event.Sample)/r.layout.Rate+2.5, r.layout.Rate).P[k] > 0.5 {
					right++
				}
			}
		}
	}
	return right / trials
}

func triggersOf(decisions []Decision) (count int) {
	for _, d := range decisions {
		if d.Trigger {
			count++
		}
	}
	return count
}

func wantError(tb testing.TB, err error, parts ...string) {
	tb.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			tb.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}
