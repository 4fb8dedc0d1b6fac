package report

import (
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/message"

	"headstart/drivers"
	"headstart/experiment/figures"
	"headstart/experiment/store"
	"headstart/model"
)

// FairQuality is the accuracy to quote: the test's if there was one, and never simply the better of the two.
// It is nil if neither was measured.
func FairQuality(record store.Record) *model.Quality {
	for _, quality := range []*model.Quality{record.Test, record.Calibration} {
		if measured(quality) {
			return quality
		}
	}
	return nil
}

// ofTrials turns a share into a count. Counting from the balanced accuracy keeps unequal classes from flattering it.
func ofTrials(q model.Quality, share float64) int { return int(math.Round(share * float64(q.Trials))) }

// Guessed puts an accuracy in a child's words.
func Guessed(tr *message.Printer, q model.Quality) string {
	right, lucky := ofTrials(q, q.Accuracy), ofTrials(q, q.Chance)
	return tr.Sprintf("The computer guessed %d of your %d right. Guessing gets about %d.", right, q.Trials, lucky)
}

// GuessedAfterwards is Guessed for a calibration, whose count differs from the guesses seen while the computer was still learning.
func GuessedAfterwards(tr *message.Printer, q model.Quality) string {
	right, lucky := ofTrials(q, q.Accuracy), ofTrials(q, q.Chance)
	return tr.Sprintf("Once it had learned, the computer guessed %d of your %d right. Guessing gets about %d.", right, q.Trials, lucky)
}

// Sentence tells the visitor what was read from them, and claims no more than was measured.
func Sentence(tr *message.Printer, record store.Record) string {
	var caveat string
	switch record.Origin {
	case drivers.Simulated:
		caveat = tr.Sprintf("No brain was read: this signal came from the simulator.")
	case drivers.Replayed:
		caveat = tr.Sprintf("Your brain was not read: this signal is an older recording, played again.")
	case drivers.Spliced:
		caveat = tr.Sprintf("Your brain was not read: this signal was spliced from someone's recorded rest and movements.")
	default:
		return strings.Join(brainFindings(tr, record), " ")
	}
	return strings.Join(append([]string{caveat}, signalFindings(tr, record)...), " ")
}

func brainFindings(tr *message.Printer, record store.Record) (sentences []string) {
	quality := FairQuality(record)
	pong, _ := lastPong(record)
	bucket, _ := lastBucket(record)
	guessedWell := quality != nil && quality.Verdict != model.Unusable
	if measured(record.Test) {
		sentences = append(sentences, Guessed(tr, *quality))
	} else if quality != nil {
		sentences = append(sentences, GuessedAfterwards(tr, *quality))
	}
	if quality != nil && !guessedWell {
		sentences = append(sentences, tr.Sprintf("So that could be luck."))
	}
	switch {
	case pong.ReadsBrain:
		sentences = append(sentences, tr.Sprintf("Your Pong was your brain, not luck!"))
	case pong.Replays > 0:
		sentences = append(sentences, tr.Sprintf("This game of Pong could have been luck."))
	}
	switch {
	case bucket.Robot != nil:
		return append(sentences, bucket.Robot.Sentence(tr))
	case guessedWell || pong.ReadsBrain:
		return append(sentences, tr.Sprintf("The computer reads movement, never thoughts."))
	case len(sentences) > 0:
		return append(sentences, tr.Sprintf("That happens to many people, and says nothing about your brain."))
	}
	return []string{tr.Sprintf("How well the computer read you was not measured."), tr.Sprintf("The computer reads movement, never thoughts.")}
}

// signalFindings say what was found in a signal without calling it anyone's brain.
func signalFindings(tr *message.Printer, record store.Record) (sentences []string) {
	switch quality := FairQuality(record); {
	case quality == nil:
	case quality.Verdict == model.Unusable:
		sentences = append(sentences, tr.Sprintf("The computer's guesses could be luck."))
	default:
		sentences = append(sentences, tr.Sprintf("The computer guessed better than luck."))
	}
	switch pong, _ := lastPong(record); {
	case pong.ReadsBrain:
		sentences = append(sentences, tr.Sprintf("This game of Pong was more than luck."))
	case pong.Replays > 0:
		sentences = append(sentences, tr.Sprintf("This game of Pong could have been luck."))
	}
	if game, _ := lastBucket(record); game.Robot != nil {
		sentences = append(sentences, robotFinding(tr, game))
	}
	return sentences
}

