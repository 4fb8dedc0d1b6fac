package validation

import "headstart/model"

// Results are the outcome of a Plan.
type Results struct {
	Classes  []string     `json:"classes"`
	Events   []string     `json:"events,omitempty"`
	Window   model.Window `json:"window"`
	Seed     uint64       `json:"seed"`
	Shuffled bool         `json:"shuffled"`
	// Scores has one for each scheme and decoder, in the plan's order. With events that is the mean
	// over them, and one for each event follows it.
	Scores []Score `json:"scores"`
	Pairs  []Pair  `json:"pairs"`
	// Notes say what was left out, and why.
	Notes []string `json:"notes"`
}

// Estimate is a figure with its 95 % interval, and the value that guessing would give.
type Estimate struct {
	Value  float64 `json:"value"`
	Low    float64 `json:"low"`
	High   float64 `json:"high"`
	Chance float64 `json:"chance"`
}

// Metrics score the answers to held-out trials. With two classes, ROC area, precision, recall and F1
// are those of the second; with more they are means over the classes, each against the rest.
type Metrics struct {
	Trials           int      `json:"trials"`
	BalancedAccuracy Estimate `json:"balanced_accuracy"`
	Kappa            Estimate `json:"kappa"`
	ROCArea          Estimate `json:"roc_area"`
	Precision        Estimate `json:"precision"`
	Recall           Estimate `json:"recall"`
	Accuracy         Estimate `json:"accuracy"` // plain, which always naming the commonest class can raise
	F1               Estimate `json:"f1"`
	// PeakKappa is the Graz competition's measure: a subject's highest kappa over the time in a trial, if that was asked for.
	// Being the best of several, it lies above 0 by chance.
	PeakKappa float64 `json:"peak_kappa,omitzero"`
}

// SubjectScore is one subject's part in a Score.
type SubjectScore struct {
	Subject string `json:"subject"`
	Metrics
}

// Curve is a line through points.
type Curve struct {
	X []float64 `json:"x"`
	Y []float64 `json:"y"`
}

// Score is how one decoder did under one scheme. Its metrics and curves are means over the subjects.
type Score struct {
	Scheme  Scheme `json:"validation"`
	Decoder string `json:"decoder"`
	Event   string `json:"event,omitempty"`
	Metrics
	Subjects []SubjectScore `json:"subjects"`

	Folds      int     `json:"folds"`       // the most that any subject had
	Channels   int     `json:"channels"`    // the fewest that any subject had
	FitSeconds float64 `json:"fit_seconds"` // of one fold, on average
	Seconds    float64 `json:"seconds"`     // of reading, fitting and testing, summed over the cores

	Confusion [][]int `json:"confusion,omitempty"` // by true class, then answer
	ROC       Curve   `json:"roc,omitzero"`        // true- over false-positive rate
	// KappaOverTime is kappa over the end of the window, in seconds after the cue.
	KappaOverTime Curve `json:"kappa_over_time,omitzero"`
}

// Pair is a two-sided Wilcoxon signed-rank test between two decoders: on balanced accuracy, or
// for events on ROC area, or for onsets on TF.
type Pair struct {
	Scheme Scheme `json:"validation"`
	First  string `json:"first"`
	Second string `json:"second"`
	// Count is the number of subjects. For a lone subject it counts folds, of each event if there
	// are any; those share training trials, so P is then too hopeful.
	Count      int     `json:"count"`
	OverFolds  bool    `json:"over_folds"`
	Difference float64 `json:"difference"` // the mean of First less Second
	P          float64 `json:"p"`
	HolmP      float64 `json:"holm_p"` // corrected for the number of pairs in the scheme
}
