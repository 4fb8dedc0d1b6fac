package classifiers_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"headstart/model"
)

var networks = []string{"ffnn", "cnn", "lstm", "raw-ffnn", "raw-cnn", "raw-lstm", "ar-mlp"}

// imagery is a made-up recording of C3, Cz and C4, in which a 10 Hz rhythm fades on one side
// for 3 s after each cue.
type imagery struct {
	rate    float64
	events  []model.Event
	samples []float64
}

// newImagery scales the rhythm by remains while it is faded; 1 leaves nothing to learn.
func newImagery(trials int, rate, remains float64) *imagery {
	r, rng := &imagery{rate: rate}, rand.New(rand.NewPCG(1, 2))
	for trial := range trials {
		side := trial % 2
		r.events = append(r.events, model.Event{Sample: int64(len(r.samples)/3) + int64(rate), Label: []string{"left", "right"}[side]})
		phases := [3]float64{7 * rng.Float64(), 7 * rng.Float64(), 7 * rng.Float64()}
		for i := range int(4 * rate) {
			for c, phase := range phases {
				rhythm := 8 * math.Sin(2*math.Pi*10*float64(i)/rate+phase)
				if c == 2-2*side && i >= int(rate) {
					rhythm *= remains
				}
				r.samples = append(r.samples, rhythm+5*rng.NormFloat64())
			}
		}
	}
	return r
}

func (*imagery) Name() string                                      { return "imagery" }
func (r *imagery) Events() []model.Event                           { return r.events }
func (r *imagery) Stream(each func(samples []float64) error) error { return each(r.samples) }

func (r *imagery) Layout() model.Layout {
	return model.Layout{
		Rate: r.rate, Channels: []model.Channel{{Name: "C3", Role: model.EEG}, {Name: "Cz", Role: model.EEG}, {Name: "C4", Role: model.EEG}},
	}
}

func (r *imagery) calibrate(ctx context.Context, opts model.Options) (*model.Model, error) {
	opts.Classes = []model.Class{{Name: "left", Labels: []string{"left"}}, {Name: "right", Labels: []string{"right"}}}
	return model.Calibrate(ctx, []model.Recording{r}, opts)
}

func (r *imagery) open(tb testing.TB, m *model.Model, err error) *model.Stream {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
	stream, err := m.NewStream(r.Layout())
	if err != nil {
		tb.Fatal(err)
	}
	return stream
}

// brief keeps the raw networks' tests quick.
var brief = model.Window{From: 0.5, To: 1.25}

func TestNetworksDecodeTheSameAfterSavingAndLoading(t *testing.T) {
	r := newImagery(24, 64, 0.1)
	for _, decoder := range networks {
		t.Run(decoder, func(t *testing.T) {
			m, err := r.calibrate(t.Context(), model.Options{Decoder: decoder, Window: brief})
			want := r.open(t, m, err).Push(nil, r.samples)
			// With no weights shared over time, raw-ffnn needs far more trials to learn a rhythm of any phase.
			if accuracy := m.Quality().Accuracy; accuracy < 0.8 && decoder != "raw-ffnn" {
				t.Errorf("accuracy is %.2f", accuracy)
			}
			data, err := m.MarshalJSON()
			if err != nil {
				t.Fatal(err)
			}
			loaded, err := model.Parse(data)
			stream := r.open(t, loaded, err)
			var got []model.Decision
			for block := range slices.Chunk(r.samples, 3*7) {
				got = stream.Push(got, block)
			}
			if !slices.Equal(got, want) || len(want) == 0 {
				t.Error("the loaded model, fed in small blocks, decides otherwise")
			}
			if allocations := testing.AllocsPerRun(5, func() { stream.Push(got[:0], r.samples[:3*64]) }); allocations > 0 {
				t.Errorf("a second of signal takes %v allocations", allocations)
			}
			if _, err := model.Parse([]byte(strings.Replace(string(data), `"units"`, `"lost"`, 1))); err == nil {
				t.Error("a network without its layers was loaded")
			}
		})
	}
}

// The raw CNN and LSTM pass on this recording above, so they learn what no linear model can.
func TestALinearModelCannotReadARhythmFromTheRawSignal(t *testing.T) {
	m, err := newImagery(120, 64, 0.1).calibrate(t.Context(), model.Options{Decoder: "raw-lda", Window: brief})
	if err != nil {
		t.Fatal(err)
	}
	if accuracy := m.Quality().Accuracy; accuracy > 0.65 {
		t.Errorf("accuracy is %.2f", accuracy)
	}
}

func TestNetworksFindNothingWhereThereIsNothing(t *testing.T) {
	r := newImagery(60, 64, 1)
	for _, opts := range []model.Options{{Decoder: "ffnn"}, {Decoder: "cnn"}, {Decoder: "lstm"}, {Decoder: "ar-mlp", Search: 3}} {
		opts.Window = brief
		m, err := r.calibrate(t.Context(), opts)
		if err != nil {
			t.Fatal(err)
		}
		if q := m.Quality(); math.Abs(q.Accuracy-0.5) > 0.17 { // 2.6 standard errors
			t.Errorf("%s scores %.2f", opts.Decoder, q.Accuracy)
		}
	}
}

func TestTrainingShowsProgressAndCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	shares := map[float64]bool{}
	_, err := newImagery(24, 64, 0.1).calibrate(ctx, model.Options{Decoder: "lstm", Progress: func(done, total int) {
		shares[float64(done)/float64(total)] = true
		if len(shares) == 10 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after %d steps of progress", err, len(shares))
	}
}

// BenchmarkNetworkCalibration times six fits on a Graz session's worth of trials: five folds and the model.
func BenchmarkNetworkCalibration(b *testing.B) {
	r := newImagery(120, 250, 0.5)
	for _, decoder := range networks {
		b.Run(decoder, func(b *testing.B) {
			for b.Loop() {
				if _, err := r.calibrate(b.Context(), model.Options{Decoder: decoder}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkNetworkDecision times one decision, from new samples to probabilities.
func BenchmarkNetworkDecision(b *testing.B) {
	r := newImagery(8, 250, 1)
	for _, decoder := range networks {
		b.Run(decoder, func(b *testing.B) {
			m, err := r.calibrate(b.Context(), model.Options{Decoder: decoder})
			stream := r.open(b, m, err)
			decisions := stream.Push(nil, r.samples)
			step := 3 * int(decisions[0].Sample)
			b.ReportAllocs()
			for next := 0; b.Loop(); next = (next + step) % (len(r.samples) - step) {
				if d := stream.Push(decisions[:0], r.samples[next:next+step]); len(d) != 1 || d[0].Hold != "" {
					b.Fatalf("got %+v instead of one decision", d)
				}
			}
		})
	}
}
