package onset

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"headstart/internal/stats"
)

var errFlat = errors.New("the EEG is flat; check the electrodes and record again")

// projection is a linear function of a frame.
type projection struct {
	Weights []float64 `json:"weights"`
	Bias    float64   `json:"bias"`
}

func (p projection) of(values []float64) float64 { return floats.Dot(p.Weights, values) + p.Bias }

func (p projection) ofAll(rows []row) []float64 {
	scores := make([]float64, len(rows))
	for i, r := range rows {
		scores[i] = p.of(r.Values)
	}
	return scores
}

// standardised scales weights so that their output has mean 0 and deviation 1 over rows.
func standardised(weights []float64, rows []row) projection {
	centre, spread := stat.MeanStdDev(projection{Weights: weights}.ofAll(rows), nil)
	if !(spread > 0) {
		return projection{Weights: make([]float64, len(weights))}
	}
	return projection{Weights: floats.ScaleTo(make([]float64, len(weights)), 1/spread, weights), Bias: -centre / spread}
}

func meanOf(table [][]float64) []float64 {
	sum := make([]float64, len(table[0]))
	for _, line := range table {
		floats.AddScaled(sum, 1/float64(len(table)), line)
	}
	return sum
}

func covarianceOf(table [][]float64) *mat.SymDense {
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, mat.NewDense(len(table), len(table[0]), slices.Concat(table...)), nil)
	return &covariance
}

// difference is the mean of a less the mean of b.
func difference(a, b [][]float64) []float64 {
	means := meanOf(a)
	floats.Sub(means, meanOf(b))
	return means
}

// matchedFilter finds the weights that best bring out a pattern against noise. The ridge is a
// share of the median variance, which one bad electrode cannot move.
func matchedFilter(pattern []float64, noise [][]float64, ridge float64) ([]float64, error) {
	covariance := covarianceOf(noise)
	typical, err := medianVariance(covariance)
	if err != nil {
		return nil, err
	}
	return solve(covariance, pattern, ridge*typical)
}

// medianVariance passes over flat channels.
func medianVariance(covariance *mat.SymDense) (float64, error) {
	var variances []float64
	for i := range covariance.SymmetricDim() {
		if v := covariance.At(i, i); v > leastPower {
			variances = append(variances, v)
		}
	}
	if len(variances) == 0 {
		return 0, errFlat
	}
	return stats.Median(variances), nil
}

// solve adds a ridge to the covariance, and divides b by it.
func solve(covariance *mat.SymDense, b []float64, ridge float64) ([]float64, error) {
	ridge += 1e-12 * covariance.Trace() // keeps it regular when the variances differ hugely
	for i := range b {
		covariance.SetSym(i, i, covariance.At(i, i)+ridge)
	}
	var root mat.Cholesky
	var x mat.VecDense
	if !root.Factorize(covariance) || root.SolveVecTo(&x, mat.NewVecDense(len(b), b)) != nil {
		return nil, errFlat
	}
	return x.RawVector().Data, nil
}

// eyeRegression subtracts from each channel what the channels near the eyes explain of it,
// and silences those. It has a row of weights for each channel.
type eyeRegression [][]float64

func fitEyeRegression(table [][]float64, eyes []int) eyeRegression {
	width := len(table[0])
	regression := make(eyeRegression, width)
	covariance := covarianceOf(table)
	for c := range regression {
		regression[c] = make([]float64, width)
		regression[c][c] = 1
	}
	// Removing one eye channel after another, each cleaned of the earlier, is least squares on all.
	for _, eye := range eyes {
		source := slices.Clone(regression[eye])
		var shared mat.VecDense
		shared.MulVec(covariance, mat.NewVecDense(width, source))
		if variance := floats.Dot(source, shared.RawVector().Data); variance > 1e-9*covariance.At(eye, eye)+leastPower {
			for _, weights := range regression {
				floats.AddScaled(weights, -floats.Dot(weights, shared.RawVector().Data)/variance, source)
			}
		}
		clear(regression[eye])
	}
	return regression
}

func (e eyeRegression) clean(sample []float64) []float64 {
	cleaned := make([]float64, len(e))
	for c, weights := range e {
		cleaned[c] = floats.Dot(weights, sample)
	}
	return cleaned
}

// fold turns weights for cleaned channels into weights for raw ones.
func (e eyeRegression) fold(weights []float64) []float64 {
	raw := make([]float64, len(e))
	for c, weight := range weights {
		floats.AddScaled(raw, weight, e[c])
	}
	return raw
}
