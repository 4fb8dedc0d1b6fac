package model

import (
	"errors"
	"fmt"
	"slices"

	"headstart/assets/models"
	"headstart/model/internal/riemann"
	"headstart/model/internal/stage"
)

const pooledKind = "pooled"

func init() { kinds[pooledKind] = func(*header) (engine, error) { return &pooled{}, nil } }

// pooled is the default decoder, fitted to many people on the atlas. It has no cap or rate of its own.
type pooled struct {
	Visitors []string         `json:"visitors"`
	Credit   string           `json:"credit,omitempty"`
	Symmetry riemann.Symmetry `json:"symmetry"`
	Switch   restScores       `json:"switch"`
	Weights  []float64        `json:"weights"` // on the atlas, and then a bias
}

func loadBuiltin(name string) (*Model, error) {
	data, err := models.Files.ReadFile(name + ".json")
	if err != nil {
		return nil, fmt.Errorf("there is no built-in model %q; use builtin:move or builtin:side", name)
	}
	return Parse(data)
}

// Visitors names the people that a pooled model was fitted to. It is nil for any other model.
func (m *Model) Visitors() []string {
	if p, ok := m.engine.(*pooled); ok {
		return slices.Clone(p.Visitors)
	}
	return nil
}

// start only checks: forLayout makes the model that runs.
func (p *pooled) start(h *header) (runner, error) {
	if symmetry, reversed := symmetryOf(h.ClassNames); symmetry == riemann.Unknown || symmetry != p.Symmetry || reversed ||
		len(p.Weights) != riemann.AtlasLen()+1 {
		return nil, stage.ErrDamaged
	}
	return nil, p.Switch.check()
}

// suits says why the pooled weights would mean nothing on a signal.
func (p *pooled) suits(in stage.Input) error {
	areas := riemann.Choose(in).HandAreas()
	switch {
	case in.Rate < riemann.LeastRate:
		return fmt.Errorf("it needs a rate of at least %d Hz, not %g Hz", riemann.LeastRate, in.Rate)
	case !riemann.UsualBands(in):
		return errors.New("it reads its own bands, so leave the band unset")
	case areas == 0 || areas == 1 && p.Symmetry == riemann.Opposite:
		return fmt.Errorf("it needs electrodes at or near C3 and C4, and the usable EEG channels are: %s; name the inputs with a cap (--cap)", listed(in.Channels))
	}
	return nil
}

// weightsOn gives weights on a montage's epochs, and then the bias.
func (p *pooled) weightsOn(montage riemann.Montage) []float64 {
	last := len(p.Weights) - 1
	return append(riemann.NewAtlas(montage, p.Symmetry).Weights(p.Weights[:last]), p.Weights[last])
}

// forLayout makes a model for the electrodes that a signal has.
func (p *pooled) forLayout(h header, layout Layout) (*Model, error) {
	h.SampleRate = layout.Rate
	h.useChannels(layout.names(EEG), layout)
	if err := checkRate(layout.Rate); err != nil {
		return nil, err
	}
	if err := p.suits(h.input()); err != nil {
		return nil, fmt.Errorf("the signal does not fit the pooled model: %w, or calibrate instead", err)
	}
	decoder, err := newCued(DefaultDecoder)
	if err != nil {
		return nil, err
	}
	weights := p.weightsOn(riemann.Choose(h.input()))
	last := len(weights) - 1
	decoder.Classifier, decoder.Switch = &linear{Weights: [][]float64{weights[:last]}, Bias: weights[last:]}, p.Switch
	return &Model{header: h, engine: decoder}, nil
}
