// Package trials cuts the windows that follow cues out of recordings, through a feature's front end.
package trials

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"headstart/model/internal/signal"
)

// Trial is one cue, with what a front end made of it.
type Trial struct {
	Class     int
	Recording int
	Sample    int64 // of the cue
	Epoch     []float64
	Shifted   [][]float64 // the epoch at each shift asked for; nil where that leaves the recording
	Extra     [][]float64 // further windows within the cue, for the default decoder to learn from
	lasts     float64     // seconds until the cue ends or the next comes
	power     float64     // of the re-referenced, detrended window
}

// Windows lists the epochs that the default decoder learns from.
func (t Trial) Windows() [][]float64 { return append([][]float64{t.Epoch}, t.Extra...) }

// Set holds all the work that needs no labels, so that folds can share it.
type Set struct {
	signal.Header
	Recordings  []signal.Recording
	Shifts      []float64  // in seconds: each asks for an epoch that ends so much later than the window
	ExtraShifts []float64  // in window lengths: each gives an extra epoch, if it ends within the cue
	Trials      []Trial    // in order of recording, then time
	Spoiled     int        // cues left out for a gap, a BAD event or the recording's end
	labels      [][]string // of each class's events
}

// NewSet prepares to cut the trials of each class's labels. No channels means all the EEG that the recordings share.
func NewSet(recs []signal.Recording, h signal.Header, labels [][]string, channels []string) (*Set, error) {
	channels, err := signal.ChooseChannels(recs, channels)
	if err != nil {
		return nil, err
	}
	h.UseChannels(channels, recs[0].Layout)
	present := signal.Labels(recs)
	for class, wanted := range labels {
		if !slices.ContainsFunc(wanted, func(label string) bool { return slices.Contains(present, label) }) {
			return nil, fmt.Errorf("the class %s has no trials, since no event is labelled %s; the labels are: %s",
				h.Classes[class], strings.Join(wanted, " or "), signal.Listed(present))
		}
	}
	return &Set{Header: h, Recordings: recs, labels: labels}, h.Check()
}

// All lists the index of every trial.
func (s *Set) All() []int {
	all := make([]int, len(s.Trials))
	for i := range all {
		all[i] = i
	}
	return all
}

// Counts says how many of these trials each class has.
func (s *Set) Counts(trials []int) []int {
	counts := make([]int, len(s.Classes))
	for _, i := range trials {
		counts[s.Trials[i].Class]++
	}
	return counts
}

// MovingShare is the share of the time from cue to cue that other classes than rest fill. Pauses are left out.
func (s *Set) MovingShare() float64 {
	const longestTrial = 20 // seconds
	moving, all := 0.0, 0.0
	for i := 1; i < len(s.Trials); i++ {
		t, next := s.Trials[i-1], s.Trials[i]
		seconds := float64(next.Sample-t.Sample) / s.Rate
		if t.Recording != next.Recording || seconds > longestTrial {
			continue
		}
		all += seconds
		if t.Class != s.RestClass() {
			moving += t.lasts
		}
	}
	if all == 0 {
		return 0
	}
	return moving / all
}

// Folds gives each trial a fold, by cutting each class into k stretches of time.
func (s *Set) Folds(k int) []int {
	counts, seen := s.Counts(s.All()), make([]int, len(s.Classes))
	fold := make([]int, len(s.Trials))
	for i, t := range s.Trials {
		fold[i] = seen[t.Class] * k / counts[t.Class]
		seen[t.Class]++
	}
	return fold
}

// WithoutOutliers drops trials whose power is 3 SD above the mean, unless that empties a class.
func (s *Set) WithoutOutliers(trials []int) []int {
	power := make([]float64, len(trials))
	for j, i := range trials {
		power[j] = s.Trials[i].power
	}
	mean, sd := stat.MeanStdDev(power, nil)
	kept := slices.DeleteFunc(slices.Clone(trials), func(i int) bool { return s.Trials[i].power > mean+3*sd })
	if slices.Contains(s.Counts(kept), 0) {
		return trials
	}
	return kept
}
