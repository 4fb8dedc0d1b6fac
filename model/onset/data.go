package onset

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Frame holds the features of the signal up to a moment.
type Frame struct {
	Time   float64   // in seconds
	Values []float64 // nil where the signal is missing or spoiled
}

// Movement is when a limb moved, in seconds.
type Movement struct{ Onset, Offset float64 }

// Take is an unbroken run of frames from time 0, with all the movements in it, both in order.
type Take struct {
	Frames    []Frame
	Movements []Movement
	Seconds   float64
}

// phase is a label of the narrow-band paper.
type phase int

const (
	baseline phase = iota
	preparation
	execution
	afterwards
	phases
)

// How long the phases last, in seconds.
const (
	preparationSeconds = 1.5
	afterSeconds       = 1.5
	// imminentSeconds is the stretch before an onset that the predictors learn to recognise.
	imminentSeconds = 0.5
)

// row is a frame with its place among the movements.
type row struct {
	Frame
	trial int     // the nearest movement
	lead  float64 // until the next onset; +Inf without one
	since float64 // from the last onset; +Inf without one
	rest  float64 // from the last offset; negative during a movement
	phase phase   // at the middle of the frame's window
}

func (r row) imminent() bool { return r.lead <= imminentSeconds && r.rest > 0 }
func (r row) idle() bool     { return r.lead > preparationSeconds && r.rest > afterSeconds }

// Data is takes laid end to end, ready for any number of fits at once.
type Data struct {
	setup  Setup
	rows   []row
	onsets []float64 // one for each trial
}

// NewData labels the frames of takes that were extracted for the setup.
func NewData(setup Setup, takes []Take) *Data {
	d := &Data{setup: setup}
	start := 0.0
	for _, take := range takes {
		for _, frame := range take.Frames {
			r := place(frame.Time, take.Movements)
			r.phase = place(frame.Time-setup.Seconds()/2, take.Movements).phase
			r.Frame = Frame{Time: start + frame.Time, Values: frame.Values}
			r.trial = max(0, len(d.onsets)+r.trial)
			d.rows = append(d.rows, r)
		}
		for _, m := range take.Movements {
			d.onsets = append(d.onsets, start+m.Onset)
		}
		start += take.Seconds
	}
	return d
}

func place(time float64, movements []Movement) row {
	next, _ := slices.BinarySearchFunc(movements, time, func(m Movement, t float64) int {
		if m.Onset < t {
			return -1
		}
		return 1
	})
	r := row{trial: next, lead: math.Inf(1), since: math.Inf(1), rest: math.Inf(1)}
	if next < len(movements) {
		r.lead = movements[next].Onset - time
	}
	if next > 0 {
		r.since, r.rest = time-movements[next-1].Onset, time-movements[next-1].Offset
	}
	if r.since <= r.lead {
		r.trial--
	}
	switch {
	case r.rest < 0:
		r.phase = execution
	case r.lead <= preparationSeconds:
		r.phase = preparation
	case r.rest <= afterSeconds:
		r.phase = afterwards
	}
	return r
}

// Movements counts the trials.
func (d *Data) Movements() int { return len(d.onsets) }

// split holds out one of folds runs of trials. Frames whose windows overlap it are in neither part.
func (d *Data) split(fold, folds int) (train *Data, test []row) {
	from, to := fold*len(d.onsets)/folds, (fold+1)*len(d.onsets)/folds
	first := slices.IndexFunc(d.rows, func(r row) bool { return r.trial >= from })
	if first < 0 {
		first = len(d.rows)
	}
	last := first
	for last < len(d.rows) && d.rows[last].trial < to {
		last++
	}
	test = d.rows[first:last]
	train = &Data{setup: d.setup, onsets: slices.Concat(d.onsets[:from], d.onsets[to:])}
	for i, r := range d.rows {
		switch {
		case len(test) > 0 && r.Time > test[0].Time-d.setup.Seconds() && r.Time < test[len(test)-1].Time+d.setup.Seconds():
		case i >= last:
			r.trial -= to - from
			fallthrough
		default:
			train.rows = append(train.rows, r)
		}
	}
	return train, test
}

// eachFold calls try with every split, in time order.
func (d *Data) eachFold(ctx context.Context, folds int, try func(train *Data, test []row) error) error {
	folds = min(folds, len(d.onsets))
	for fold := range folds {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := try(d.split(fold, folds)); err != nil {
			return err
		}
	}
	return nil
}

// usable returns the rows that have features and for which keep holds.
func (d *Data) usable(keep func(row) bool) []row {
	var rows []row
	for _, r := range d.rows {
		if r.Values != nil && keep(r) {
			rows = append(rows, r)
		}
	}
	return rows
}

// flat holds if there are frames, and nothing ever changes in them.
func (d *Data) flat() bool {
	rows := d.usable(always)
	return len(rows) > 1 && !slices.ContainsFunc(rows, func(r row) bool { return !floats.EqualApprox(r.Values, rows[0].Values, 1e-12) })
}

func always(row) bool { return true }

// contrast returns what a predictor learns from. None of it lies in or just after a movement.
func (d *Data) contrast(keep func(row) bool) (imminent, idle []row, err error) {
	imminent = d.usable(func(r row) bool { return r.imminent() && keep(r) })
	idle = d.usable(func(r row) bool { return r.idle() && keep(r) })
	switch {
	case len(imminent) < 2:
		err = errors.New("there is too little clean EEG before the movements; check the electrodes and record again")
	case len(idle) < 8:
		err = errors.New("there is too little clean rest between the movements; leave 5 s or more between them")
	}
	return imminent, idle, err
}

// tabulate computes one vector from each row.
func tabulate(rows []row, of func(values []float64) []float64) [][]float64 {
	table := make([][]float64, len(rows))
	for i, r := range rows {
		table[i] = of(r.Values)
	}
	return table
}
