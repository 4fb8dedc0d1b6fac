package experiment

import (
	"slices"
	"testing"

	"headstart/drivers"
)

const robotTraining = "style = 'robot'\n[train]\nsets = 5\nstop_early = false"

func countRight(guesses []Guess) (right int) {
	for _, guess := range guesses {
		if guess.Right {
			right++
		}
	}
	return right
}

func TestTheRobotGuessesEachTrialFromTheFirst(t *testing.T) {
	v := fitted(t, openStation(t, "sim:strong", 1), openStore(t), robotTraining, false)
	check(t, v.Train())
	pooled := v.training.guesser.model
	giveTrials(t, v, 1)
	if got := v.Snapshot().Guesses; len(got) != 1 || got[0].Read == "" || got[0].Hand != v.state.Trials[0] {
		t.Fatalf("after the trial %v the guesses are %v", v.state.Trials, got)
	}
	giveTrials(t, v, 19)
	if m := v.training.guesser.model; m == pooled || m.Quality().Trials != 16 {
		t.Errorf("trial 20 is guessed by a model of %d trials, want the 16 before it", m.Quality().Trials)
	}
	check(t, v.await(t.Context(), nil))
	if got := v.Snapshot().Guesses; len(got) != 20 || countRight(got) < 16 {
		t.Errorf("%d of %d guesses are right, want at least 16 of 20", countRight(got), len(got))
	}
}

// A robot that peeked at the answer would do well here too.
func TestTheRobotCannotGuessWithoutASignal(t *testing.T) {
	var guesses []Guess
	for seed := range uint64(4) {
		v := fitted(t, openStation(t, "sim:none", seed), openStore(t), robotTraining, false)
		check(t, v.await(t.Context(), v.Train()))
		guesses = append(guesses, v.Snapshot().Guesses...)
	}
	if right := countRight(guesses); len(guesses) != 80 || right > 52 {
		t.Errorf("%d of %d guesses are right, want about half of 80", right, len(guesses))
	}
}

func TestOnlyTheRobotStyleGuessesInTraining(t *testing.T) {
	v := fitted(t, openStation(t, "sim:strong", 1), openStore(t), shortWelch, false)
	check(t, v.await(t.Context(), v.Train()))
	if got := v.Snapshot().Guesses; got != nil {
		t.Errorf("the text style has the guesses %v", got)
	}
	check(t, v.Calibrate(t.Context(), nil))
	check(t, v.await(t.Context(), v.Test(Cued)))
	snap := v.Snapshot()
	rested := slices.ContainsFunc(snap.Guesses, func(g Guess) bool { return g.Hand == drivers.Neither && g.Right == (g.Read == "rest") })
	if len(snap.Guesses) != 8 || !rested || countRight(snap.Guesses) != snap.Cue.Test.Correct {
		t.Errorf("the test's guesses are %v, with %d correct", snap.Guesses, snap.Cue.Test.Correct)
	}
}
