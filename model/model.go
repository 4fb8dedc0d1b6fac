package model

import (
	"slices"

	"headstart/model/internal/modelfile"
	"headstart/model/internal/signal"
)

// Model is a fitted decoder. It never changes, so any number of streams may share it.
type Model struct {
	header
	fitted modelfile.Model
}

// header keeps the fields that release 0.1.0 let a program read from a Model. Changing them changes no decision.
type header struct {
	DecoderName string         // Deprecated: use Model.Decoder.
	ClassNames  []string       // Deprecated: use Model.Classes.
	Inputs      []string       // Deprecated: use Model.Channels.
	Span        Window         // Deprecated: use Model.Window.
	Started     bool           // Deprecated: use Model.PooledStart.
	Validated   Quality        // Deprecated: use Model.Quality.
	Eyes        *eyeCorrection // Deprecated: a stream applies it.

	Kind              string
	SampleRate, Notch float64
	Places            [][3]float64
	Band, Filter      [2]float64
}

type eyeCorrection signal.EyeCorrection

func newModel(m modelfile.Model, quality Quality) *Model {
	return &Model{fitted: m, header: header{
		Kind: string(m.Kind), DecoderName: m.Decoder, ClassNames: m.Classes, Inputs: m.Channels, Span: Window(m.Window),
		SampleRate: m.Rate, Notch: m.Notch, Places: m.Places, Started: m.PooledStart, Band: m.Band, Filter: m.Filter,
		Eyes: (*eyeCorrection)(m.Eyes), Validated: quality,
	}}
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
