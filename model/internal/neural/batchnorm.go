package neural

import (
	"math"
	"math/rand/v2"
)

const (
	normEpsilon = 1e-5
	// normMomentum is the weight of one batch in the running statistics. It
	// is high because an epoch has only a few batches.
	normMomentum = 0.2
)

// batchNorm standardises each feature over the examples and steps of a
// training batch, then scales and shifts it. Prediction uses running averages
// of those statistics, so it doesn't depend on what else is in the batch.
type batchNorm struct {
	gain, shift parameter
	// The running statistics are saved like weights; their gradient stays zero.
	mean, variance  parameter
	scale           []float64 // 1 / standard deviation, as last used
	standard, y, dx batch
}

func newBatchNorm(width int) *batchNorm {
	return &batchNorm{
		gain: constants(width, 1), shift: constants(width, 0),
		mean: constants(width, 0), variance: constants(width, 1),
		scale: make([]float64, width),
	}
}

func (l *batchNorm) parameters() []*parameter {
	return []*parameter{&l.gain, &l.shift, &l.mean, &l.variance}
}

func (l *batchNorm) forward(x batch, training *rand.Rand) batch {
	l.standard.resetLike(x)
	l.y.resetLike(x)
	for f := range x.width {
		mean, variance := l.mean.value[f], max(l.variance.value[f], 0)
		if training != nil {
			mean, variance = moments(x, f)
			l.mean.value[f] += normMomentum * (mean - l.mean.value[f])
			l.variance.value[f] += normMomentum * (variance - l.variance.value[f])
		}
		l.scale[f] = 1 / math.Sqrt(variance+normEpsilon)
		scale, gain, shift := l.scale[f], l.gain.value[f], l.shift.value[f]
		for i := f; i < len(x.data); i += x.width {
			z := (x.data[i] - mean) * scale
			l.standard.data[i], l.y.data[i] = z, gain*z+shift
		}
	}
	return l.y
}

func (l *batchNorm) backward(dy batch) batch {
	l.dx.resetLike(dy)
	n := float64(dy.rows())
	for f := range dy.width {
		var dShift, dGain float64
		for i := f; i < len(dy.data); i += dy.width {
			dShift += dy.data[i]
			dGain += dy.data[i] * l.standard.data[i]
		}
		l.shift.grad[f] += dShift
		l.gain.grad[f] += dGain
		// Every input also moves the batch's mean and variance.
		slope, viaMean, viaVariance := l.gain.value[f]*l.scale[f], dShift/n, dGain/n
		for i := f; i < len(dy.data); i += dy.width {
			l.dx.data[i] = slope * (dy.data[i] - viaMean - viaVariance*l.standard.data[i])
		}
	}
	return l.dx
}

// moments returns the mean and population variance of one feature.
func moments(x batch, feature int) (mean, variance float64) {
	n := float64(x.rows())
	for i := feature; i < len(x.data); i += x.width {
		mean += x.data[i]
	}
	mean /= n
	for i := feature; i < len(x.data); i += x.width {
		d := x.data[i] - mean
		variance += d * d
	}
	return mean, variance / n
}
