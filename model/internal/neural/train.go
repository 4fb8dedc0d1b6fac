package neural

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

const (
	// Members is the size of the committee. Each member stops on its own share
	// of the trials, so that every trial is also learned from.
	Members = 4
	// A batch has the same number of examples from each class, so a rare class
	// weighs as much as a common one.
	batchPerClass = 8
	// An epoch shows about one example for each trial, but has at least this many batches.
	minBatches = 6
	maxEpochs  = 60
	// patience is how many epochs may pass before the held-out loss has fallen by leastGain.
	patience  = 8
	leastGain = 0.01
	// stopPerClass limits the held-out examples that are scored after each epoch.
	stopPerClass = 48
)

// Train fits a network. The same examples, design and seed give the same
// weights. If progress is not nil, it is told the share done, from 0 to 1.
func Train(ctx context.Context, examples Examples, design Design, seed uint64, progress func(share float64)) (*Network, error) {
	if err := design.check(examples.Shape); err != nil {
		return nil, err
	}
	if err := examples.check(); err != nil {
		return nil, err
	}
	if progress == nil {
		progress = func(float64) {}
	}
	n := &Network{Design: design, Shape: examples.Shape, Classes: examples.Classes, Scaler: fitScaler(examples.X, examples.Shape.Width)}
	rng := rand.New(rand.NewPCG(seed, 0))
	splits := examples.splits(Members, rng)
	splits = splits[:min(cmp.Or(design.Committee, Members), len(splits))]
	for i, s := range splits {
		t := newTrainer(n, examples, s, rng)
		weights, err := t.run(ctx, func(share float64) { progress((float64(i) + share) / float64(len(splits))) })
		if err != nil {
			return nil, err
		}
		n.Weights = append(n.Weights, weights)
	}
	progress(1)
	return n, nil
}

// trainer fits one member.
type trainer struct {
	examples  Examples
	scaler    scaler
	layers    stack
	optimiser *adam
	rng       *rand.Rand
	crop      float64
	learn     []deck  // by class
	stop      [][]int // by class
	batches   int     // in an epoch

	picked       []int
	input, dLoss batch
}

func newTrainer(n *Network, examples Examples, s split, rng *rand.Rand) *trainer {
	t := &trainer{examples: examples, scaler: n.Scaler, layers: n.Design.build(n.Shape, n.Classes), rng: rng, crop: n.Design.Crop}
	for _, p := range t.layers.parameters() {
		p.initialise(rng)
	}
	t.layers.markFirst()
	t.optimiser = newAdam(t.layers.parameters(), n.Design.LearningRate, n.Design.WeightDecay)
	trials := 0
	for class, own := range examples.trialsByClass() {
		trials += len(own)
		t.learn = append(t.learn, deck{examples: s.learn[class]})
		t.stop = append(t.stop, evenlySpaced(s.stop[class], max(stopPerClass, len(own)/Members)))
	}
	t.batches = max(minBatches, trials*(Members-1)/Members/(batchPerClass*n.Classes))
	return t
}

// run trains until the held-out loss stops falling, and returns the weights with which it was least.
func (t *trainer) run(ctx context.Context, progress func(share float64)) ([]packed, error) {
	var best []packed
	least, toBeat, lastGain := math.Inf(1), math.Inf(1), 0
	for epoch := 1; epoch <= maxEpochs && epoch-lastGain <= patience; epoch++ {
		for range t.batches {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			t.learnBatch()
		}
		if loss := t.heldOutLoss(); loss < least {
			best, least = t.layers.snapshot(), loss
		}
		if least < toBeat {
			toBeat, lastGain = least-leastGain, epoch
		}
		progress(float64(epoch) / maxEpochs)
	}
	if best == nil {
		return nil, errors.New("the network's training diverged; check the recording for broken channels, or choose another decoder")
	}
	return best, nil
}

func (t *trainer) learnBatch() {
	t.picked = t.picked[:0]
	for class := range t.learn {
		for range batchPerClass {
			t.picked = append(t.picked, t.learn[class].deal(t.rng))
		}
	}
	t.loss(t.picked, t.rng)
	t.layers.backward(t.dLoss)
	t.optimiser.step()
}

// heldOutLoss weighs the classes equally.
func (t *trainer) heldOutLoss() float64 {
	var sum float64
	for _, examples := range t.stop {
		sum += t.loss(examples, nil)
	}
	return sum / float64(len(t.stop))
}

// loss runs the picked examples through the layers, and leaves the gradient in dLoss.
func (t *trainer) loss(picked []int, training *rand.Rand) float64 {
	shape := t.examples.Shape
	steps := shape.Steps
	if training != nil && t.crop > 0 {
		steps = int(math.Ceil(t.crop * float64(steps)))
	}
	t.input.reset(len(picked), steps, shape.Width)
	size := steps * shape.Width
	for i, example := range picked {
		start := 0
		if steps < shape.Steps {
			start = training.IntN(shape.Steps - steps + 1)
		}
		t.scaler.apply(t.input.data[i*size:(i+1)*size], t.examples.X[example][start*shape.Width:])
	}
	return crossEntropy(&t.dLoss, t.layers.forward(t.input, training), func(row int) int { return t.examples.Class[picked[row]] })
}

// crossEntropy returns the mean negative log probability that the softmax of
// scores gives to the true classes, and writes its gradient to grad.
func crossEntropy(grad *batch, scores batch, class func(row int) int) float64 {
	grad.resetLike(scores)
	n := float64(scores.examples)
	var loss float64
	for i := range scores.examples {
		row, truth := scores.row(i), class(i)
		total := floats.LogSumExp(row)
		loss += (total - row[truth]) / n
		for c, score := range row {
			grad.row(i)[c] = math.Exp(score-total) / n
		}
		grad.row(i)[truth] -= 1 / n
	}
	return loss
}

// evenlySpaced picks at most n of the items.
func evenlySpaced(items []int, n int) []int {
	picked := make([]int, min(n, len(items)))
	for i := range picked {
		picked[i] = items[i*len(items)/len(picked)]
	}
	return picked
}
