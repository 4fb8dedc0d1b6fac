package onset

import (
	"context"
	"errors"
)

// Detector is a fitted method: one of its four pointers is set. It is stored as JSON, and never changes.
type Detector struct {
	Readiness  *readiness  `json:"readiness,omitempty"`
	NarrowBand *narrowBand `json:"narrow_band,omitempty"`
	GMM        *gmm        `json:"gmm,omitempty"`
	Linear     *linear     `json:"linear,omitempty"`
	// Repeats lets it fire again without the 2 s of quiet, as in the papers.
	Repeats bool `json:"repeats,omitempty"`
}

// reading is what a classifier makes of one frame.
type reading struct {
	score    float64 // rises with the likelihood of a movement
	phase    phase   // for the papers' methods
	unsure   bool    // the phase should stay as it was
	artefact bool
}

// workspace spares a reading any allocation.
type workspace struct {
	features [mostNarrowBands]float64
	classes  [max(mostComponents, int(phases))]float64
}

type classifier interface {
	read(values []float64, w *workspace) reading
	// respond applies the method's decision rule. It need not mind the debounce.
	respond(s *Switch, r reading, strictness float64) Output
	fits(Setup) bool
	describe(Setup) string
}

func (d *Detector) classifier() (classifier, Method) {
	switch {
	case d.Readiness != nil:
		return d.Readiness, Readiness
	case d.NarrowBand != nil:
		return d.NarrowBand, NarrowBand
	case d.GMM != nil:
		return d.GMM, GMM
	case d.Linear != nil:
		return d.Linear, Linear
	}
	return nil, ""
}

// Check refuses a detector that was not fitted for the setup, as a damaged file may hold.
func (d *Detector) Check(s Setup) error {
	if c, method := d.classifier(); method != s.Method || c == nil || !c.fits(s) {
		return errors.New("the detector's parameters do not match its method and channels")
	}
	return nil
}

// Describe says in a line what the fit chose.
func (d *Detector) Describe(s Setup) string {
	c, _ := d.classifier()
	return c.describe(s)
}

// Score rises with the likelihood that a movement is near. It is not valid for a missing frame
// or an artefact.
func (d *Detector) Score(values []float64) (score float64, valid bool) {
	if values == nil {
		return 0, false
	}
	c, _ := d.classifier()
	r := c.read(values, new(workspace))
	return r.score, !r.artefact
}

// FitSteps is how often a fit reports progress.
func (s Setup) FitSteps() int {
	if s.Method == GMM {
		return paperFolds
	}
	return 1
}

// Fit fits a detector to all the data. Whatever it has to choose, it chooses by cross-validation
// within that data. It calls step Setup.FitSteps times at most.
func (d *Data) Fit(ctx context.Context, step func()) (*Detector, error) {
	if len(d.onsets) == 0 {
		return nil, errors.New("there is no movement to learn from")
	}
	if d.flat() {
		return nil, errFlat
	}
	detector := Detector{Repeats: d.setup.variant.repeats}
	var err error
	switch d.setup.Method {
	case Readiness:
		detector.Readiness, err = fitReadiness(ctx, d)
	case NarrowBand:
		detector.NarrowBand, err = fitNarrowBand(ctx, d)
	case Linear:
		detector.Linear, err = fitLinear(ctx, d)
	case GMM:
		detector.GMM, err = fitGMM(ctx, d, step)
		return &detector, err
	}
	step()
	return &detector, err
}
