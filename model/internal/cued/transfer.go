package cued

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"

	"headstart/model/internal/modelfile"
	"headstart/model/internal/pipeline"
	"headstart/model/internal/ridge"
	"headstart/model/internal/riemann"
	"headstart/model/internal/signal"
	"headstart/model/internal/trials"
)

// Default is the decoder that is used unless told otherwise.
const Default = "riemann"

func init() { pipeline.RegisterDecoder(Default, "tangent", "ridge") }

// startWorth is the ridge penalty, per window of a trial, on leaving the pooled weights. Since it
// is fixed, the visitor's own trials count for more as they grow in number.
const startWorth = 4

// SymmetryOf tells the two tasks that can be pooled by their class names. Reversed says that rest
// or left comes second.
func SymmetryOf(classes []string) (symmetry riemann.Symmetry, reversed bool) {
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
// of the window's length. A switch must notice a movement early, so its pool also gets an early one.
// One person's few trials do better without: so early, a rest trial still holds the movement before.
func trainingShifts(in pipeline.Input, pooling bool) []float64 {
	if in.Switching && pooling {
		return []float64{-0.5, -0.25, 0.25, 0.75}
	}
	return []float64{-0.25, 0.25, 0.5, 0.75}
}

// transfer is the default decoder's work that needs no labels: the pooled start, and every window of
// every trial as the regression sees it.
type transfer struct {
	montage  riemann.Montage
	symmetry riemann.Symmetry
	start    []float64 // weights on an epoch and then a bias; zero without a pooled model
	centred  bool      // the start has no bias of its own
	rows     func() *ridge.Rows
	firstRow []int // of each trial, and then the number of rows
}

// newTransfer finds the pooled start. A start that the user chose must fit.
func newTransfer(h *signal.Header, opts Options) (*transfer, error) {
	symmetry, reversed := SymmetryOf(h.Classes)
	h.Narrow = h.Input().Switching
	start, err := usableStart(h, opts, symmetry)
	if err != nil {
		return nil, err
	}
	if start != nil {
		h.PooledStart, h.Narrow = true, start.Narrow
	}
	t := &transfer{montage: riemann.Choose(h.Input()), symmetry: symmetry, centred: h.Narrow}
	t.start = make([]float64, t.montage.Len()+1)
	if start != nil {
		t.start = start.weightsOn(t.montage)
	}
	if reversed {
		floats.Scale(-1, t.start)
	}
	return t, nil
}

// usableStart is nil where the decoder learns from the person alone.
func usableStart(h *signal.Header, opts Options, symmetry riemann.Symmetry) (*Start, error) {
	if opts.FromScratch || opts.Start == nil && symmetry == riemann.Unknown {
		return nil, nil
	}
	start, err := StartingPool(opts.Start, symmetry)
	if err != nil {
		return nil, err
	}
	err = start.Suits(h.Input())
	switch {
	case err == nil:
		return start, nil
	case opts.Start == nil:
		return nil, nil
	}
	return nil, fmt.Errorf("cannot start from the pooled model: %w", err)
}

// Start is a pooled model to improve on. What starts from it keeps its bands.
type Start struct {
	*Pooled
	Narrow bool
}

// StartingPool gives the chosen model's weights if they are for this task. Nil chooses the built-in one.
func StartingPool(chosen *modelfile.Model, symmetry riemann.Symmetry) (*Start, error) {
	if chosen == nil {
		builtin, err := Builtin(map[riemann.Symmetry]string{riemann.Same: "move", riemann.Opposite: "side"}[symmetry])
		if err != nil {
			return nil, err
		}
		chosen = &builtin
	}
	start, ok := chosen.Engine.(*Pooled)
	if !ok {
		return nil, errors.New("the model to start from is one person's; give one made by pool, or none")
	}
	if start.Symmetry != symmetry {
		return nil, fmt.Errorf("the model to start from tells %s; name the classes alike, or start from none", strings.Join(chosen.Classes, " from "))
	}
	return &Start{start, chosen.Narrow}, nil
}

// with lays out the rows: the shaped epoch, then the pooled score, so that a person may scale it,
// and a constant for the bias.
func (t transfer) with(cut []trials.Trial) *transfer {
	t.firstRow = []int{0}
	for i, trial := range cut {
		t.firstRow = append(t.firstRow, t.firstRow[i]+1+len(trial.Extra))
	}
	if t.centred {
		t.start = centre(t.start, cut)
	}
	t.rows = sync.OnceValue(func() *ridge.Rows {
		width := t.montage.Len()
		values := make([]float64, t.firstRow[len(cut)]*(width+2))
		var group sync.WaitGroup
		cores := runtime.GOMAXPROCS(0)
		for core := range cores {
			group.Go(func() {
				prior := riemann.NewPrior(t.montage, t.symmetry)
				for i := core; i < len(cut); i += cores {
					for k, epoch := range cut[i].Windows() {
						row := values[(t.firstRow[i]+k)*(width+2):]
						prior.Shape(row[:0], epoch)
						row[width], row[width+1] = floats.Dot(t.start[:width], epoch)+t.start[width], 1
					}
				}
			})
		}
		group.Wait()
		return ridge.NewRows(values, width+2)
	})
	return &t
}

// centre gives weights the bias that makes their mean score zero, which needs no labels.
func centre(start []float64, cut []trials.Trial) []float64 {
	weights := start[:len(start)-1]
	bias := 0.0
	for _, trial := range cut {
		bias -= floats.Dot(weights, trial.Epoch) / float64(len(cut))
	}
	return append(slices.Clone(weights), bias)
}

// fit learns how this person differs from the pooled start.
func (t *transfer) fit(cut []trials.Trial, train []int, classes int) (*linear, error) {
	var rows, class []int
	for _, i := range train {
		for row := t.firstRow[i]; row < t.firstRow[i+1]; row++ {
			rows, class = append(rows, row), append(class, cut[i].Class)
		}
	}
	width := t.montage.Len()
	weights, targets := regressionTargets(class, classes)
	for i, row := range rows {
		targets[0][i] -= t.rows().Row(row)[width]
	}
	fitted, err := t.rows().Fit(rows, weights, targets, startWorth*float64(len(rows))/float64(len(train)))
	l, prior := &linear{}, riemann.NewPrior(t.montage, t.symmetry)
	for _, w := range fitted {
		own := append(prior.Shape(nil, w[:width]), w[width+1])
		floats.AddScaled(own, 1+w[width], t.start)
		l.Weights, l.Bias = append(l.Weights, own[:width]), append(l.Bias, own[width])
	}
	return l, err
}
