// Package pipeline is the contract between a cued decoder's two halves, a feature and a classifier.
// Each registers itself from its own file, and any feature works with any classifier.
//
// A Feature or Classifier is a pointer to a struct whose exported fields are what it learned: they
// go into the model file as JSON, so they must be finite. Once fitted it is only read. Workspaces
// belong to the front ends and functions that it hands out, each for one goroutine at a time.
package pipeline

import (
	"context"
	"errors"
	"math"
)

// Input describes the signal that a feature is given.
type Input struct {
	Rate      float64
	Channels  []string
	Places    [][3]float64 // of each channel, on the unit sphere; zero when unknown
	Switching bool         // one class is rest, so a change matters as soon as it comes
	Seconds   float64      // the length of an epoch
	Band      [2]float64   // in Hz, below half the rate; zero leaves it to the feature
	Narrow    bool         // the default decoder's narrow bands; see riemann.Design
}

// Samples is the length of an epoch.
func (in Input) Samples() int { return int(math.Round(in.Seconds * in.Rate)) }

// BandOr gives the band that the user asked for, or else this one cut to what the rate can carry.
func (in Input) BandOr(low, high float64) (float64, float64) {
	if in.Band != [2]float64{} {
		return in.Band[0], in.Band[1]
	}
	return low, min(high, 0.48*in.Rate)
}

// FrontEnd is the causal part of a feature that needs no labels: filters, spectra, covariances.
// Its epochs are cut once, and then shared by all folds of a validation.
type FrontEnd interface {
	// Push takes whole, finite, interleaved samples, which it must neither keep nor change.
	// The outcome must not depend on how the signal is split into calls.
	Push(samples []float64)
	// Epoch appends a description of the latest Input.Seconds to dst. It is always as long,
	// and asking for it changes no later epoch.
	Epoch(dst []float64) []float64
}

// Shape lays out a feature vector as Rows runs of Columns values. Where a feature has a time axis,
// it runs along the columns; a plain vector has one row.
type Shape struct{ Rows, Columns int }

// Len is the length of the vector.
func (s Shape) Len() int { return s.Rows * s.Columns }

// Settings are the user's choices for fitting.
type Settings struct {
	Discriminant string   // "" is linear
	Gamma        *float64 // nil is the classifier's own
	Empirical    bool     // priors follow the class counts, rather than being equal
	Search       int      // how many candidates a hyperparameter search may try; 0 is the classifier's own
	Seed         uint64
	Progress     func(done, total int) // never nil
}

// Examples are what either half learns from, in order of time. It must not change them.
type Examples struct {
	X       [][]float64 // epochs for a feature, feature vectors for a classifier
	Class   []int       // every class occurs
	Trial   []int       // rows of one trial overlap, so an inner split must keep them together
	Classes int
	Shape   Shape // of X's rows; set for classifiers only
	Settings
}

// Extract appends the feature vector of an epoch to dst, without changing the epoch.
type Extract func(dst, epoch []float64) []float64

// Feature turns a signal into vectors.
type Feature interface {
	// FrontEnd works before Fit as well as after, and the same.
	FrontEnd(Input) (FrontEnd, error)
	Fit(context.Context, Input, Examples) error
	// Extractor returns ErrDamaged if what was loaded does not suit the input.
	Extractor(Input) (Extract, Shape, error)
}

// Predict fills p, one entry a class, with probabilities that sum to 1. It must not change x.
type Predict func(p, x []float64)

// Classifier turns vectors into probabilities.
type Classifier interface {
	Fit(context.Context, Examples) error
	// Predictor returns ErrDamaged if what was loaded does not suit the shape and classes.
	Predictor(shape Shape, classes int) (Predict, error)
}

// ErrDamaged reports stored parameters of the wrong size or range.
var ErrDamaged = errors.New("its parameters do not fit its channels and classes")

// Unchanged is the Extract of a feature whose front end does all the work.
func Unchanged(dst, epoch []float64) []float64 { return append(dst, epoch...) }

// Softmax turns log-likelihoods into probabilities, in place.
func Softmax(p []float64) {
	top, sum := math.Inf(-1), 0.0
	for _, v := range p {
		top = max(top, v)
	}
	for i, v := range p {
		p[i] = math.Exp(v - top)
		sum += p[i]
	}
	for i := range p {
		p[i] /= sum
	}
}
