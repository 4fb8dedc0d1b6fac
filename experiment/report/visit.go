// Package report turns stored visits into what people take away: a card for the visitor, and
// web pages, a table and an archive for the experimenter.
package report

import (
	"errors"
	"io/fs"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/message"
	"golang.org/x/text/unicode/norm"

	"headstart/experiment/robot"
	"headstart/experiment/store"
	"headstart/model"
)

// Visit is a visit's record with the EEG that its card and report show.
// Nothing of that EEG is stored for a visitor who declined.
type Visit struct {
	store.Record
	Spectra model.Spectra
	Trace   Trace
}

// Load adds the stored EEG to a record. The error says what could not be read;
// the visit is usable without it.
func Load(data *store.Store, record store.Record) (Visit, error) {
	visit := Visit{Record: record}
	var problems error
	if spectra, err := data.Spectra(record.ID); err == nil {
		visit.Spectra = spectra
	} else if !errors.Is(err, fs.ErrNotExist) {
		problems = err
	}
	for _, path := range data.Recordings(record.ID) {
		trace, err := readTrace(path, record.LeftOut)
		problems = errors.Join(problems, err)
		if len(trace.channels) > 0 && (len(visit.Trace.channels) == 0 || trace.hasCue()) {
			visit.Trace = trace
		}
	}
	return visit, problems
}

// Name is what to call a visitor on one short line: their nickname, or else their number.
func Name(tr *message.Printer, record store.Record) string {
	const longest = 32
	name := []rune(plain(record.Nickname))
	switch {
	case len(name) == 0:
		return numberedName(tr, record.ID)
	case len(name) > longest:
		return strings.TrimSpace(string(name[:longest-1])) + "…"
	}
	return string(name)
}

// plain puts text on one line, without the characters that would reorder what stands around it.
func plain(text string) string {
	text = strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Bidi_Control, r), r == unicode.ReplacementChar:
			return -1
		case unicode.IsControl(r):
			return ' '
		}
		return r
	}, text)
	return norm.NFC.String(strings.Join(strings.Fields(text), " "))
}

func bestPong(record store.Record) (best store.PongResult, played bool) {
	if len(record.Pong) == 0 {
		return best, false
	}
	return slices.MaxFunc(record.Pong, func(a, b store.PongResult) int { return a.Score - b.Score }), true
}

// lastPong prefers a finished game. It does not take the best: the test against luck holds for one try.
func lastPong(record store.Record) (last store.PongResult, played bool) {
	for _, game := range record.Pong {
		if game.Finished || !last.Finished {
			last = game
		}
	}
	return last, len(record.Pong) > 0
}

// lastBucket prefers a finished game. It does not take the best: the honesty test holds for one try.
func lastBucket(record store.Record) (last store.BucketResult, played bool) {
	for _, game := range record.Bucket {
		if game.Finished || !last.Finished {
			last = game
		}
	}
	return last, len(record.Bucket) > 0
}

// pressWaves are the visitor's averages around their presses, or nil.
func pressWaves(record store.Record) *robot.Waves {
	if game, _ := lastBucket(record); game.Robot != nil {
		return game.Robot.Waves
	}
	return nil
}

// measured tells whether a quality rests on any trials.
func measured(quality *model.Quality) bool { return quality != nil && quality.Trials > 0 }

func seconds(record store.Record, steps ...store.Step) float64 {
	total := 0.0
	for _, stage := range record.Stages {
		if len(steps) == 0 || slices.Contains(steps, stage.Step) {
			total += stage.Seconds
		}
	}
	return total
}

func lostShare(record store.Record) float64 {
	return float64(record.Lost) / float64(max(record.Samples, 1))
}

var timedSteps = []store.Step{store.FitCap, store.Train, store.Calibrate, store.Test, store.Play, store.Results}
