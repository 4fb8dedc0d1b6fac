package model

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	_ "headstart/model/internal/classifiers" // they register themselves
	_ "headstart/model/internal/features"    // they register themselves
	"headstart/model/internal/riemann"
	"headstart/model/internal/stage"
)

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
	Switch     restScores       `json:"switch"`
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
	in := h.input()
	r := &cuedRunner{front: front, predict: predict, rest: restClass(h.ClassNames), trigger: newTrigger(c.Switch)}
	r.p = slices.Repeat([]float64{1 / float64(len(h.ClassNames))}, len(h.ClassNames))
	if r.careful, _ = front.(*riemann.Front); r.careful == nil {
		r.minder = newMinder(in)
	}
	return r, c.Switch.check()
}

func isRest(class string) bool { return strings.EqualFold(class, "rest") }

// restClass finds the class in which the switch stays quiet: the one named rest, or else the first.
func restClass(classes []string) int { return max(0, slices.IndexFunc(classes, isRest)) }

// settlingSteps is how much clean signal the running mean needs before the switch may fire.
const settlingSteps = 36

type cuedRunner struct {
	front    stage.FrontEnd
	careful  *riemann.Front // the front end, if it minds artefacts itself
	minder   *minder        // for any other
	predict  stage.Predict
	trigger  *trigger
	epoch, p []float64
	rest     int
}

func (r *cuedRunner) push(samples []float64) {
	if r.minder != nil {
		samples = r.minder.pass(samples)
	}
	r.front.Push(samples)
}

func (r *cuedRunner) decide(d *Decision, sensitivity float64) {
	if r.minder != nil {
		d.Hold = cmp.Or(d.Hold, r.minder.endStep())
	} else {
		d.Hold = cmp.Or(d.Hold, Hold(r.careful.Fault()))
	}
	if d.Hold == "" {
		r.epoch = r.front.Epoch(r.epoch[:0])
		r.predict(r.p, r.epoch)
		if r.careful != nil && r.careful.Age() < settlingSteps {
			d.Hold = Settling
			r.trigger.watch(activity(r.p, r.rest))
		}
	}
	if math.IsNaN(floats.Sum(r.p)) {
		d.Hold = Pop // only an absurd signal overflows a classifier
		for class := range r.p {
			r.p[class] = 1 / float64(len(r.p))
		}
	}
	copy(d.P[:], r.p)
	d.Spent = !r.trigger.armed
	if d.Hold != "" {
		d.Evidence = r.trigger.hold(d.Hold)
		return
	}
	d.Evidence, d.Trigger = r.trigger.step(activity(r.p, r.rest), sensitivity)
}
