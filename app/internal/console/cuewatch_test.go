package console

import (
	"testing"

	"headstart/experiment"
)

type stillVisit struct{ cue experiment.Cue }

func (v *stillVisit) Snapshot() experiment.Snapshot { return experiment.Snapshot{Cue: v.cue} }
func (v *stillVisit) Pause()                        { v.cue.Phase = experiment.Paused }

func TestOnlyACueThatWasNotDrawnInTimeIsWithdrawn(t *testing.T) {
	ready, move := experiment.Cue{Phase: experiment.Prepare}, experiment.Cue{Phase: experiment.Move, Remaining: 3}
	for name, c := range map[string]struct {
		frames    []experiment.Cue
		now       experiment.Cue
		withdrawn bool
	}{
		"frozen before the cue":     {[]experiment.Cue{ready, ready}, experiment.Cue{Phase: experiment.Move, Elapsed: 0.6, Remaining: 2.4}, true},
		"frozen before it painted":  {[]experiment.Cue{ready, move}, experiment.Cue{Phase: experiment.Move, Elapsed: 0.6, Remaining: 2.4}, true},
		"frozen on the last trial":  {[]experiment.Cue{move, move}, experiment.Cue{Phase: experiment.Move, Done: 1, Elapsed: 0.6, Remaining: 2.4}, true},
		"frozen on a short trial":   {[]experiment.Cue{ready, ready}, experiment.Cue{Phase: experiment.Move, Elapsed: 0.3, Remaining: 0.1}, true},
		"frozen with the cue shown": {[]experiment.Cue{move, move}, experiment.Cue{Phase: experiment.Move, Elapsed: 2, Remaining: 1}, false},
		"a slow frame":              {[]experiment.Cue{ready, ready}, experiment.Cue{Phase: experiment.Move, Elapsed: 0.3, Remaining: 2.7}, false},
	} {
		var watch cueWatch
		visit := &stillVisit{c.now}
		for _, cue := range c.frames {
			watch.frame(visit, cue)
		}
		watch.check()
		if paused := visit.cue.Phase == experiment.Paused; paused != c.withdrawn || watch.frame(visit, visit.cue) != c.withdrawn {
			t.Errorf("%s: paused is %v", name, paused)
		}
	}
}
