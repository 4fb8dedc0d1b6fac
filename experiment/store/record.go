package store

import (
	"fmt"
	"time"

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/capcheck"
	"headstart/model"
)

// ID names a visit. A returning visitor keeps their number and gets the next session.
type ID struct {
	Visitor int `json:"visitor"`
	Session int `json:"session"`
}

// Subject is the visitor's name in BIDS, such as sub-0007.
func (id ID) Subject() string { return fmt.Sprintf("sub-%04d", id.Visitor) }

func (id ID) session() string { return fmt.Sprintf("ses-%02d", id.Session) }

// String gives the visit as BIDS file names start, such as sub-0007_ses-01.
func (id ID) String() string { return id.Subject() + "_" + id.session() }

// Step is a part of a visit.
type Step string

// The steps, in order.
const (
	FitCap    Step = "fit_cap"
	Train     Step = "train"
	Calibrate Step = "calibrate"
	Test      Step = "test"
	Play      Step = "play"
	Results   Step = "results"
)

// Consent is what a visitor was asked, and what they answered when.
type Consent struct {
	// Stored says whether their EEG, and what is derived from it, may reach the disk.
	Stored bool      `json:"stored"`
	At     time.Time `json:"at"`
	Text   string    `json:"text"`
	By     Answerer  `json:"by,omitempty"` // empty if nobody was asked, and in the records of release 0.1.0
}

// Answerer says who answered the consent question.
type Answerer string

// Those who may answer.
const (
	ByVisitor  Answerer = "visitor"
	ByGuardian Answerer = "guardian" // a child's parent or guardian
)

// Stage is the time spent on one step, counted in samples of the signal.
type Stage struct {
	Step    Step    `json:"step"`
	Seconds float64 `json:"seconds"`
}

// KappaAt is Cohen's kappa over the test trials, at one moment in a trial.
type KappaAt struct {
	Seconds float64 `json:"seconds"` // after the cue
	Kappa   float64 `json:"kappa"`
}

// EarlyStop is where training ended by itself, because the learning curve had had enough.
type EarlyStop struct {
	Trials int     `json:"trials"`
	Bias   float64 `json:"bias"` // how much stopping there flatters the accuracy; it is taken off the calibration's
}

// Position is a place in a visit's recordings.
type Position struct {
	Run    int   `json:"run"` // counted from 1, as in the file names
	Sample int64 `json:"sample"`
}

// Record is all that is known of a visit, apart from its signal and its model.
type Record struct {
	Version  int             `json:"version"`
	ID       ID              `json:"id"`
	Nickname string          `json:"-"` // stored apart, so that the data set can be shared without it
	Language assets.Language `json:"language"`
	Consent  Consent         `json:"consent"`
	Started  time.Time       `json:"started"`
	Ended    time.Time       `json:"ended,omitzero"` // zero while under way, and after a crash
	Step     Step            `json:"step"`
	Stages   []Stage         `json:"stages"`

	Protocol string         `json:"protocol"`
	Source   string         `json:"source"`
	Origin   drivers.Origin `json:"origin"`
	Rate     float64        `json:"rate"`
	Samples  int64          `json:"samples"`
	Lost     int64          `json:"lost"` // of Samples, those that were filled in

	Cap     []capcheck.Rating `json:"cap,omitempty"` // when the operator went on
	LeftOut []string          `json:"left_out,omitempty"`

	Decoder string   `json:"decoder,omitempty"`
	Classes []string `json:"classes,omitempty"`
	// Calibration is nil when the visitor played on a pooled model, or on one from an earlier visit.
	Calibration *model.Quality  `json:"calibration,omitempty"`
	Curve       []model.Quality `json:"curve,omitempty"` // the learning curve
	EarlyStop   *EarlyStop      `json:"early_stop,omitempty"`
	Test        *model.Quality  `json:"test,omitempty"`
	Kappa       []KappaAt       `json:"kappa,omitempty"`
	Outdated    bool            `json:"outdated,omitempty"` // there are trials that the model has not learned from
	// Discarded is where the operator last started afresh: the trials before it do not count.
	Discarded *Position `json:"discarded_before,omitempty"`

	Pong   []PongResult   `json:"pong,omitempty"`
	Bucket []BucketResult `json:"bucket,omitempty"`
}