func robotFinding(tr *message.Printer, game store.BucketResult) string {
	if game.ReadsBrain {
		return tr.Sprintf("The signal gave the presses away better than chance.")
	}
	return tr.Sprintf("The signal was not shown to give the presses away.")
}

// Scores are a visit's headline numbers for the visitor: each game played, and the computer's guesses.
func Scores(tr *message.Printer, record store.Record) []figures.Fact {
	facts := gameFacts(tr, record)
	if q := FairQuality(record); q != nil {
		facts = append(facts, figures.Fact{
			Label: tr.Sprintf("Guessed right"), Value: tr.Sprintf("%d of %d", ofTrials(*q, q.Accuracy), q.Trials),
			Detail: tr.Sprintf("luck gets about %d", ofTrials(*q, q.Chance)),
		})
	}
	return facts
}

// DetailedScores are the headline numbers for the experimenter: each accuracy comes with its interval.
func DetailedScores(tr *message.Printer, record store.Record) []figures.Fact {
	facts := gameFacts(tr, record)
	add := func(label string, q *model.Quality) {
		if measured(q) {
			detail := tr.Sprintf("%.0f–%.0f %%, chance %.0f %%", 100*q.Low, 100*q.High, 100*q.Chance)
			facts = append(facts, figures.Fact{Label: label, Value: percent(tr, q.Accuracy), Detail: detail})
		}
	}
	add(tr.Sprintf("Correct in training"), record.Calibration)
	add(tr.Sprintf("Correct in the test"), record.Test)
	return facts
}

func gameFacts(tr *message.Printer, record store.Record) (facts []figures.Fact) {
	if game, played := bestPong(record); played {
		facts = append(facts, figures.Fact{Label: "Pong", Value: strconv.Itoa(game.Score), Detail: pongDetail(tr, game)})
	}
	if game, _ := lastPong(record); game.Balls() > 0 {
		fact := figures.Fact{Label: tr.Sprintf("Balls returned"), Value: tr.Sprintf("%d of %d", game.Returns, game.Balls())}
		if game.Replays > 0 {
			fact.Detail = tr.Sprintf("luck gets about %d", game.LuckyReturns())
		}
		facts = append(facts, fact)
	}
	if game, played := lastBucket(record); played {
		detail := tr.Sprintf("the robot scored %d", game.RobotScore)
		facts = append(facts, figures.Fact{Label: "Flip-that-Bucket", Value: strconv.Itoa(game.Score), Detail: detail})
	}
	return facts
}

func pongDetail(tr *message.Printer, game store.PongResult) string {
	switch game.Opponent {
	case "robot":
		return tr.Sprintf("%d–%d against the robot", game.Goals, game.Misses)
	case "friend":
		return tr.Sprintf("%d–%d against a friend", game.Goals, game.Misses)
	}
	return tr.Sprintf("longest rally: %d", game.Streak)
}

// Outcome sums a visit up in a few words, for a list.
func Outcome(tr *message.Printer, record store.Record) string {
	bucket, _ := lastBucket(record)
	pong, _ := lastPong(record)
	switch {
	case !finished(record):
		return tr.Sprintf("not finished")
	case bucket.ReadsBrain:
		return tr.Sprintf("robot beat chance")
	case bucket.Robot != nil:
		return tr.Sprintf("robot at chance")
	case measured(record.Calibration):
		return verdictName(tr, record.Calibration.Verdict) + ", " + percent(tr, record.Calibration.Accuracy)
	case pong.ReadsBrain:
		return tr.Sprintf("Pong beat luck")
	case pong.Replays > 0:
		return tr.Sprintf("Pong could be luck")
	}
	return tr.Sprintf("not calibrated")
}

// finished counts a visit whose results are on show: that is when its report is saved.
func finished(record store.Record) bool {
	return !record.Ended.IsZero() || record.Step == store.Results
}
