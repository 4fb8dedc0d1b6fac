package model

import (
	"context"

	"headstart/model/internal/metrics"
	"headstart/model/internal/modelfile"
	"headstart/model/internal/selfpaced"
	"headstart/model/onset"
)

// OnsetOptions say which detector to fit to which movements. Only Onsets is required.
type OnsetOptions struct {
	// Onsets is the label of the events at which movements begin (several are joined by +),
	// or emg:CHANNEL to find them in that channel.
	Onsets          string
	Detector        string     // "" is the default; see onset.ParseSetup
	Channels        []string   // nil is the EEG that all recordings share
	ContralateralTo onset.Side // see onset.Setup
	Folds           int        // of the cross-validation; 0 is 5
	// FirstCrossing puts an onset from the EMG where it first exceeds rest by one deviation, not at half the burst's height.
	FirstCrossing bool
	Duration      float64 // in seconds, of a movement whose event has none; 0 is 1 s, with a warning

	Warn     func(string)          // may be nil
	Progress func(done, total int) // may be nil; calls never overlap
}

// CalibrateOnsets fits a detector of self-paced movements, and cross-validates it in time order.
func CalibrateOnsets(ctx context.Context, recs []Recording, opts OnsetOptions) (*Model, error) {
	header, engine, err := selfpaced.Calibrate(ctx, internalRecordings(recs), selfpaced.Options(opts))
	if err != nil {
		return nil, err
	}
	return newModel(modelfile.Model{Header: header, Engine: engine}, judgeOnsets(engine.Evaluation)), nil
}

// judgeOnsets gives the verdict on TF within 2 s. The accuracy is the share of onsets that were hit.
func judgeOnsets(e onset.Evaluation) Quality {
	const goodTF, significance = 50, 0.05
	q := Quality{Verdict: Unusable, Accuracy: e.Within2s.Hits, Chance: e.Within2s.Chance.Hits, Trials: e.Onsets}
	q.Low, q.High = metrics.Wilson(q.Accuracy, float64(e.Onsets))
	switch {
	case e.Within2s.P > significance:
	case e.Within2s.TF >= goodTF:
		q.Verdict = Good
	default:
		q.Verdict = Weak
	}
	return q
}

// OnsetResult is what calibrating an onset detector found.
type OnsetResult struct {
	Detector string  `json:"decoder"`
	Chosen   string  `json:"chosen"` // what the fit to all the data chose, in words
	Verdict  Verdict `json:"verdict"`
	onset.Evaluation
}

// OnsetResult reports false for a model that is not an onset detector.
func (m *Model) OnsetResult() (OnsetResult, bool) {
	e, ok := m.fitted.Engine.(*selfpaced.Engine)
	if !ok {
		return OnsetResult{}, false
	}
	return OnsetResult{
		Detector: m.DecoderName, Chosen: e.Detector.Describe(e.Setup(&m.fitted.Header)),
		Verdict: m.Validated.Verdict, Evaluation: e.Evaluation,
	}, true
}

// FrameStream gives the frames that an onset detector would see of a signal, to fit one or to
// try several. It is for one goroutine at a time.
type FrameStream struct{ collector *selfpaced.Collector }

// NewFrameStream starts on a signal that has the setup's channels.
func NewFrameStream(setup onset.Setup, layout Layout) (*FrameStream, error) {
	collector, err := selfpaced.NewCollector(setup, layout.internal())
	if err != nil {
		return nil, err
	}
	return &FrameStream{collector}, nil
}

// Push takes whole interleaved samples. NaN marks missing values.
func (f *FrameStream) Push(samples []float64) { f.collector.Take(samples) }

// Frames returns all the frames so far. Later pushes do not change them.
func (f *FrameStream) Frames() []onset.Frame { return f.collector.Frames }
