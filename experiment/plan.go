package experiment

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"headstart/drivers"
	"headstart/experiment/protocol"
)

// trial is one cue to give. In a replay it has a fixed place and length on the recording.
type trial struct {
	hand       drivers.Hand // empty when the choice is the visitor's
	at, length int64
}

// shuffledTrials shuffles each set by itself, so that stopping after any set leaves the classes balanced.
func shuffledTrials(cues []drivers.Hand, sets int, random *rand.Rand) []trial {
	var trials []trial
	for range sets {
		for _, i := range random.Perm(len(cues)) {
			trials = append(trials, trial{hand: cues[i]})
		}
	}
	return trials
}

const (
	// rejectedLabel is how the BCI competitions mark a trial with artefacts, from its start.
	rejectedLabel   = "1023"
	rejectedSeconds = 3.5
	// runUpSeconds of signal come before a replayed cue, for filters to settle on.
	runUpSeconds = 3.0
)

// scriptedTrials finds a replay's own cues between two of its samples.
func scriptedTrials(script drivers.Script, from, to int64, p protocol.Protocol, move, rate float64) []trial {
	var trials []trial
	var rejections []int64
	for _, e := range script.Events {
		if e.Label == rejectedLabel {
			rejections = append(rejections, e.Sample)
		}
		hand, ok := p.Replay.Hand(e.Label)
		if !ok {
			continue
		}
		if last := len(trials) - 1; last >= 0 {
			trials[last].length = min(trials[last].length, e.Sample-trials[last].at)
		}
		trials = append(trials, trial{hand, e.Sample, samplesIn(move, rate)})
	}
	return slices.DeleteFunc(trials, func(t trial) bool {
		rejected := slices.ContainsFunc(rejections, func(at int64) bool {
			return at <= t.at && t.at-at <= samplesIn(rejectedSeconds, rate)
		})
		tooShort := t.length < samplesIn(min(move, p.Calibrate.Window[1]), rate)
		outside := t.at < from+samplesIn(runUpSeconds, rate) || t.at+t.length > to
		return rejected || tooShort || outside || p.Task.Class(t.hand) < 0
	})
}

// scriptedTest finds a replay's test trials, and where they start. They are in its test part; but where that lacks
// a class and no trial was learned from, the whole replay serves.
func scriptedTest(script drivers.Script, p protocol.Protocol, rate float64, trained bool) (trials []trial, from int64, err error) {
	from = script.TestStart
	trials = scriptedTrials(script, from, script.End, p, p.Test.Move, rate)
	if !trained && checkScript(trials, script, p) != nil {
		from = 0
		trials = scriptedTrials(script, from, script.End, p, p.Test.Move, rate)
	}
	return trials, from, checkScript(trials, script, p)
}

// checkScript makes sure that a replay's cues hold both classes, and otherwise says what it does hold.
func checkScript(trials []trial, script drivers.Script, p protocol.Protocol) error {
	for class, c := range p.Classes() {
		if slices.ContainsFunc(trials, func(t trial) bool { return p.Task.Class(t.hand) == class }) {
			continue
		}
		cues := func(e drivers.Event) bool {
			hand, known := p.Replay.Hand(e.Label)
			return known && p.Task.Class(hand) == class
		}
		if slices.ContainsFunc(script.Events, cues) {
			return fmt.Errorf("the replay has too few cues for %q to both train and test: the test takes the last recording, "+
				"or the last third of a single one; replay more recordings, or use protocol now", c.Name)
		}
		var labels []string
		for _, e := range script.Events {
			if len(labels) < 12 && !slices.Contains(labels, e.Label) {
				labels = append(labels, e.Label)
			}
		}
		return fmt.Errorf("the replay has no cues for %q (its events: [%s]); name them in the protocol's [replay] table, "+
			"or use protocol graz for left against right, or now for no cues", c.Name, strings.Join(labels, ", "))
	}
	return nil
}
