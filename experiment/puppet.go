package experiment

import "headstart/drivers"

// manualSeconds is how long a simulated visitor ignores cues after someone has moved it by key.
const manualSeconds = 15

func (s *Station) actor() (drivers.Actor, bool) {
	actor, ok := s.link.Device().(drivers.Actor)
	return actor, ok
}

func (s *Station) scripted() (drivers.Scripted, bool) {
	scripted, ok := s.link.Device().(drivers.Scripted)
	return scripted, ok
}

func (s *Station) act(action drivers.Action) {
	if actor, ok := s.actor(); ok {
		actor.Act(action)
	}
}

// Hold moves a simulated visitor's hand until Hold is called with Neither.
func (s *Station) Hold(hand drivers.Hand) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.manualUntil = s.signal.now + samplesIn(manualSeconds, s.info.Rate)
	s.act(drivers.Action{Hand: hand, Duration: manualSeconds})
}

// obey has a simulated visitor follow a cue. It needs mu.
func (s *Station) obey(action drivers.Action) {
	if s.signal.now >= s.manualUntil {
		s.act(action)
	}
}

// Refit mends one electrode of a simulated cap, counted from 1. It does nothing to a real one.
func (s *Station) Refit(input int) {
	if actor, ok := s.actor(); ok {
		actor.Refit(input - 1)
	}
}
