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
	if d.Hold == "" {
		r.epoch = r.front.Epoch(r.epoch[:0])
		r.predict(r.p, r.epoch)
		if r.covariances != nil && r.covariances.Age() < settlingSteps {
			d.Hold = guard.Settling
			r.trigger.watch(activity(r.p, r.rest))
		}
	}
	if d.Hold == guard.Blink && r.anchored {
		// The window goes on, and a rise that the eyes began must not fire as soon as they are still.
		r.epoch = r.front.Epoch(r.epoch[:0])
		r.predict(d.P[:len(r.p)], r.epoch)
		r.trigger.watch(activity(d.P[:len(r.p)], r.rest))
	}
	if math.IsNaN(floats.Sum(r.p)) {
		d.Hold = guard.Pop // only an absurd signal overflows a classifier
		for class := range r.p {
			r.p[class] = 1 / float64(len(r.p))
		}
	}
	copy(d.P[:], r.p)
	if r.anchored {
		d.P[r.rest] *= math.Exp(r.level.shift(r.trigger.rest, r.covariances.Whole()))
		floats.Scale(1/floats.Sum(d.P[:]), d.P[:])
	}
	d.Spent = !r.trigger.armed
	if d.Hold != "" {
		d.Evidence = r.trigger.hold(d.Hold)
		return
	}
	d.Evidence, d.Trigger = r.trigger.step(activity(r.p, r.rest), sensitivity)
}
