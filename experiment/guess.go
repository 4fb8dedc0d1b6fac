package experiment

import (
	"log/slog"

	"headstart/drivers"
	"headstart/experiment/protocol"
	"headstart/model"
)

// Guess is what the computer made of one cued trial, with a model that had not seen that trial.
type Guess struct {
	Hand  drivers.Hand // what was asked
	Read  string       // the class that was read; empty if no model suits these electrodes
	Right bool
}

// trialReader runs a model on the live signal, and gives one answer for each trial of a series.
type trialReader struct {
	brain     *feed
	stop      func() // ends the classifier
	model     *model.Model
	decisions []model.Decision // of the present trial
}

func (v *Visit) newTrialReader(m *model.Model) (*trialReader, error) {
	brain, stop, err := v.station.listen(m, v.state.LeftOut, v.cleanFrom)
	if err != nil {
		return nil, err
	}
	return &trialReader{brain: brain.(*feed), stop: stop, model: m}, nil
}

// listen gathers the decisions since the last call, and returns them.
func (r *trialReader) listen(s *series, m moment) []model.Decision {
	if !s.inTrial() {
		r.decisions = r.decisions[:0]
	}
	fresh := r.brain.take(m.now, m.stalled).Decisions
	r.decisions = append(r.decisions, fresh...)
	return fresh
}

// read gives a trial's class: the mean of the decisions from the end of the model's window
// onwards. Where all of those were held, as by a blink, earlier ones stand in.
func (r *trialReader) read(start int64) int {
	for _, from := range []float64{r.model.Window().To - kappaStep, r.model.Window().From} {
		sum, count := 0.0, 0
		for _, d := range r.decisions {
			if d.Hold == "" && d.Sample >= start+samplesIn(from, r.brain.info.Rate) {
				sum += d.P[1] - d.P[0]
				count++
			}
		}
		if count > 0 {
			return classOf(sum)
		}
	}
	return 0
}

func classOf(lean float64) int {
	if lean > 0 {
		return 1
	}
	return 0
}

// guess is safe on a nil reader.
func (r *trialReader) guess(task protocol.Task, hand drivers.Hand, start int64) Guess {
	if r == nil {
		return Guess{Hand: hand}
	}
	read := r.read(start)
	return Guess{Hand: hand, Read: r.model.Classes()[read], Right: read == task.Class(hand)}
}

// startGuessing has the robot guess with the latest fit to the visit's trials, or else with the pooled model.
func (v *Visit) startGuessing() {
	v.stopGuessing()
	p := v.state.Plan
	if p.Style != protocol.Robot || !p.Trains() {
		return
	}
	var err error
	if m := v.training.learned; m != nil && checkClasses(m, p) == nil {
		v.training.guesser, err = v.newTrialReader(m)
	}
	if v.training.guesser == nil {
		v.training.guesser, err = v.pooledReader()
	}
	if err != nil {
		slog.Info("the robot cannot guess yet", "visit", v.state.ID)
	}
}

func (v *Visit) pooledReader() (*trialReader, error) {
	m, err := model.Load(pooledModel(v.state.Plan))
	if err == nil {
		err = checkClasses(m, v.state.Plan)
	}
	if err != nil {
		return nil, err
	}
	return v.newTrialReader(m)
}

func (v *Visit) stopGuessing() {
	if guesser := v.training.guesser; guesser != nil {
		v.background.Go(guesser.stop)
	}
	v.training.guesser, v.training.guessingWith = nil, v.training.learned
}

// followGuesser takes up a newer fit between trials, and keeps up with the signal.
func (v *Visit) followGuesser() {
	if v.training.guessingWith != v.training.learned && v.series.running() && !v.series.inTrial() {
		v.startGuessing()
	}
	if v.training.guesser != nil {
		v.training.guesser.listen(v.series, v.signal)
	}
}
