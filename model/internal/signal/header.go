package signal

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"headstart/model/internal/pipeline"
)

// MaxClasses is the most classes that a model can tell apart.
const MaxClasses = 8

// Kind tells how a model's parameters are to be read.
type Kind string

// The kinds of model.
const (
	Cued   Kind = "cued"
	Pooled Kind = "pooled" // it has no cap or rate of its own
	Onset  Kind = "onset"
)

// Header is what every kind of model knows about itself. It is stored in the model file.
type Header struct {
	Kind        Kind           `json:"kind"`
	Decoder     string         `json:"decoder"`
	Classes     []string       `json:"classes"`
	Window      Window         `json:"window"`
	Rate        float64        `json:"rate,omitzero"`
	Channels    []string       `json:"channels,omitzero"`
	Places      [][3]float64   `json:"places,omitzero"`
	PooledStart bool           `json:"pooled_start,omitzero"`
	Narrow      bool           `json:"narrow_bands,omitzero"`
	Band        [2]float64     `json:"band,omitzero"`
	Filter      [2]float64     `json:"filter,omitzero"`
	Notch       float64        `json:"notch,omitzero"`
	Eyes        *EyeCorrection `json:"eyes,omitempty"`
}

// Input describes the signal to a feature.
func (h *Header) Input() pipeline.Input {
	in := pipeline.Input{Rate: h.Rate, Channels: h.Channels, Seconds: h.Window.Seconds(), Band: h.Band, Narrow: h.Narrow}
	in.Switching = slices.ContainsFunc(h.Classes, isRest)
	in.Places = make([][3]float64, len(h.Channels))
	copy(in.Places, h.Places)
	return in
}

// RestClass finds the class in which the switch stays quiet: the one named rest, or else the first.
func (h *Header) RestClass() int { return max(0, slices.IndexFunc(h.Classes, isRest)) }

func isRest(class string) bool { return strings.EqualFold(class, "rest") }

// UseChannels makes a layout's rate, and some of its EEG channels, the model's.
func (h *Header) UseChannels(names []string, layout Layout) {
	h.Rate, h.Channels, h.Places = layout.Rate, names, nil
	for _, name := range names {
		h.Places = append(h.Places, layout.Channels[layout.Index(name, EEG)].Position)
	}
}

// Check says what is out of range.
func (h *Header) Check() error {
	switch {
	case len(h.Classes) < 2 || len(h.Classes) > MaxClasses:
		return fmt.Errorf("it has %d classes", len(h.Classes))
	case h.Kind == Pooled:
		return h.Window.Check()
	case len(h.Channels) == 0:
		return errors.New("it has no channels")
	case h.Notch != 0 && !(h.Notch >= 1 && h.Notch < h.Rate/2):
		return fmt.Errorf("a notch at %g Hz must lie between 1 Hz and half the rate (%g Hz)", h.Notch, h.Rate/2)
	}
	return cmp.Or(h.Window.Check(), CheckRate(h.Rate), checkBand(h.Band, h.Rate), checkBand(h.Filter, h.Rate), h.Eyes.check(len(h.Channels)))
}

// Window mirrors model.Window.
type Window struct {
	From float64 `json:"from"`
	To   float64 `json:"to"`
}

// Seconds is the window's length.
func (w Window) Seconds() float64 { return w.To - w.From }

// Check refuses a window that no decoder can use.
func (w Window) Check() error {
	if !(w.Seconds() >= 0.1-1e-9 && w.Seconds() <= 30 && w.From >= -60 && w.To <= 60) {
		return fmt.Errorf("the window %g:%g must last 0.1 to 30 s and lie within a minute of its event, as 0.5:2.5 does", w.From, w.To)
	}
	return nil
}

func checkBand(band [2]float64, rate float64) error {
	if band != [2]float64{} && !(0 < band[0] && band[0] < band[1] && band[1] < rate/2) {
		return fmt.Errorf("the band %g–%g Hz must rise, and lie between 0 and half the rate (%g Hz)", band[0], band[1], rate/2)
	}
	return nil
}

// CheckRate refuses a rate that no decoder can use.
func CheckRate(rate float64) error {
	if !(rate >= 32 && rate <= 50000) {
		return fmt.Errorf("decoding needs a rate of 32 to 50000 Hz, not %g Hz; check the signal's rate", rate)
	}
	return nil
}
