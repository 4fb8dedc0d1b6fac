package experiment

import (
	"math/rand/v2"

	"headstart/drivers"
	"headstart/experiment/protocol"
)

// Phase is what the participant is asked to do at this moment.
type Phase string

// The phases of a series of trials.
const (
	Idle        Phase = ""
	Eyes        Phase = "eyes"
	LeadIn      Phase = "lead_in"
	Rest        Phase = "rest"
	Prepare     Phase = "prepare"
	Move        Phase = "move"
	Feedback    Phase = "feedback"
	Break       Phase = "break"
	Paused      Phase = "paused"
	Interrupted Phase = "interrupted" // the signal is gone; the trial will be repeated
	Done        Phase = "done"
)

// recoverySeconds lets filters and the participant settle after a pause or an outage.
const recoverySeconds = 3.0

// cueSink is what a series acts on.
type cueSink interface {
	mark(drivers.Event)
	obey(drivers.Action)
}

// series is the state machine that gives cues. It has no clock: tick tells it the time.
type series struct {
	timing   protocol.Trials
	eyes     float64
	feedback float64
	imagined bool
	rate     float64
	random   *rand.Rand
	out      cueSink
	// completed is told of each trial whose signal arrived whole, and of the eye recording.
	completed func(phase Phase, hand drivers.Hand, start, length int64)
	replay    *replayClock // nil unless a recording's own events set the pace

	queue    []trial
	endless  bool
	done     int
	repeated int

	phase        Phase
	since, until int64
	prepared     int64 // when the present trial's preparation began
}

func (s *series) samples(seconds float64) int64 { return samplesIn(seconds, s.rate) }

func (s *series) enter(phase Phase, since, length int64) {
	s.phase, s.since, s.until = phase, since, since+length
}

func (s *series) start(m moment) {
	if s.eyes > 0 && s.replay == nil {
		s.enter(Eyes, m.now, s.samples(s.eyes))
		return
	}
	s.leadIn(m, s.timing.LeadIn)
}

func (s *series) leadIn(m moment, seconds float64) {
	s.enter(LeadIn, m.now, s.samples(seconds))
	if s.replay != nil {
		s.replay.seek(s.queue[0].at-s.samples(recoverySeconds+s.timing.Prepare), m)
	}
}

func (s *series) running() bool { return s.phase != Paused && s.phase != Done }
func (s *series) inTrial() bool { return s.phase == Prepare || s.phase == Move }

// halt gives up the present trial, which stays at the head of the queue.
func (s *series) halt(phase Phase, m moment) {
	if s.phase == Done {
		return
	}
	if s.inTrial() {
		s.out.mark(drivers.Event{Sample: m.now, Label: "cue/withdrawn"})
		s.out.obey(drivers.Action{Hand: drivers.Neither})
		if phase == Interrupted {
			s.repeated++
		}
	}
	s.enter(phase, m.now, 0)
}

func (s *series) resume(m moment) {
	switch {
	case s.done > 0 && len(s.queue) == 0:
		s.enter(Done, m.now, 0)
	case s.done == 0:
		s.start(m)
	default:
		s.leadIn(m, recoverySeconds)
	}
}

func (s *series) tick(m moment) {
	if !s.running() {
		return
	}
	if s.replay != nil {
		m.now = m.received
		if !s.replay.settled(m) {
			return
		}
		if s.phase == LeadIn {
			s.until = s.cueAt() - s.samples(s.timing.Prepare)
		}
	} else if s.interrupted(m) {
		return
	}
	// A trial ends only once its signal is in: a gap may still come to light.
	for s.running() && m.now >= s.until && (s.phase != Move && s.phase != Eyes || m.received >= s.until) {
		s.next(m)
	}
}

func (s *series) interrupted(m moment) bool {
	switch {
	case m.stalled || s.inTrial() && m.spoiled > s.prepared:
		s.halt(Interrupted, m)
		return true
	case s.phase == Interrupted:
		s.resume(m)
	}
	return false
}

// cueAt is the stream's sample of the next replayed cue.
func (s *series) cueAt() int64 { return s.queue[0].at + s.replay.offset }

func (s *series) next(m moment) {
	switch s.phase {
	case Eyes:
		s.completed(Eyes, "", s.since, s.until-s.since)
		s.eyes = 0
		s.leadIn(m, s.timing.LeadIn)
	case Rest:
		s.prepare(m)
	case Prepare:
		s.cue(m)
	case Move:
		s.finishTrial()
	case Feedback:
		if length := s.timing.RunLength; length > 0 && s.done%length == 0 && len(s.queue) > 0 && s.replay == nil {
			s.enter(Break, s.until, s.samples(s.timing.RunBreak))
			return
		}
		s.rest()
	default:
		s.rest()
	}
}

func (s *series) rest() {
	switch {
	case len(s.queue) == 0:
		s.enter(Done, s.until, 0)
	case s.replay != nil:
		s.enter(Rest, s.until, max(0, s.cueAt()-s.samples(s.timing.Prepare)-s.until))
	default:
		s.enter(Rest, s.until, s.samples(s.timing.Rest+s.timing.Jitter*s.random.Float64()))
	}
}

func (s *series) prepare(m moment) {
	s.prepared = m.now
	s.enter(Prepare, m.now, s.samples(s.timing.Prepare))
	if s.replay != nil {
		s.until = s.cueAt()
	}
	s.out.mark(drivers.Event{Sample: m.now, Label: "prepare/" + s.handName()})
}

// reactionSeconds is how long a simulated visitor takes to follow a cue.
const reactionSeconds = 0.3

func (s *series) cue(m moment) {
	s.enter(Move, m.now, s.samples(s.timing.Move))
	if s.replay != nil {
		s.enter(Move, s.cueAt(), s.queue[0].length)
	}
	s.out.mark(drivers.Event{Sample: s.since, Label: "cue/" + s.handName()})
	hand := s.queue[0].hand
	if hand == "" {
		hand = s.timing.Cues[s.random.IntN(len(s.timing.Cues))]
	}
	s.out.obey(drivers.Action{Hand: hand, Delay: reactionSeconds, Duration: s.timing.Move, Imagined: s.imagined})
}

func (s *series) handName() string {
	if s.queue[0].hand == "" {
		return "free"
	}
	return string(s.queue[0].hand)
}

func (s *series) finishTrial() {
	hand, start, end := s.queue[0].hand, s.since, s.until
	if !s.endless {
		s.queue = s.queue[1:]
	}
	s.done++
	length := s.samples(s.feedback)
	if s.replay != nil && len(s.queue) > 0 {
		length = min(length, s.cueAt()-end)
	}
	s.enter(Feedback, end, length)
	s.completed(Move, hand, start, end-start)
}

// cutShort ends the series after the trial that is under way, if any.
func (s *series) cutShort(m moment) {
	if s.inTrial() {
		s.queue = s.queue[:1]
		return
	}
	s.queue = nil
	s.enter(Done, m.now, 0)
}

// replayClock relates a replay's own timeline to the stream's samples.
type replayClock struct {
	source   drivers.Scripted
	from, to int64 // the part of the recording that may be played

	target, asked int64
	seeking       bool
	offset        int64 // a stream sample minus its place on the recording
}

func (c *replayClock) seek(position int64, m moment) {
	c.target = max(position, c.from)
	c.asked, c.seeking = m.received, true
	c.source.Loop(c.target, c.to)
}

// settled reports whether the stream has shown where the last seek landed.
func (c *replayClock) settled(m moment) bool {
	if c.seeking && m.jumped >= c.asked {
		c.offset, c.seeking = m.jumped-c.target, false
	}
	return !c.seeking
}
