// Package cued is cued decoding: a feature and a classifier fitted to trials, from scratch or from a pooled
// start, and then run on a stream with its holds and its switch.
package cued

import (
	_ "headstart/model/internal/classifiers" // they register themselves
	_ "headstart/model/internal/features"    // they register themselves
	"headstart/model/internal/pipeline"
	"headstart/model/internal/riemann"
	"headstart/model/internal/signal"
	"headstart/model/internal/stream"
)

// Decoder is a decoder fitted to cued trials.
type Decoder struct {
	Feature    pipeline.Feature    `json:"feature"`
	Classifier pipeline.Classifier `json:"classifier"`
	Switch     RestScores          `json:"switch"`

	uncalibrated bool // carried from a pooled model
}

// New returns an unfitted decoder.
func New(decoder string) (*Decoder, error) {
	feature, classifier, err := pipeline.New(decoder)
	return &Decoder{Feature: feature, Classifier: classifier}, err
}

// Predictor returns a function from an epoch to probabilities, for one goroutine at a time.
func (d *Decoder) Predictor(h *signal.Header) (pipeline.Predict, error) {
	if d.Feature == nil || d.Classifier == nil {
		return nil, pipeline.ErrDamaged
	}
	extract, shape, err := d.Feature.Extractor(h.Input())
	if err != nil {
		return nil, err
	}
	predict, err := d.Classifier.Predictor(shape, len(h.Classes))
	if err != nil {
		return nil, err
	}
	var x []float64
	return func(p, epoch []float64) {
		x = extract(x[:0], epoch)
		predict(p, x)
	}, nil
}

// Start implements stream.Engine.
func (d *Decoder) Start(h *signal.Header) (stream.Runner, error) {
	predict, err := d.Predictor(h)
	if err != nil {
		return nil, err
	}
	front, err := d.Feature.FrontEnd(h.Input())
	if err != nil {
		return nil, err
	}
	trust := calibratedTrust
	if d.uncalibrated {
		trust = pooledTrust
	}
	r := &runner{front: front, predict: predict, rest: h.RestClass(), level: newRestLevel(trust)}
	r.covariances, _ = front.(*riemann.Front)
	r.trigger = newTrigger(d.Switch, r.level)
	r.anchored = r.covariances != nil && h.Narrow && len(h.Classes) == 2
	r.p, r.shown = make([]float64, len(h.Classes)), make([]float64, len(h.Classes))
	r.showNothing()
	if r.covariances == nil {
		r.gate = newGate(h.Input())
	}
	return r, d.Switch.check()
}
