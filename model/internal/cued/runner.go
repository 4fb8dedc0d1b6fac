package cued

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"headstart/model/internal/guard"
	"headstart/model/internal/pipeline"
	"headstart/model/internal/riemann"
	"headstart/model/internal/stream"
)

// settlingSteps is how much clean signal the running mean needs before the switch may fire.
const settlingSteps = 36

type runner struct {
	front       pipeline.FrontEnd
	covariances *riemann.Front // the front end, if it finds artefacts itself
	gate        *gate          // for any other
	predict     pipeline.Predict
	trigger     *trigger
	epoch, p    []float64
	shown       []float64 // the probabilities, which stand still during a hold
	rest        int
	level       *restLevel
	anchored    bool // the probabilities follow the resting level
}

func (r *runner) SkipsFaults() bool { return r.covariances != nil }

func (r *runner) Push(samples []float64) {
	if r.gate != nil {
		samples = r.gate.pass(samples)
	}
	r.front.Push(samples)
}

func (r *runner) Decide(d *stream.Decision, sensitivity float64) {
	if r.gate != nil {
		d.Hold = cmp.Or(d.Hold, r.gate.endStep())
	} else {
		d.Hold = cmp.Or(d.Hold, r.covariances.Fault())
	}
	var score float64
	switch {
	case d.Hold == guard.None:
		score, d.Hold = r.read()
	case d.Hold == guard.Blink && r.anchored:
		// The window goes on, and a rise that the eyes began must not fire as soon as they are still.
		r.trigger.watch(r.score())
	}
	copy(d.P[:], r.shown)
	d.Spent = !r.trigger.armed
	if d.Hold != guard.None {
		d.Evidence = r.trigger.hold(d.Hold)
		return
	}
	d.Evidence, d.Trigger = r.trigger.step(score, sensitivity)
}

// score classifies the latest window.
func (r *runner) score() float64 {
	r.epoch = r.front.Epoch(r.epoch[:0])
	r.predict(r.p, r.epoch)
	return activity(r.p, r.rest)
}

// read scores the latest window and shows its probabilities. It says why, if the switch may not act on them.
func (r *runner) read() (score float64, hold guard.Fault) {
	score = r.score()
	if math.IsNaN(floats.Sum(r.p)) {
		r.showNothing()
		return 0, guard.Pop // only an absurd signal overflows a classifier
	}
	if r.covariances != nil && r.covariances.Age() < settlingSteps {
		hold = guard.Settling
		r.trigger.watch(score)
	}
	copy(r.shown, r.p)
	if r.anchored {
		r.shown[r.rest] *= math.Exp(r.level.shift(r.trigger.rest, r.covariances.Whole()))
		floats.Scale(1/floats.Sum(r.shown), r.shown)
	}
	return score, hold
}

func (r *runner) showNothing() {
	for class := range r.shown {
		r.shown[class] = 1 / float64(len(r.shown))
	}
}
