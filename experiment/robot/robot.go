// Package robot is the opponent in Flip-that-Bucket: a timer that adapts to the player, an onset
// detector that hurries it or holds it back, and the test of whether that detector reads anything.
package robot

import (
	"math"
	"math/rand/v2"
	"slices"

	"headstart/drivers"
	"headstart/model"
	"headstart/model/onset"
)

// Mode says what the robot may use in a round.
type Mode string

// The modes. Until a detector has been fitted, EEG plays as Timer does.
const (
	Timer Mode = "timer"
	EEG   Mode = "eeg"
)

// Options say whom the robot plays.
type Options struct {
	Layout   model.Layout
	Detector string // "" is the default
	Seed     uint64
	// Booth keeps the match close. Otherwise the timer is the published one, which mostly wins.
	Booth bool
}

// Robot plays one visitor. Times are samples of the signal that it is fed. Its methods are for
// one goroutine, and only Wait and Close ever wait.
type Robot struct {
	signal  *signal
	study   *study
	random  *rand.Rand
	booth   bool
	habit   habit
	rounds  []round
	playing *play
}

// round is a finished round. Times are in seconds of the signal.
type round struct {
	start, end float64
	pressed    bool
	moved      float64 // when the hand began to move, or else the end
	// reader is what watched the round live, if anything did.
	reader *reader
	// fair says that the EEG had no say in when the round ended.
	fair bool
}

func (r round) seconds() float64 { return r.end - r.start }

// play is a round under way.
type play struct {
	round
	timer    timer
	policy   policy
	patience float64 // the cumulative hazard at which the robot flips
	hazard   float64 // so far
	elapsed  float64
}

// New refuses only an unknown detector. With a signal that no detector can use, the robot is a
// timer, and its result says why.
func New(opts Options) (*Robot, error) {
	method, err := onset.ParseMethod(opts.Detector)
	if err != nil {
		return nil, err
	}
	signal := newSignal(opts.Layout, method)
	const robotStream = 0x726f626f74 // others draw from the same seed
	return &Robot{
		signal: signal, study: newStudy(signal.setup, signal.problem),
		random: rand.New(rand.NewPCG(opts.Seed, robotStream)), booth: opts.Booth,
	}, nil
}

func (r *Robot) timer() timer {
	if r.booth {
		return evenTimer(r.rounds)
	}
	return r.habit.timer()
}

// Feed takes the signal, between rounds too.
func (r *Robot) Feed(blocks []drivers.Block) {
	if !r.signal.started {
		blocks = r.signal.latest(blocks)
	}
	for _, block := range blocks {
		r.signal.feed(block)
	}
}

// StartRound says that the slime begins to flow.
func (r *Robot) StartRound(sample int64, mode Mode) {
	p := &play{round: round{start: r.signal.seconds(sample), fair: true}, timer: r.timer(), patience: r.random.ExpFloat64()}
	if mode == EEG {
		p.policy = r.study.snapshot().policy
		p.reader = p.policy.reader
		p.fair = p.reader == nil || p.patience > watchingPatience
	}
	r.playing = p
}

// Flips reports whether the robot flips the bucket by now.
func (r *Robot) Flips(now int64) bool {
	p := r.playing
	if p == nil {
		return false
	}
	if elapsed := r.signal.seconds(now) - p.start; elapsed > p.elapsed {
		ratio := 1.0
		if !p.fair {
			ratio = p.policy.hazardRatio(p.timer, elapsed, p.reader.evidence(r.signal.timeline(), p.start+elapsed))
		}
		p.hazard += ratio * (p.timer.cumulativeHazard(elapsed) - p.timer.cumulativeHazard(p.elapsed))
		p.elapsed = elapsed
	}
	return p.hazard >= p.patience
}

// Suspicion is how strongly the EEG suggests a press, from 0 to 1. It is 0 outside EEG rounds.
// The player must not see it before the round ends: reacting to it would fool the test.
func (r *Robot) Suspicion() float64 {
	p := r.playing
	if p == nil || p.reader == nil {
		return 0
	}
	evidence := p.reader.evidence(r.signal.timeline(), p.start+p.elapsed)
	if math.IsNaN(evidence) {
		return 0
	}
	const rareAtRest = 1.5 // deviations
	return suspicion(evidence, rareAtRest)
}

// Pressed ends the round: the player came first.
func (r *Robot) Pressed(sample int64) {
	if ended := r.end(sample); ended != nil {
		ended.pressed = true
		r.habit.presses = append(r.habit.presses, ended.seconds())
		r.signal.expectPress(sample)
	}
}

// Flipped ends the round: the robot came first.
func (r *Robot) Flipped(sample int64) { r.end(sample) }

func (r *Robot) end(sample int64) *round {
	if r.playing == nil {
		return nil
	}
	r.playing.end = r.signal.seconds(sample)
	r.rounds, r.playing = append(r.rounds, r.playing.round), nil
	return &r.rounds[len(r.rounds)-1]
}

// Answered gives the player's answer to whether they wanted to act when the robot flipped.
// It slows the timer down or not, and has no part in the test.
func (r *Robot) Answered(wanted bool) {
	if last := len(r.rounds) - 1; last >= 0 && !r.rounds[last].pressed && !wanted {
		r.habit.unwanted = append(r.habit.unwanted, r.rounds[last].seconds())
	}
}

// Abandon forgets the round under way.
func (r *Robot) Abandon() { r.playing = nil }

// Learn fits the detector to the rounds so far and chooses its threshold, in the background.
func (r *Robot) Learn() { r.study.learn(r.history()) }

// Waves averages the presses so far, each once 1.5 s past it have been fed. It is nil without any.
func (r *Robot) Waves() *Waves { return r.signal.waves.average() }

// Conclude works out the result, in the background. Feed 1.5 s past the last press first.
func (r *Robot) Conclude() { r.study.conclude(r.history(), r.Waves()) }

func (r *Robot) history() history {
	h := history{timeline: r.signal.timeline(), rounds: slices.Clone(r.rounds), timer: r.timer()}
	for i := range h.rounds {
		h.rounds[i].moved = h.rounds[i].end
		if h.rounds[i].pressed {
			h.rounds[i].moved -= r.signal.waves.leadOf(h.rounds[i].end)
		}
	}
	return h
}

// Busy reports whether Learn or Conclude is still at work.
func (r *Robot) Busy() bool { return r.study.busy() }

// Progress runs from 0 to 1 while the robot is busy.
func (r *Robot) Progress() float64 { return r.study.snapshot().progress }

// Wait returns when the robot is no longer busy.
func (r *Robot) Wait() { <-r.study.idle }

// Result is what the last Conclude to finish found.
func (r *Robot) Result() Result { return r.study.snapshot().result }

// Close stops any work in the background.
func (r *Robot) Close() {
	r.study.stop()
	r.Wait()
}
