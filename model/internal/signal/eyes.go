package signal

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"headstart/dsp"
)

// eyesLabel marks a stretch in which the person blinks and looks around on purpose.
const eyesLabel = "eyes"

// FitEyes regresses the header's EEG channels on the EOG that the recordings share; without EOG it
// returns nil. It learns from the stretches labelled eyes, or else from all samples, and in either
// case only from those that keep allows. A nil keep allows all.
func FitEyes(ctx context.Context, h *Header, recs []Recording, keep func(recording int, sample int64) bool) (*EyeCorrection, error) {
	eog := recs[0].Names(EOG)
	for _, rec := range recs {
		eog = slices.DeleteFunc(eog, func(name string) bool { return rec.Index(name, EOG) < 0 })
	}
	if len(eog) == 0 {
		return nil, nil
	}
	sums := eyeSums{eeg: h.Channels, eog: eog, products: mat.NewDense(len(eog), len(eog)+len(h.Channels), nil)}
	for _, marked := range []bool{true, false} {
		for i, rec := range recs {
			stretches := slices.DeleteFunc(slices.Clone(rec.Events), func(e Event) bool { return e.Label != eyesLabel || e.Duration == 0 })
			if marked && len(stretches) == 0 {
				continue
			}
			err := sums.add(ctx, rec, func(sample int64) bool {
				inside := func(e Event) bool { return e.Sample <= sample && sample < e.Sample+e.Duration }
				return (!marked || slices.ContainsFunc(stretches, inside)) && (keep == nil || keep(i, sample))
			})
			if err != nil {
				return nil, err
			}
		}
		if sums.samples > 0 {
			break
		}
	}
	return sums.solve()
}

// eyeSums gathers the normal equations of the regression.
type eyeSums struct {
	eeg, eog []string
	products *mat.Dense // of each EOG channel with the EOG, and then with the EEG
	samples  int
}

func (s *eyeSums) add(ctx context.Context, rec Recording, use func(sample int64) bool) error {
	layout := rec.Layout
	eog, _ := layout.Find(s.eog, EOG)
	eeg, err := layout.Find(s.eeg, EEG)
	if err != nil {
		return fmt.Errorf("%s: %w; use recordings from one cap", rec.Name, err)
	}
	channels := append(eog, eeg...)
	// Electrodes drift each in their own way, which says nothing about how the eyes spread.
	drift := dsp.NewFilter(dsp.HighPass(2, 0.5, layout.Rate), len(channels))
	values, at := make([]float64, len(channels)), int64(-1)
	missing := func(value float64) bool { return !(math.Abs(value) < largestSample) }
	return rec.Stream(func(samples []float64) error {
		for sample := range slices.Chunk(samples, len(layout.Channels)) {
			at++
			for i, c := range channels {
				values[i] = sample[c]
			}
			if slices.ContainsFunc(values, missing) {
				drift.Reset()
				continue
			}
			drift.Apply(values, values)
			if use(at) {
				for i := range s.eog {
					floats.AddScaled(s.products.RawRowView(i), values[i], values)
				}
				s.samples++
			}
		}
		return ctx.Err()
	})
}

func (s *eyeSums) solve() (*EyeCorrection, error) {
	n := len(s.eog)
	among := mat.DenseCopyOf(s.products.Slice(0, n, 0, n))
	// A trace of ridge lets an EOG channel be flat, or a copy of another.
	ridge := 1e-9 * (mat.Trace(among) + 1)
	for i := range n {
		among.Set(i, i, among.At(i, i)+ridge)
	}
	var weights mat.Dense
	if s.samples == 0 || weights.Solve(among, s.products.Slice(0, n, n, n+len(s.eeg))) != nil {
		return nil, errors.New("the EOG channels hold nothing usable to correct the EEG with; go without EOG regression")
	}
	correction := &EyeCorrection{Channels: s.eog}
	for c := range s.eeg {
		correction.Weights = append(correction.Weights, mat.Col(nil, c, &weights))
	}
	return correction, nil
}
