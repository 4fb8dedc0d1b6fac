package report

import (
	"strconv"

	"golang.org/x/text/message"

	"headstart/drivers"
	"headstart/experiment/store"
	"headstart/model"
)

const (
	none       = "–"
	dayLayout  = "2006-01-02"
	timeLayout = "15:04"
)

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

func numberedName(tr *message.Printer, id store.ID) string {
	return tr.Sprintf("Visitor %s", strconv.Itoa(id.Visitor))
}

func percent(tr *message.Printer, share float64) string { return tr.Sprintf("%.0f\u00a0%%", 100*share) }

func minutes(tr *message.Printer, seconds float64) string { return tr.Sprintf("%.1f min", seconds/60) }

// length is a dash for a visit of which only the scores were kept.
func length(tr *message.Printer, record store.Record) string {
	if len(record.Stages) == 0 {
		return none
	}
	return minutes(tr, seconds(record))
}

func answererName(tr *message.Printer, by store.Answerer) string {
	switch by {
	case store.ByVisitor:
		return tr.Sprintf("the visitor")
	case store.ByGuardian:
		return tr.Sprintf("a parent or guardian")
	}
	return string(by)
}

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
