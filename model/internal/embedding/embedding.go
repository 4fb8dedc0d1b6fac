// Package embedding draws trials of many features as points on a plane.
package embedding

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// Point is a trial's place.
type Point = [2]float64

// PCA projects the trials on their first two principal components. An axis that the trials
// cannot supply stays zero.
func PCA(x [][]float64) []Point {
	const rounds = 300
	n, features := len(x), len(x[0])
	centred, mean := mat.NewDense(n, features, slices.Concat(x...)), make([]float64, features)
	for _, row := range x {
		floats.AddScaled(mean, 1/float64(n), row)
	}
	for i := range n {
		floats.Sub(centred.RawRowView(i), mean)
	}
	// Power iteration: two axes of thousands do not repay a full decomposition.
	points, scores := make([]Point, n), mat.NewVecDense(n, nil)
	for axis := range min(2, features) {
		direction := mat.NewVecDense(features, nil)
		for j := range features {
			direction.SetVec(j, math.Cos(float64(j*j+axis)))
		}
		for range rounds {
			scores.MulVec(centred, direction)
			direction.MulVec(centred.T(), scores)
			direction.ScaleVec(1/max(direction.Norm(2), 1e-300), direction)
		}
		scores.MulVec(centred, direction)
		centred.RankOne(centred, -1, scores, direction)
		for i := range points {
			points[i][axis] = scores.AtVec(i)
		}
	}
	return points
}

// TSNE places the trials so that neighbours stay neighbours. It is the exact method, whose work
// grows with the square of the trials. It starts from PCA, so it needs no seed.
func TSNE(ctx context.Context, x [][]float64, perplexity float64) ([]Point, error) {
	const rounds, earlyRounds, exaggeration = 500, 150, 12
	n := len(x)
	p, points := affinities(x, min(perplexity, max(float64(n-1)/3, 1))), PCA(x)
	first := make([]float64, n)
	for i, point := range points {
		first[i] = point[0]
	}
	shrink := 1e-4 / max(stat.PopStdDev(first, nil), 1e-12)
	for i, point := range points {
		points[i] = Point{point[0] * shrink, point[1] * shrink}
	}
	velocity, gains := make([]Point, n), slices.Repeat([]Point{{1, 1}}, n)
	for round := range rounds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		pull, momentum := 1.0, 0.8
		if round < earlyRounds {
			pull, momentum = exaggeration, 0.5
		}
		rate := float64(n) / pull / 4 // the largest step that stays stable
		for i, slope := range gradient(p, points, pull) {
			for axis := range slope {
				if slope[axis]*velocity[i][axis] < 0 {
					gains[i][axis] += 0.2
				} else {
					gains[i][axis] = max(gains[i][axis]*0.8, 0.01)
				}
				velocity[i][axis] = momentum*velocity[i][axis] - rate*gains[i][axis]*slope[axis]
				points[i][axis] += velocity[i][axis]
			}
		}
	}
	return points, nil
}

// affinities returns the joint probability of each pair being neighbours.
func affinities(x [][]float64, perplexity float64) [][]float64 {
	n := len(x)
	p := make([][]float64, n)
	for i := range p {
		distances := make([]float64, n)
		for j := range distances {
			for k, v := range x[i] {
				distances[j] += (v - x[j][k]) * (v - x[j][k])
			}
		}
		p[i] = neighbours(distances, i, perplexity)
	}
	for i := range n {
		for j := range i {
			joint := (p[i][j] + p[j][i]) / float64(2*n)
			p[i][j], p[j][i] = joint, joint
		}
	}
	return p
}

// neighbours bisects for the Gaussian under which a trial has perplexity neighbours in effect.
func neighbours(distances []float64, self int, perplexity float64) []float64 {
	p := make([]float64, len(distances))
	if len(p) == 1 {
		return p
	}
	distances[self] = math.Inf(1)
	nearest := floats.Min(distances)
	low, high := -30.0, 30.0 // the log of the Gaussian's precision
	for range 30 {
		middle := (low + high) / 2
		precision := math.Exp(middle)
		for j, distance := range distances {
			p[j] = math.Exp((nearest - distance) * precision)
		}
		floats.Scale(1/floats.Sum(p), p)
		if stat.Entropy(p) > math.Log(perplexity) {
			low = middle
		} else {
			high = middle
		}
	}
	return p
}

// gradient is that of the Kullback-Leibler divergence, with attraction multiplied by pull.
func gradient(p [][]float64, points []Point, pull float64) []Point {
	attraction, repulsion := make([]Point, len(points)), make([]Point, len(points))
	total := math.SmallestNonzeroFloat64
	for i, a := range points {
		for j, b := range points[:i] {
			dx, dy := a[0]-b[0], a[1]-b[1]
			q := 1 / (1 + dx*dx + dy*dy)
			total += 2 * q
			in, out := p[i][j]*q, q*q
			attraction[i] = Point{attraction[i][0] + in*dx, attraction[i][1] + in*dy}
			attraction[j] = Point{attraction[j][0] - in*dx, attraction[j][1] - in*dy}
			repulsion[i] = Point{repulsion[i][0] + out*dx, repulsion[i][1] + out*dy}
			repulsion[j] = Point{repulsion[j][0] - out*dx, repulsion[j][1] - out*dy}
		}
	}
	for i, in := range attraction {
		out := repulsion[i]
		attraction[i] = Point{4 * (pull*in[0] - out[0]/total), 4 * (pull*in[1] - out[1]/total)}
	}
	return attraction
}
