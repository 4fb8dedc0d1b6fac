// Package model fits decoders to recordings, stores them, and runs them on a stream of samples.
// Calibration, offline decoding and live play all push samples through the same causal code.
package model

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"headstart/internal/atomicfile"
	"headstart/model/internal/stage"
)

const (
	fileFormat  = "headstart-model"
	fileVersion = 1
)

// Model is a fitted decoder. It never changes, so any number of streams may share it.
type Model struct {
	header
	engine engine
}

// header is what every kind of model knows about itself.
type header struct {
	Kind        string         `json:"kind"` // a key of kinds
	DecoderName string         `json:"decoder"`
	ClassNames  []string       `json:"classes"`
	Span        Window         `json:"window"`
	SampleRate  float64        `json:"rate,omitzero"`
	Inputs      []string       `json:"channels,omitzero"`
	Places      [][3]float64   `json:"places,omitzero"`
	Started     bool           `json:"pooled_start,omitzero"`
	Band        [2]float64     `json:"band,omitzero"`
	Filter      [2]float64     `json:"filter,omitzero"`
	Notch       float64        `json:"notch,omitzero"`
	Eyes        *eyeCorrection `json:"eyes,omitempty"`
	Validated   Quality        `json:"quality,omitzero"`
}

// engine is the fitted part of a model. It is stored as JSON.
type engine interface {
	// start prepares to decode the header's channels, or says why the stored parameters cannot.
	start(h *header) (runner, error)
}

// kinds gives a blank engine to read each kind of model into. A kind's file adds itself in init.
var kinds = map[string]func(h *header) (engine, error){}

type modelFile struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	header
	Parameters json.RawMessage `json:"parameters"`
}

func (h *header) input() stage.Input {
	in := stage.Input{Rate: h.SampleRate, Channels: h.Inputs, Seconds: h.Span.seconds(), Band: h.Band}
	in.Switching = slices.ContainsFunc(h.ClassNames, isRest)
	in.Places = make([][3]float64, len(h.Inputs))
	copy(in.Places, h.Places)
	return in
}

// useChannels makes some of a layout's EEG channels the model's.
func (h *header) useChannels(names []string, layout Layout) {
	h.Inputs, h.Places = names, nil
	for _, name := range names {
		h.Places = append(h.Places, layout.Channels[layout.index(name, EEG)].Position)
	}
}

// Decoder names the method.
func (m *Model) Decoder() string { return m.DecoderName }

// Classes names the entries of a decision's P.
func (m *Model) Classes() []string { return slices.Clone(m.ClassNames) }

// Channels names the EEG that the model was fitted to. A pooled model has none of its own.
func (m *Model) Channels() []string { return slices.Clone(m.Inputs) }

// PooledStart reports whether calibration started from a pooled model.
func (m *Model) PooledStart() bool { return m.Started }

// Window is the stretch of a trial that the model was fitted to. The last decision before its
// end is the model's answer to a cue.
func (m *Model) Window() Window { return m.Span }

// Quality is the cross-validated result of calibration. It is zero for a pooled model.
func (m *Model) Quality() Quality { return m.Validated }

// MarshalJSON gives the content of the model file.
func (m *Model) MarshalJSON() ([]byte, error) {
	parameters, err := json.Marshal(m.engine)
	if err != nil {
		return nil, fmt.Errorf("the fit did not converge; try another decoder or more trials: %w", err)
	}
	return json.Marshal(modelFile{Format: fileFormat, Version: fileVersion, header: m.header, Parameters: parameters})
}

// Save writes the model file, in such a way that a crash leaves the old file or the new.
func (m *Model) Save(path string) error {
	data, err := m.MarshalJSON()
	if err != nil {
		return err
	}
	return atomicfile.Write(path, append(data, '\n'))
}

// Load reads a model file, or the built-in model "builtin:move" or "builtin:side".
func Load(pathOrBuiltin string) (*Model, error) {
	if name, ok := strings.CutPrefix(pathOrBuiltin, "builtin:"); ok {
		return loadBuiltin(name)
	}
	data, err := os.ReadFile(pathOrBuiltin)
	if err != nil {
		return nil, fmt.Errorf("cannot read the model: %w; give a file from calibrate, builtin:move or builtin:side", err)
	}
	m, err := Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", pathOrBuiltin, err)
	}
	return m, nil
}

// Recognise reports whether a file that starts with these bytes is a model, of whatever version.
func Recognise(start []byte) bool { return bytes.Contains(start, []byte(`"`+fileFormat+`"`)) }

// Parse reads the content of a model file.
func Parse(data []byte) (*Model, error) {
	var file modelFile
	err := json.Unmarshal(data, &file)
	switch {
	case file.Format != fileFormat:
		return nil, errors.New("this is not a whole Headstart model; make one with calibrate")
	case file.Version > fileVersion:
		return nil, fmt.Errorf("the model has version %d, and this Headstart reads up to %d; update Headstart, or calibrate again", file.Version, fileVersion)
	}
	m := &Model{header: file.header}
	if err == nil {
		err = m.restore(file.Parameters)
	}
	if err != nil {
		return nil, fmt.Errorf("the model is damaged (%w); calibrate again", err)
	}
	return m, nil
}

func (m *Model) restore(parameters []byte) (err error) {
	if err := m.check(); err != nil {
		return err
	}
	if m.engine, err = kinds[m.Kind](&m.header); err != nil {
		return err
	}
	if err := json.Unmarshal(parameters, m.engine); err != nil {
		return err
	}
	_, err = m.engine.start(&m.header)
	return err
}

func (h *header) check() error {
	switch {
	case kinds[h.Kind] == nil:
		return fmt.Errorf("unknown kind %q", h.Kind)
	case len(h.ClassNames) < 2 || len(h.ClassNames) > MaxClasses:
		return fmt.Errorf("it has %d classes", len(h.ClassNames))
	case h.Kind == pooledKind:
		return h.Span.check()
	case len(h.Inputs) == 0:
		return errors.New("it has no channels")
	case h.Notch != 0 && !(h.Notch >= 1 && h.Notch < h.SampleRate/2):
		return fmt.Errorf("a notch at %g Hz must lie between 1 Hz and half the rate (%g Hz)", h.Notch, h.SampleRate/2)
	}
	return cmp.Or(h.Span.check(), checkRate(h.SampleRate), checkBand(h.Band, h.SampleRate),
		checkBand(h.Filter, h.SampleRate), h.Eyes.check(len(h.Inputs)))
}
