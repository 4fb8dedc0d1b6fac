package robot

import (
	"cmp"
	"context"
	"fmt"
	"maps"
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

	fitted map[int]reader // by the number of rounds learned from; only jobs touch it

	mu    sync.Mutex
	state studyState
}

type studyState struct {
	policy   policy
	result   Result
	progress float64
}

func newStudy(setup onset.Setup, problem error) *study {
	s := &study{setup: setup, problem: problem, idle: make(chan struct{}), fitted: map[int]reader{}}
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
				state.progress = 1
				if cause != nil {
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
		s.forgetUsualReaders(h)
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

// forgetUsualReaders has them fitted again, since by now far more rest is known.
func (s *study) forgetUsualReaders(h history) {
	maps.DeleteFunc(s.fitted, func(_ int, r reader) bool { return r.usual })
	for i, r := range h.rounds {
		if r.reader != nil && r.reader.usual {
			h.rounds[i].reader = nil
		}
	}
}

// readers gives each round a detector that learned from earlier presses only, or nil. It is the
// one that watched the round live, if any did. How the round itself ended must play no part.
func (s *study) readers(h history) []*reader {
	readers := make([]*reader, len(h.rounds))
	for i, r := range h.rounds {
		switch {
		case r.reader != nil:
			readers[i] = r.reader
		case i == 0 || h.rounds[i-1].pressed:
			readers[i], _ = s.reader(h, i) // the rounds so far may hold too little
		default:
			readers[i] = readers[i-1]
		}
		s.update(func(state *studyState) { state.progress = float64(i+1) / float64(len(readers)+1) })
	}
	return readers
}

func (s *study) reader(h history, rounds int) (*reader, error) {
	if err := cmp.Or(s.problem, s.ctx.Err()); err != nil {
		return nil, err
	}
	r, known := s.fitted[rounds]
	if !known {
		var err error
		if r, err = s.fit(onset.NewData(s.setup, h.takes(rounds, s.setup))); err != nil {
			return nil, err
		}
		s.fitted[rounds] = r
	}
	r.centre, r.spread = h.restingScores(r.detector)
	return &r, nil
}

// ownPatternPresses is the number from which the default detector learns the player's own pattern.
const ownPatternPresses = 30

func (s *study) fit(data *onset.Data) (reader, error) {
	if data.Movements() < ownPatternPresses {
		// It fails for the other detectors, and on a cap without known positions.
		if detector, err := data.FitUsual(); err == nil {
			return reader{detector: detector, usual: true}, nil
		}
	}
	detector, err := data.Fit(s.ctx, func() {})
	return reader{detector: detector}, err
}
