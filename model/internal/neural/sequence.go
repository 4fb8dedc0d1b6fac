package neural

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// patches lays each run of size steps side by side as one step, starting a run
// every stride steps. Runs begin lead steps early, and are padded with zeros.
// Followed by a dense layer it is a convolution over time.
type patches struct {
	fixed
	size, stride, lead int
	x, y, dx           batch
}

// neighbourhoods keeps the number of steps, and centres a patch on each.
func neighbourhoods(size int) *patches { return &patches{size: size, stride: 1, lead: size / 2} }

// chunks joins every size steps into one.
func chunks(size int) *patches { return &patches{size: size, stride: size} }

// overlap returns the part of a patch that lies within the sequence x, and the
// same stretch of x.
func (l *patches) overlap(y, x *batch, example, step int) (patch, stretch []float64) {
	start := step*l.stride - l.lead
	from, to := max(start, 0), min(start+l.size, x.steps)
	first := example * x.steps
	return y.at(example, step)[(from-start)*x.width : (to-start)*x.width], x.data[(first+from)*x.width : (first+to)*x.width]
}

func (l *patches) forward(x batch, _ *rand.Rand) batch {
	l.x = x
	l.y.reset(x.examples, ceilDiv(x.steps, l.stride), l.size*x.width)
	for e := range x.examples {
		for t := range l.y.steps {
			copy(l.overlap(&l.y, &x, e, t))
		}
	}
	return l.y
}

func (l *patches) backward(dy batch) batch {
	l.dx.resetLike(l.x)
	for e := range dy.examples {
		for t := range dy.steps {
			patch, stretch := l.overlap(&dy, &l.dx, e, t)
			floats.Add(stretch, patch)
		}
	}
	return l.dx
}

// maxPool keeps the largest value of each feature in every size steps. A
// shorter run at the end counts too, so no sequence is too short.
type maxPool struct {
	fixed
	size     int
	winners  []int // for each output, the index of the input that it copies
	x, y, dx batch
}

func (l *maxPool) forward(x batch, _ *rand.Rand) batch {
	l.x, l.winners = x, l.winners[:0]
	l.y.reset(x.examples, ceilDiv(x.steps, l.size), x.width)
	for e := range x.examples {
		for t := 0; t < x.steps; t += l.size {
			from, to := (e*x.steps+t)*x.width, (e*x.steps+min(t+l.size, x.steps))*x.width
			for first := from; first < from+x.width; first++ {
				winner := first
				for i := first + x.width; i < to; i += x.width {
					if x.data[i] > x.data[winner] {
						winner = i
					}
				}
				l.y.data[len(l.winners)] = x.data[winner]
				l.winners = append(l.winners, winner)
			}
		}
	}
	return l.y
}

func (l *maxPool) backward(dy batch) batch {
	l.dx.resetLike(l.x)
	for i, winner := range l.winners {
		l.dx.data[winner] = dy.data[i]
	}
	return l.dx
}

// timeMean averages each feature over the steps.
type timeMean struct {
	fixed
	x, y, dx batch
}

func (l *timeMean) forward(x batch, _ *rand.Rand) batch {
	l.x = x
	l.y.reset(x.examples, 1, x.width)
	for i := range x.rows() {
		floats.AddScaled(l.y.row(i/x.steps), 1/float64(x.steps), x.row(i))
	}
	return l.y
}

func (l *timeMean) backward(dy batch) batch {
	l.dx.resetLike(l.x)
	for i := range l.dx.rows() {
		floats.ScaleTo(l.dx.row(i), 1/float64(l.dx.steps), dy.row(i/l.dx.steps))
	}
	return l.dx
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
