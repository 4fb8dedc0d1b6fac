package model

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"

	"headstart/model/internal/ridge"
	"headstart/model/internal/riemann"
	"headstart/model/internal/stage"
)

// DefaultDecoder is the decoder that Calibrate uses unless told otherwise.
const DefaultDecoder = "riemann"

func init() { stage.RegisterDecoder(DefaultDecoder, "tangent", "ridge") }

// startWorth is the ridge penalty, per window of a trial, on leaving the pooled weights. Since it
// is fixed, the visitor's own trials count for more as they grow in number.
const startWorth = 4

// symmetryOf tells the two tasks that can be pooled by their class names. Reversed says that rest
// or left comes second.
func symmetryOf(classes []string) (symmetry riemann.Symmetry, reversed bool) {
	if len(classes) != 2 {
		return riemann.Unknown, false
	}
	switch first, second := strings.ToLower(classes[0]), strings.ToLower(classes[1]); {
	case first == "rest" || second == "rest":
		return riemann.Same, second == "rest"
	case first == "left" && second == "right", first == "right" && second == "left":
		return riemann.Opposite, second == "left"
	}
	return riemann.Unknown, false
}

// trainingShifts are the further windows of a trial that the default decoder learns from, as shares
// of the window's length. A switch must notice a movement early, so it also gets early ones.
func trainingShifts(in stage.Input) []float64 {
	if in.Switching {
		return []float64{-0.5, -0.25, 0.25, 0.75}
	}
	return []float64{-0.25, 0.25, 0.5, 0.75}
}

// anchor is the default decoder's work that needs no labels: the pooled start, and every window of
// every trial as the regression sees it.
type anchor struct {
	montage  riemann.Montage
	symmetry riemann.Symmetry
	start    []float64 // weights on an epoch and then a bias; zero without a pooled model
	rows     func() *ridge.Rows
	firstRow []int // of each trial, and then the number of rows
}

// newAnchor finds the pooled start. A start that the user chose must fit.
func newAnchor(h *header, opts Options) (*anchor, error) {
	a := &anchor{montage: riemann.Choose(h.input())}
	a.start = make([]float64, a.montage.Len()+1)
	symmetry, reversed := symmetryOf(h.ClassNames)
	a.symmetry = symmetry
	if opts.FromScratch || opts.Start == nil && symmetry == riemann.Unknown {
		return a, nil
	}
	start, err := startingPool(opts.Start, symmetry)
	if err != nil {
		return nil, err
	}
	if err := start.suits(h.input()); err != nil {
		if opts.Start == nil {
			return a, nil
		}
		return nil, fmt.Errorf("cannot start from the pooled model: %w", err)
	}
	h.Started = true
	if a.start = start.weightsOn(a.montage); reversed {
		floats.Scale(-1, a.start)
	}
	return a, nil
}

func startingPool(chosen *Model, symmetry riemann.Symmetry) (*pooled, error) {
	if chosen == nil {
		var err error
		if chosen, err = Load(map[riemann.Symmetry]string{riemann.Same: "builtin:move", riemann.Opposite: "builtin:side"}[symmetry]); err != nil {
			return nil, err
		}
	}
	start, ok := chosen.engine.(*pooled)
	if !ok {
		return nil, errors.New("the model to start from is one person's; give one made by pool, or none")
	}
	if start.Symmetry != symmetry {
		return nil, fmt.Errorf("the model to start from tells %s; name the classes alike, or start from none", strings.Join(chosen.ClassNames, " from "))
	}
	return start, nil
}

// with lays out the rows: the shaped epoch, then the pooled score, so that a person may scale it,
// and a constant for the bias.
func (a anchor) with(trials []trial) *anchor {
	a.firstRow = []int{0}
	for i, t := range trials {
		a.firstRow = append(a.firstRow, a.firstRow[i]+1+len(t.extra))
	}
	a.rows = sync.OnceValue(func() *ridge.Rows {
		width := a.montage.Len()
		values := make([]float64, a.firstRow[len(trials)]*(width+2))
		var group sync.WaitGroup
		cores := runtime.GOMAXPROCS(0)
		for core := range cores {
			group.Go(func() {
				prior := riemann.NewPrior(a.montage, a.symmetry)
				for i := core; i < len(trials); i += cores {
					for k, epoch := range trials[i].windows() {
						row := values[(a.firstRow[i]+k)*(width+2):]
						prior.Shape(row[:0], epoch)
						row[width], row[width+1] = floats.Dot(a.start[:width], epoch)+a.start[width], 1
					}
				}
			})
		}
		group.Wait()
		return ridge.NewRows(values, width+2)
	})
	return &a
}

// fit learns how this person differs from the pooled start.
func (a *anchor) fit(trials []trial, train []int, classes int) (*linear, error) {
	var rows, class []int
	for _, i := range train {
		for row := a.firstRow[i]; row < a.firstRow[i+1]; row++ {
			rows, class = append(rows, row), append(class, trials[i].class)
		}
	}
	width := a.montage.Len()
	weights, targets := regressionTargets(class, classes)
	for i, row := range rows {
		targets[0][i] -= a.rows().Row(row)[width]
	}
	fitted, err := a.rows().Fit(rows, weights, targets, startWorth*float64(len(rows))/float64(len(train)))
	l, prior := &linear{}, riemann.NewPrior(a.montage, a.symmetry)
	for _, w := range fitted {
		own := append(prior.Shape(nil, w[:width]), w[width+1])
		floats.AddScaled(own, 1+w[width], a.start)
		l.Weights, l.Bias = append(l.Weights, own[:width]), append(l.Bias, own[width])
	}
	return l, err
}
