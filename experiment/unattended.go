package experiment

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"headstart/drivers"
	"headstart/experiment/capcheck"
	"headstart/experiment/protocol"
)

// Stepper is a game without a window.
type Stepper interface {
	Step(seconds float64) (over bool)
}

// mostRepeats is how many spoiled trials an unattended series puts up with, beyond one for each trial.
const mostRepeats = 10

// RunUnattended takes a visit through every step that an operator would, and leaves it to be
// finished. It leaves out bad electrodes without asking, but for those of Station.KeepElectrodes.
func (v *Visit) RunUnattended(ctx context.Context, newGame func(Brain, Launch, Scorekeeper) Stepper) error {
	ratings, err := v.station.FitUnattended(ctx)
	if err == nil {
		err = v.AcceptCap(ratings)
	}
	p := v.Snapshot().Protocol
	if err == nil && p.Game == protocol.PlayPong {
		err = v.await(ctx, v.Train())
		if err == nil {
			err = v.Calibrate(ctx, nil)
		}
		if err == nil && v.station.testsUnattended(p) {
			err = v.await(ctx, v.Test(Cued))
		}
	}
	if _, replayed := v.station.scripted(); replayed && errors.Is(err, ErrFewTrials) {
		return fmt.Errorf("%w, and the replay has no more trials for it; replay more recordings, or use protocol now", err)
	}
	if err != nil {
		return err
	}
	return v.playUnattended(ctx, p.Game, newGame)
}

// testsUnattended is false also for a replay without cues, if the protocol needs none.
func (s *Station) testsUnattended(p protocol.Protocol) bool {
	if replay, ok := s.scripted(); ok && !p.Trains() {
		if _, _, err := scriptedTest(replay.Script(), p, s.info.Rate, false); err != nil {
			return false
		}
	}
	return p.Test.Sets > 0
}

// refitSeconds is how long a simulated electrode takes to come good.
const refitSeconds = 1.5

// FitUnattended rates the cap when no operator is there. A simulated cap is mended first.
func (s *Station) FitUnattended(ctx context.Context) ([]capcheck.Rating, error) {
	if s.info.Origin == drivers.Simulated {
		for i := range s.info.Channels {
			s.Refit(i + 1)
		}
		if err := s.wait(ctx, refitSeconds); err != nil {
			return nil, err
		}
	}
	ratings, err := s.CheckCap(ctx, capcheck.Seconds)
	s.mu.Lock()
	defer s.mu.Unlock()
	return capcheck.Keep(ratings, s.kept), err
}

// KeepElectrodes has FitUnattended keep the named electrodes even if they are red. capcheck.KeepAll names them all.
func (s *Station) KeepElectrodes(names []string) error {
	if err := capcheck.CheckNames(s.info, names); err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.kept = slices.Clone(names)
	return nil
}

// CheckCap waits for so many seconds of signal, and rates the electrodes on them,
// or on the last 40 s of more.
func (s *Station) CheckCap(ctx context.Context, seconds float64) ([]capcheck.Rating, error) {
	if err := s.wait(ctx, seconds); err != nil {
		return nil, err
	}
	return capcheck.Check(s.info, s.Recent(min(seconds, historySeconds))), nil
}

// wait lets so many seconds of signal arrive, counted from the end of any gap.
func (s *Station) wait(ctx context.Context, seconds float64) error {
	start, length := s.moment().received, samplesIn(seconds, s.info.Rate)
	for {
		m := s.moment()
		from := min(max(start, m.spoiled), start+3*length) // a link that keeps dropping out must not keep us here for ever
		if m.received >= from+length {
			return nil
		}
		if err := s.advance(ctx); err != nil {
			return err
		}
	}
}

// await lets the cues run to their end, unless starting them failed.
func (v *Visit) await(ctx context.Context, err error) error {
	for err == nil {
		v.mu.Lock()
		cue, fault := v.cue(), v.fault
		v.mu.Unlock()
		switch {
		case fault != nil || cue.Phase == Done || cue.Phase == Idle:
			return fault
		case cue.Repeated > cue.Total+mostRepeats:
			return fmt.Errorf("gaps in the signal spoiled %d trials; move the amplifier nearer, and check its battery", cue.Repeated)
		}
		err = v.station.advance(ctx)
	}
	return err
}

func (v *Visit) playUnattended(ctx context.Context, name protocol.Game, newGame func(Brain, Launch, Scorekeeper) Stepper) error {
	brain, launch, stop, err := v.Listen(name)
	if err != nil {
		return err
	}
	defer stop()
	s, game := v.station, newGame(brain, launch, v)
	for last := s.now(); ; {
		if err := s.advance(ctx); err != nil {
			return err
		}
		now := s.now()
		if game.Step(float64(now-last) / s.info.Rate) {
			return nil
		}
		last = now
	}
}
