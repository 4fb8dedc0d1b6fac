package robot

import (
	"context"
	"fmt"
	"sync"

	"headstart/model/onset"
)

// study does the robot's slow work in the background, one job after another.
type study struct {
	setup   onset.Setup
	problem error // with the signal itself
	ctx     context.Context
	stop    context.CancelFunc
	idle    chan struct{} // closed when the latest job is done

	detectors map[int]*onset.Detector // by the number of rounds learned from; only jobs touch it

	mu    sync.Mutex
	state studyState
}

type studyState struct {
	policy   policy
	result   Result
	progress float64
}

func newStudy(setup onset.Setup, problem error) *study {
	s := &study{setup: setup, problem: problem, idle: make(chan struct{}), detectors: map[int]*onset.Detector{}}
	s.ctx, s.stop = context.WithCancel(context.Background())
	s.state.result = Result{Detector: string(setup.Method), P: 1}
	close(s.idle)
	return s
}

func (s *study) snapshot() studyState {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.state
}

func (s *study) update(change func(*studyState)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(&s.state)
}

func (s *study) busy() bool {
	select {
	case <-s.idle:
		return false
	default:
		return true
	}
}

func (s *study) run(job func()) {
	previous, done := s.idle, make(chan struct{})
	s.idle = done
	s.update(func(state *studyState) { state.progress = 0 })
	go func() {
		defer close(done)
		defer func() {
			// No caller could catch a panic here, and the game can go on with the timer.
			cause := recover()
			s.update(func(state *studyState) {
				if state.progress = 1; cause != nil {
					state.result.Problem = fmt.Sprintf("internal error: %v; please report it", cause)
				}
			})
		}()
		<-previous
		job()
	}()
}

func (s *study) learn(h history) {
	s.run(func() {
		readers := s.readers(h)
		if latest, err := s.reader(h, len(h.rounds)); err == nil {
			chosen := policy{reader: latest, threshold: chooseThreshold(h.timer, h.shifted(h.traces(readers), h.fairPresses()))}
			s.update(func(state *studyState) { state.policy = chosen })
		}
	})
}

func (s *study) conclude(h history, waves *Waves) {
	s.run(func() {
		readers := s.readers(h)
		result, played := Result{Detector: string(s.setup.Method), Waves: waves}, s.snapshot().policy
		if played.reader == nil {
			played.threshold = usualThreshold
			if _, err := s.reader(h, len(h.rounds)); err != nil {
				result.Problem = err.Error()
			}
		}
		h.judge(&result, readers, played)
		s.update(func(state *studyState) { state.result = result })
	})
}

// readers gives each round a detector that learned from earlier presses only, or nil. It is the
// one that watched the round live, if any did. How the round itself ended must play no part.
func (s *study) readers(h history) []*reader {
	readers := make([]*reader, len(h.rounds))
	for i, r := range h.rounds {
		switch {
		case r.reader != nil:
			readers[i] = r.reader
		case i == 0:
		case h.rounds[i-1].pressed:
			readers[i], _ = s.reader(h, i) // the rounds so far may hold too little
		default:
			readers[i] = readers[i-1]
		}
		s.update(func(state *studyState) { state.progress = float64(i+1) / float64(len(readers)+1) })
	}
	return readers
}

func (s *study) reader(h history, rounds int) (*reader, error) {
	if s.problem != nil {
		return nil, s.problem
	}
	if s.detectors[rounds] == nil {
		detector, err := onset.NewData(s.setup, h.takes(rounds, s.setup)).Fit(s.ctx, func() {})
		if err != nil {
			return nil, err
		}
		s.detectors[rounds] = detector
	}
	r := &reader{detector: s.detectors[rounds]}
	r.centre, r.spread = h.restingScores(r.detector)
	return r, nil
}
