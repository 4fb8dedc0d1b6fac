package model

import (
	"context"
	"fmt"
	"strings"

	"headstart/model/internal/cued"
	"headstart/model/internal/pipeline"
	"headstart/model/internal/trials"
)

// DefaultDecoder is the decoder that Calibrate uses unless told otherwise.
const DefaultDecoder = cued.Default

// Decoders names the cued decoders. Any FEATURE-CLASSIFIER pair of their halves works as well.
func Decoders() []string { return pipeline.Decoders() }

// CheckDecoder says what is wrong with a decoder's name, which may hold parameters, as cnn:layers=90/40/60:dropout=0.5 does.
func CheckDecoder(name string) error {
	_, _, err := pipeline.New(name)
	return err
}

// DecoderHelp lists the decoders and onset detectors with their parameters, for a terminal.
func DecoderHelp() string {
	return fmt.Sprintf(`Decoders: %s, or any other FEATURE-CLASSIFIER pair of their halves.

Parameters follow the name, as in cnn:layers=90/40/60:dropout=0.5. These take some:
  %s
  narrow-band, gmm (with --onsets): debounce, log, rms

NAME:published is the method with its study's parameters: %s, narrow-band, gmm.`,
		strings.Join(Decoders(), ", "), strings.Join(pipeline.Parameters(), "\n  "), strings.Join(pipeline.Published(), ", "))
}

// Calibrate fits a cued decoder to the recordings, and cross-validates it over whole trials.
// A poor result is no error: the model's Quality says so.
func Calibrate(ctx context.Context, recs []Recording, opts Options) (*Model, error) {
	cut, err := CutTrials(ctx, recs, opts, nil)
	if err != nil {
		return nil, err
	}
	result, err := cut.training.Calibrate(ctx)
	if err != nil {
		return nil, err
	}
	quality := Judge(result.Confusion)
	quality.Dropped = result.Dropped
	return newModel(result.Model, quality), nil
}

// Spectra are the mean power spectra of each class's trials, against the common average.
type Spectra struct {
	Classes  []string      `json:"classes"`
	Channels []string      `json:"channels"`
	Hz       []float64     `json:"hz"`
	Power    [][][]float64 `json:"power"` // µV²/Hz by class, channel and frequency
}

// ClassSpectra gives spectra from 2 to 45 Hz of the trials that Calibrate would learn from.
func ClassSpectra(recs []Recording, opts Options) (Spectra, error) {
	checked, err := opts.internal()
	if err != nil {
		return Spectra{}, err
	}
	set, err := trials.NewSet(internalRecordings(recs), checked.Header, checked.Labels, checked.Channels)
	if err != nil {
		return Spectra{}, err
	}
	hz, power, err := set.Spectra(context.Background())
	return Spectra{Classes: set.Classes, Channels: set.Channels, Hz: hz, Power: power}, err
}
