package model

import (
	"bytes"
	"fmt"
	"os"
	"strings"

	"headstart/internal/atomicfile"
	"headstart/model/internal/cued"
	"headstart/model/internal/modelfile"
	"headstart/model/internal/selfpaced"
	"headstart/model/internal/signal"
	"headstart/model/internal/stream"
)

// MarshalJSON gives the content of the model file.
func (m *Model) MarshalJSON() ([]byte, error) { return modelfile.Encode(m.fitted, m.Validated) }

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
		builtin, err := cued.Builtin(name)
		if err != nil {
			return nil, err
		}
		return newModel(builtin, Quality{}), nil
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
func Recognise(start []byte) bool { return bytes.Contains(start, []byte(`"`+modelfile.Format+`"`)) }

// Parse reads the content of a model file.
func Parse(data []byte) (*Model, error) {
	fitted, quality, err := modelfile.Decode[Quality](data, blankEngine)
	if err != nil {
		return nil, err
	}
	return newModel(fitted, quality), nil
}

func blankEngine(h *signal.Header) (stream.Engine, error) {
	switch h.Kind {
	case signal.Cued:
		return cued.New(h.Decoder)
	case signal.Pooled:
		return &cued.Pooled{}, nil
	case signal.Onset:
		return &selfpaced.Engine{}, nil
	}
	return nil, fmt.Errorf("unknown kind %q", h.Kind)
}
