package cued

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"headstart/assets/models"
	"headstart/model/internal/modelfile"
	"headstart/model/internal/pipeline"
	"headstart/model/internal/riemann"
	"headstart/model/internal/signal"
	"headstart/model/internal/stream"
)

// Pooled is the default decoder, fitted to many people on the atlas. It has no cap or rate of its own.
type Pooled struct {
	Visitors []string         `json:"visitors"`
	Credit   string           `json:"credit,omitempty"`
	Symmetry riemann.Symmetry `json:"symmetry"`
	Switch   RestScores       `json:"switch"`         // if ByRate, the spread is that of weights of length 1
	Weights  []float64        `json:"weights"`        // on the atlas, and then a bias
	Seen     []string         `json:"seen,omitempty"` // the fingerprints of its recordings
}

// Builtin loads the pooled model "move" or "side".
func Builtin(name string) (modelfile.Model, error) {
	data, err := models.Files.ReadFile(name + ".json")
	if err != nil {
		return modelfile.Model{}, fmt.Errorf("there is no built-in model %q; use builtin:move or builtin:side", name)
	}
	m, _, err := modelfile.Decode[struct{}](data, func(*signal.Header) (stream.Engine, error) { return &Pooled{}, nil })
	return m, err
}

// Start only checks: ForLayout makes the decoder that runs.
func (p *Pooled) Start(h *signal.Header) (stream.Runner, error) {
	symmetry, reversed := SymmetryOf(h.Classes)
	if symmetry == riemann.Unknown || symmetry != p.Symmetry || reversed || len(p.Weights) != riemann.AtlasLen(h.Input())+1 {
		return nil, pipeline.ErrDamaged
	}
	return nil, p.Switch.check()
}

// Suits says why the pooled weights would mean nothing on a signal.
func (p *Pooled) Suits(in pipeline.Input) error {
	areas := riemann.Choose(in).HandAreas()
	uncovered := areas == 0 || areas == 1 && p.Symmetry == riemann.Opposite
	switch {
	case in.Rate < riemann.LeastRate:
		return fmt.Errorf("it needs a rate of at least %d Hz, not %g Hz; calibrate instead", riemann.LeastRate, in.Rate)
	case !riemann.UsualBands(in):
		return errors.New("it reads its own bands, so leave the band unset")
	case uncovered && slices.Contains(in.Places, riemann.Place{}):
		return fmt.Errorf("it needs electrodes at or near C3 and C4, and the usable EEG channels are: %s; name the inputs with a cap (--cap)",
			signal.Listed(in.Channels))
	case uncovered:
		return fmt.Errorf("it needs electrodes at or near C3 and C4, and the usable EEG channels are: %s; use a headset that has them",
			signal.Listed(in.Channels))
	}
	return nil
}

// weightsOn gives weights on a montage's epochs, and then the bias.
func (p *Pooled) weightsOn(montage riemann.Montage) []float64 {
	last := len(p.Weights) - 1
	return append(riemann.NewAtlas(montage, p.Symmetry).Weights(p.Weights[:last]), p.Weights[last])
}

// ForLayout makes a decoder for the electrodes that a signal has, and puts those in the header.
func (p *Pooled) ForLayout(h *signal.Header, layout signal.Layout) (*Decoder, error) {
	h.UseChannels(layout.Names(signal.EEG), layout)
	if err := signal.CheckRate(layout.Rate); err != nil {
		return nil, err
	}
	if err := p.Suits(h.Input()); err != nil {
		return nil, fmt.Errorf("the signal does not fit the pooled model: %w", err)
	}
	decoder, err := New(Default)
	if err != nil {
		return nil, err
	}
	weights := p.weightsOn(riemann.Choose(h.Input()))
	last := len(weights) - 1
	decoder.Classifier = &linear{Weights: [][]float64{weights[:last]}, Bias: weights[last:]}
	decoder.Switch, decoder.uncalibrated = p.Switch, true
	if p.Switch.ByRate {
		// A small cap gets few of the weights, and its scores vary less in proportion.
		decoder.Switch.Spread = max(p.Switch.Spread*floats.Norm(weights[:last], 2), LeastSpread)
	}
	return decoder, nil
}
