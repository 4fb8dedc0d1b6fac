package experiment

import (
	"cmp"
	"slices"

	"headstart/drivers"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/model"
)

// Snapshot is a visit at one instant, for a screen to show.
type Snapshot struct {
	Record      store.Record
	Protocol    protocol.Protocol
	Steps       []store.Step // where the operator may go from here
	Cue         Cue
	Guesses     []Guess // one for each finished trial of a cued test, or of training in the robot style
	Trials      int     // training trials so far
	Fitted      bool    // the cap has been accepted since the visit began or resumed
	HasModel    bool
	Outdated    bool // there are enough trials to calibrate on, and the model has not learned from them all
	Spectra     *model.Spectra
	Sensitivity float64
	Recording   bool  // the signal is reaching the disk
	Problem     error // why the visit may not reach the disk
	Fault       error // an internal error that stopped the cues
}

// Cue is what the participant sees.
type Cue struct {
	Phase              Phase
	Hand               drivers.Hand // empty when the choice is the visitor's
	Elapsed, Remaining float64      // seconds of this phase
	Done, Total        int          // Total is 0 when the trials go on until stopped
	Repeated           int          // trials that an outage spoiled
	Test               *TestView    // nil in training
}

// Snapshot copies the visit's state.
func (v *Visit) Snapshot() Snapshot {
	v.mu.Lock()
	defer v.mu.Unlock()
	s := &v.state
	snap := Snapshot{
		Record: s.Record, Protocol: s.Plan, Steps: s.Steps(), Cue: v.cue(), Trials: len(s.Trials), Fitted: s.Fitted,
		HasModel: s.Model != nil, Outdated: s.Outdated && s.CheckTrials() == nil, Spectra: s.Spectra,
		Guesses: slices.Clip(v.guesses), Sensitivity: v.sensitivity, Problem: v.saver.Problem(), Fault: v.fault,
	}
	if v.recorder != nil {
		failure, shortage := v.recorder.Problems()
		snap.Recording = failure == nil
		snap.Problem = cmp.Or(failure, snap.Problem, shortage)
	}
	return snap
}

func (v *Visit) cue() Cue {
	s := v.series
	if s == nil {
		return Cue{}
	}
	now := v.signal.now
	cue := Cue{
		Phase: s.phase, Done: s.done, Total: s.done + len(s.queue), Repeated: s.repeated,
		Elapsed: float64(now-s.since) / s.rate, Remaining: float64(max(0, s.until-now)) / s.rate,
	}
	if s.endless {
		cue.Total = 0
	}
	if len(s.queue) > 0 {
		cue.Hand = s.queue[0].hand
	}
	if v.tester != nil {
		cue.Test = new(v.tester.view)
	}
	return cue
}
