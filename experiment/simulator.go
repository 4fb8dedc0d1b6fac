package experiment

import "headstart/drivers"

// manualSeconds is how long a simulated visitor ignores cues after someone has moved it by key.
const manualSeconds = 15

func (s *Station) scripted() (drivers.Scripted, bool) {
	scripted, ok := s.link.Device().(drivers.Scripted)
	return scripted, ok
}

// replayTestPart keeps a replay to the part that no decoder was trained on.
func (s *Station) replayTestPart() {
	if replay, ok := s.scripted(); ok {
		replay.Loop(replay.Script().TestStart, replay.Script().End)
	}
}

func (s *Station) act(action drivers.Action) {
	if actor, ok := s.link.Device().(drivers.Actor); ok {
		actor.Act(action)
	}
}

// dedicate tells a spliced source what its signal is for, so that nothing trained on is played in a test or a game.
func (s *Station) dedicate(purpose drivers.Purpose) {
	if s.info.Origin == drivers.Spliced {
		s.act(drivers.Action{Hand: drivers.Neither, Purpose: purpose})
	}
}

// dedicateToTraining does so as soon as the protocol is known, since the cap check is training's run-up. It needs mu.
func (v *Visit) dedicateToTraining() {
	if v.state.Plan.Trains() {
		v.station.dedicate(drivers.Training)
	}
}

// Hold moves a simulated visitor's hand until Hold is called with Neither.
func (s *Station) Hold(hand drivers.Hand) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.manualUntil = s.signal.now + samplesIn(manualSeconds, s.info.Rate)
	s.act(drivers.Action{Hand: hand, Duration: manualSeconds})
}

// obey has a simulated visitor follow a cue.
func (s *Station) obey(action drivers.Action) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.signal.now >= s.manualUntil {
		s.act(action)
	}
}

// Refit mends one electrode of a simulated cap, counted from 1. It does nothing to a real one.
func (s *Station) Refit(input int) {
	if actor, ok := s.link.Device().(drivers.Actor); ok {
		actor.Refit(input - 1)
	}
}
