package validation

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"headstart/dsp"
	"headstart/model"
	"headstart/model/internal/search"
)

func (s *study) spectra(_ context.Context, p *Portrait) (err error) {
	opts := s.Options
	opts.Progress, opts.Start = nil, nil
	p.Spectra, err = model.ClassSpectra(s.cued, opts)
	return err
}

func (s *study) spectrograms(ctx context.Context, p *Portrait) error {
	const seconds, step, lowHz = 0.5, 0.25, 4
	opts, rate := s.Options, s.runs[0].Layout().Rate
	from, to := min(opts.Window.From, 0)-1, opts.Window.To+1.5
	opts.Decoder, opts.Band = "welch-lda", [2]float64{lowHz, min(40, 0.45*rate)}
	opts.Window = model.Window{From: -seconds / 2, To: seconds / 2}
	g := Spectrograms{Seconds: floats.Span(make([]float64, min(int((to-from)/step)+1, 40)), from, to)}
	trials, err := s.cut(ctx, s.everyone(), opts, g.Seconds)
	if err != nil {
		return err
	}
	welch := dsp.NewWelch(int(rate*seconds), rate)
	for bin, end := welch.Band(opts.Band[0], opts.Band[1]); bin < end; bin++ {
		g.Hz = append(g.Hz, welch.Hz(bin))
	}
	g.Channels = trials.Channels()
	g.fill(trials, len(opts.Classes))
	p.Spectrograms = g
	return nil
}

func (g *Spectrograms) fill(trials *model.Trials, classes int) {
	list, _ := trials.List()
	// Only trials with every window count, so that the same ones are averaged at each moment.
	whole := where(len(list), func(i int) bool {
		return len(where(len(g.Seconds), func(shift int) bool { return trials.Epoch(i, shift) == nil })) == 0
	})
	counts := search.Counts(classesOf(search.Pick(list, whole)), classes)
	rows := len(g.Channels) * len(g.Hz)
	means, overall := mat.NewDense(classes*rows, len(g.Seconds), nil), make([]float64, rows)
	for _, i := range whole {
		for shift := range g.Seconds {
			for row, logPower := range trials.Epoch(i, shift) {
				part := 10 * logPower / math.Ln10 / float64(counts[list[i].Class])
				means.RawRowView(list[i].Class*rows + row)[shift] += part
				overall[row] += part / float64(classes*len(g.Seconds))
			}
		}
	}
	for class := 0; class < classes && slices.Min(counts) > 0; class++ {
		traces := make([][]float64, rows)
		for row := range traces {
			traces[row] = means.RawRowView(class*rows + row)
			floats.AddConst(-overall[row], traces[row])
		}
		g.Change = append(g.Change, slices.Collect(slices.Chunk(traces, len(g.Hz))))
	}
}
