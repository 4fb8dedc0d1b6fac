package report

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/message"

	"headstart/drivers"
	"headstart/experiment/figures"
	"headstart/experiment/store"
	"headstart/model"
)

const (
	none       = "–"
	dayLayout  = "2006-01-02"
	timeLayout = "15:04"
)

// Sentence tells the visitor what was read from them, and claims no more than was measured.
func Sentence(tr *message.Printer, record store.Record) string {
	switch record.Origin {
	case drivers.Simulated:
		return strings.TrimSpace(tr.Sprintf("No brain was read: this signal came from the simulator.") + " " + finding(tr, record))
	case drivers.Replayed:
		return strings.TrimSpace(tr.Sprintf("Your brain was not read: this signal is an older recording, played again.") + " " + finding(tr, record))
	case drivers.Spliced:
		caveat := tr.Sprintf("Your brain was not read: this signal was spliced from someone's recorded rest and movements.")
		return strings.TrimSpace(caveat + " " + finding(tr, record))
	}
	if game, played := lastBucket(record); played && game.Robot != nil {
		return game.Robot.Sentence(tr)
	}
	quality, tested := latestQuality(record), measured(record.Test)
	contrast := tr.Sprintf("moving from resting")
	if slices.Contains(record.Classes, "left") {
		contrast = tr.Sprintf("your left hand from your right")
	}
	switch {
	case !measured(quality):
		return tr.Sprintf("How well the computer read you was not measured, so part of your score may be luck. It looks at rhythms of movement, never at thoughts.")
	case quality.Verdict != model.Unusable:
		return tr.Sprintf("From your EEG alone, the computer told %s in %s of the tries; guessing gives %s. It read rhythms of movement, not thoughts.",
			contrast, percent(tr, quality.Accuracy), percent(tr, quality.Chance))
	case tested && measured(record.Calibration) && record.Calibration.Verdict != model.Unusable:
		return tr.Sprintf("In training, the computer told %s in %s of the tries. The short test gave %s, which could be luck.",
			contrast, percent(tr, record.Calibration.Accuracy), percent(tr, quality.Accuracy))
	}
	return tr.Sprintf("Today the computer could not clearly tell %s. That happens to many people, and says nothing about your brain.", contrast)
}

// finding says what was found in a signal without calling it anyone's brain.
func finding(tr *message.Printer, record store.Record) string {
	if game, _ := lastBucket(record); game.Robot != nil {
		return robotFinding(tr, game)
	}
	switch quality := latestQuality(record); {
	case !measured(quality):
		return ""
	case quality.Verdict == model.Unusable:
		return tr.Sprintf("Its last score of %s could be luck.", percent(tr, quality.Accuracy))
	}
	return tr.Sprintf("The computer found the movements in it better than chance.")
}

func robotFinding(tr *message.Printer, game store.BucketResult) string {
	if game.ReadsBrain {
		return tr.Sprintf("The signal gave the presses away better than chance.")
	}
	return tr.Sprintf("The signal was not shown to give the presses away.")
}

// latestQuality is the test's if there was one, and never simply the better of the two.
func latestQuality(record store.Record) *model.Quality {
	if measured(record.Test) {
		return record.Test
	}
	return record.Calibration
}

// Scores are a visit's headline numbers: each game played, and the decoder's accuracy.
func Scores(tr *message.Printer, record store.Record) []figures.Fact {
	var facts []figures.Fact
	if game, played := bestPong(record); played {
		facts = append(facts, figures.Fact{Label: "Pong", Value: strconv.Itoa(game.Score), Detail: tr.Sprintf("longest rally: %d", game.Streak)})
	}
	if game, played := lastBucket(record); played {
		facts = append(facts, figures.Fact{Label: "Flip-that-Bucket", Value: strconv.Itoa(game.Score), Detail: tr.Sprintf("the robot scored %d", game.RobotScore)})
	}
	if measured(record.Calibration) {
		facts = append(facts, accuracyFact(tr, tr.Sprintf("Correct in training"), *record.Calibration))
	}
	if measured(record.Test) {
		facts = append(facts, accuracyFact(tr, tr.Sprintf("Correct in the test"), *record.Test))
	}
	return facts
}

// GameScores are a visit's scores for a list, with a dash for a game not played.
func GameScores(record store.Record) (pong, bucket string) {
	pong, bucket = none, none
	if game, played := bestPong(record); played {
		pong = strconv.Itoa(game.Score)
	}
	if game, played := lastBucket(record); played {
		bucket = strconv.Itoa(game.Score) + "–" + strconv.Itoa(game.RobotScore)
	}
	return pong, bucket
}

func accuracyFact(tr *message.Printer, label string, q model.Quality) figures.Fact {
	return figures.Fact{Label: label, Value: percent(tr, q.Accuracy),
		Detail: tr.Sprintf("%.0f–%.0f %%, chance %.0f %%", 100*q.Low, 100*q.High, 100*q.Chance)}
}

// Caveat marks a signal that is not a person's live EEG, and is empty for one that is.
func Caveat(tr *message.Printer, origin drivers.Origin) string {
	switch origin {
	case drivers.Simulated:
		return tr.Sprintf("Simulated EEG")
	case drivers.Replayed:
		return tr.Sprintf("Replayed EEG")
	case drivers.Spliced:
		return tr.Sprintf("Spliced EEG")
	}
	return ""
}

// Outcome sums a visit up in a few words, for a list.
func Outcome(tr *message.Printer, record store.Record) string {
	game, _ := lastBucket(record)
	switch {
	case record.Ended.IsZero():
		return tr.Sprintf("not finished")
	case game.ReadsBrain:
		return tr.Sprintf("robot beat chance")
	case game.Robot != nil:
		return tr.Sprintf("robot at chance")
	case measured(record.Calibration):
		return verdictName(tr, record.Calibration.Verdict) + ", " + percent(tr, record.Calibration.Accuracy)
	}
	return tr.Sprintf("not calibrated")
}

func numberedName(tr *message.Printer, id store.ID) string {
	return tr.Sprintf("Visitor %s", strconv.Itoa(id.Visitor))
}

func percent(tr *message.Printer, share float64) string { return tr.Sprintf("%.0f\u00a0%%", 100*share) }

func minutes(tr *message.Printer, seconds float64) string { return tr.Sprintf("%.1f min", seconds/60) }

func yesNo(tr *message.Printer, yes bool) string {
	if yes {
		return tr.Sprintf("yes")
	}
	return tr.Sprintf("no")
}

func verdictName(tr *message.Printer, verdict model.Verdict) string {
	switch verdict {
	case model.Good:
		return tr.Sprintf("good")
	case model.Weak:
		return tr.Sprintf("weak")
	}
	return tr.Sprintf("unusable")
}

func stepName(tr *message.Printer, step store.Step) string {
	switch step {
	case store.FitCap:
		return tr.Sprintf("Fit cap")
	case store.Train:
		return tr.Sprintf("Train")
	case store.Calibrate:
		return tr.Sprintf("Calibrate")
	case store.Test:
		return tr.Sprintf("Test")
	case store.Play:
		return tr.Sprintf("Play")
	case store.Results:
		return tr.Sprintf("Results")
	}
	return string(step)
}

func blockName(tr *message.Printer, name string) string {
	switch name {
	case "practice":
		return tr.Sprintf("practice")
	case "training":
		return tr.Sprintf("training")
	case "validation":
		return tr.Sprintf("validation")
	case "test":
		return tr.Sprintf("test")
	}
	return name
}
