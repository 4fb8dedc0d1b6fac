// Package modelfile is the format of a stored model: JSON with a version, a header, a quality and parameters.
package modelfile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"

	"headstart/model/internal/signal"
	"headstart/model/internal/stream"
)

const (
	// Format is the value of a model file's first field.
	Format  = "headstart-model"
	version = 2 // adds narrow_bands and by_rate, without which a model means what it meant in version 1
)

// Model is a fitted model of any kind.
type Model struct {
	signal.Header
	Engine stream.Engine
}

type file[Quality any] struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	signal.Header
	Quality    Quality         `json:"quality,omitzero"`
	Parameters json.RawMessage `json:"parameters"`
}

// Encode gives the content of a model file.
func Encode[Quality any](m Model, quality Quality) ([]byte, error) {
	parameters, err := json.Marshal(m.Engine)
	if err != nil {
		return nil, fmt.Errorf("the fit did not converge; try another decoder or more trials: %w", err)
	}
	return json.Marshal(file[Quality]{Format: Format, Version: version, Header: m.Header, Quality: quality, Parameters: parameters})
}

// Blank gives the engine that a header's parameters are read into.
type Blank func(h *signal.Header) (stream.Engine, error)

// Decode reads the content of a model file, and checks that it can run.
func Decode[Quality any](data []byte, blank Blank) (m Model, quality Quality, err error) {
	var f file[Quality]
	err = json.Unmarshal(data, &f)
	switch {
	case f.Format != Format:
		return m, quality, errors.New("this is not a whole Headstart model; make one with calibrate")
	case f.Version > version:
		return m, quality, fmt.Errorf("the model has version %d, and this Headstart reads up to %d; update Headstart, or calibrate again",
			f.Version, version)
	case err == nil:
		m.Header = f.Header
		err = m.restore(f.Parameters, blank)
	}
	if err != nil {
		return m, quality, fmt.Errorf("the model is damaged (%w); calibrate again", err)
	}
	return m, f.Quality, nil
}

func (m *Model) restore(parameters []byte, blank Blank) (err error) {
	m.Engine, err = blank(&m.Header)
	if err := cmp.Or(err, m.Check()); err != nil {
		return err
	}
	if err := json.Unmarshal(parameters, m.Engine); err != nil {
		return err
	}
	_, err = m.Engine.Start(&m.Header)
	return err
}
