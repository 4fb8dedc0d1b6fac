package model

import (
	"slices"
	"strings"

	_ "headstart/model/internal/classifiers" // they register themselves
	_ "headstart/model/internal/features"    // they register themselves
	"headstart/model/internal/stage"
)

// DefaultDecoder is the decoder that Calibrate uses unless told otherwise.
const DefaultDecoder = "welch-lda"

const cuedKind = "cued"

func init() {
	kinds[cuedKind] = func(h *header) (engine, error) { return newCued(h.DecoderName) }
}

// Decoders names the cued decoders. Any FEATURE-CLASSIFIER pair of their halves works as well.
func Decoders() []string { return stage.Decoders() }

// cued is a decoder fitted to cued trials.
type cued struct {
	Feature    stage.Feature    `json:"feature"`
	Classifier stage.Classifier `json:"classifier"`
}

func newCued(decoder string) (*cued, error) {
	feature, classifier, err := stage.New(decoder)
	return &cued{Feature: feature, Classifier: classifier}, err
}

// predictor returns a function from an epoch to probabilities, for one goroutine at a time.
func (c *cued) predictor(h *header) (stage.Predict, error) {
	if c.Feature == nil || c.Classifier == nil {
		return nil, stage.ErrDamaged
	}
	extract, shape, err := c.Feature.Extractor(h.input())
	if err != nil {
		return nil, err
	}
	predict, err := c.Classifier.Predictor(shape, len(h.ClassNames))
	if err != nil {
		return nil, err
	}
	var x []float64
	return func(p, epoch []float64) {
		x = extract(x[:0], epoch)
		predict(p, x)
	}, nil
}

func (c *cued) start(h *header) (runner, error) {
	predict, err := c.predictor(h)
	if err != nil {
		return nil, err
	}
	front, err := c.Feature.FrontEnd(h.input())
	if err != nil {
		return nil, err
	}
	r := &cuedRunner{front: front, predict: predict, rest: restClass(h.ClassNames)}
	r.p = slices.Repeat([]float64{1 / float64(len(h.ClassNames))}, len(h.ClassNames))
	return r, nil
}

// restClass finds the class in which the switch stays quiet: the one named rest, or else the first.
func restClass(classes []string) int {
	return max(0, slices.IndexFunc(classes, func(name string) bool { return strings.EqualFold(name, "rest") }))
}

type cuedRunner struct {
	front    stage.FrontEnd
	predict  stage.Predict
	epoch, p []float64
	rest     int
	armed    bool
}

func (r *cuedRunner) push(samples []float64) { r.front.Push(samples) }

func (r *cuedRunner) decide(d *Decision, sensitivity float64) {
	if d.Hold == "" {
		r.epoch = r.front.Epoch(r.epoch[:0])
		r.predict(r.p, r.epoch)
		active := 1 - r.p[r.rest]
		d.Evidence = min(1, active/(0.9-0.4*sensitivity))
		d.Trigger = r.armed && d.Evidence == 1
		r.armed = active < 0.4 || r.armed && !d.Trigger
	}
	copy(d.P[:], r.p)
}
