package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"

	"headstart/drivers/caps"
	"headstart/drivers/recording"
	"headstart/experiment/internal/state"
	"headstart/experiment/internal/worker"
	"headstart/experiment/offline"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/model"
)

// calibrationJob is all that a fit needs, cut loose from the running visit.
type calibrationJob struct {
	state      state.State
	recordings []model.Recording
}

func (v *Visit) calibrationJob() calibrationJob {
	layout := offline.LayoutOf(v.station.info, v.state.LeftOut)
	job := calibrationJob{state: v.state}
	for _, run := range v.training.earlier {
		if sameInputs(run.Layout(), layout) {
			job.recordings = append(job.recordings, earlierRun{run, layout})
		}
	}
	if len(v.training.tape.events) > 0 {
		job.recordings = append(job.recordings, v.training.tape.snapshot(layout))
	}
	return job
}

// earlierRun presents a stored run as the tape would: without test trials, and without the electrodes that are bad now.
type earlierRun struct {
	model.Recording
	layout model.Layout
}

func (r earlierRun) Layout() model.Layout { return r.layout }

func (r earlierRun) Events() []model.Event {
	return slices.DeleteFunc(slices.Clone(r.Recording.Events()), func(e model.Event) bool { return strings.HasPrefix(e.Label, testPrefix) })
}

func sameInputs(a, b model.Layout) bool {
	return slices.EqualFunc(a.Channels, b.Channels, func(x, y model.Channel) bool { return x.Name == y.Name })
}

// trainingRuns opens those of a visit's recordings that hold training trials.
func trainingRuns(st *store.Store, id store.ID) []model.Recording {
	var runs []model.Recording
	for _, path := range st.Recordings(id) {
		run, _, err := offline.Open(path, recording.Options{})
		if err != nil {
			slog.Warn("an earlier run is left out", "problem", err)
		} else if slices.ContainsFunc(run.Events(), isTraining) {
			runs = append(runs, run)
		}
	}
	return runs
}

func (j calibrationJob) inputs() ([]model.Recording, model.Options, error) {
	c := j.state.Plan.Calibrate
	opts := model.Options{
		Decoder: c.Decoder, Classes: j.state.Plan.Classes(), Window: model.Window{From: c.Window[0], To: c.Window[1]},
		Band: c.Band, Filter: c.Filter, Notch: c.Notch, RegressEOG: c.RegressEOG,
		Discriminant: c.Discriminant, Gamma: c.Gamma, Prior: c.Prior,
	}
	if len(j.recordings) == 0 {
		return nil, opts, errors.New("there are no trials to calibrate on; train first")
	}
	var err error
	opts.Channels, err = usableChannels(c.Channels, j.recordings[0].Layout())
	if err == nil && c.Start != "" {
		opts.Start, err = model.Load(c.Start)
	}
	if err != nil {
		return nil, opts, err
	}
	var recordings []model.Recording
	for _, path := range c.Recordings {
		extra, _, err := offline.Open(path, recording.Options{})
		if err != nil {
			return nil, opts, err
		}
		recordings = append(recordings, extra)
	}
	return append(recordings, j.recordings...), opts, nil
}

// usableChannels drops the bad electrodes from a protocol's choice. Where the inputs have no
// electrode names at all, there is nothing to choose by, and all are used.
func usableChannels(wanted []string, layout model.Layout) ([]string, error) {
	placed := slices.ContainsFunc(layout.Channels, func(c model.Channel) bool {
		_, ok := caps.Locate(c.Name)
		return ok
	})
	var usable []string
	for _, name := range wanted {
		name = caps.Canonical(name)
		at := slices.IndexFunc(layout.Channels, func(c model.Channel) bool { return c.Name == name })
		switch {
		case at < 0 && !placed:
			return nil, nil
		case at < 0 || layout.Channels[at].Role == model.EEG:
			usable = append(usable, name) // calibration names what is missing
		}
	}
	if len(wanted) > 0 && len(usable) == 0 {
		return nil, fmt.Errorf("the protocol's electrodes %v are all left out; go back and refit them", wanted)
	}
	return usable, nil
}

func (j calibrationJob) fit(ctx context.Context, progress func(done, total int)) (m *model.Model, err error) {
	recordings, opts, err := j.inputs()
	if err != nil {
		return nil, err
	}
	opts.Progress = progress
	fault := worker.Guard(func() { m, err = model.Calibrate(ctx, recordings, opts) })
	return m, cmp.Or(fault, err)
}

// spectra are for looking at: a visit can do without them.
func (j calibrationJob) spectra() *model.Spectra {
	var spectra model.Spectra
	recordings, opts, err := j.inputs()
	opts.Channels = nil
	if err == nil {
		fault := worker.Guard(func() { spectra, err = model.ClassSpectra(recordings, opts) })
		err = cmp.Or(fault, err)
	}
	if err != nil {
		slog.Warn("no class spectra", "problem", err)
		return nil
	}
	return &spectra
}

// ErrFewTrials refuses a calibration that has too little to learn from.
var ErrFewTrials = state.ErrFewTrials

// Calibrate fits the decoder on the visit's trials, and waits for it. Under a protocol without
// training it takes the pooled model as it is. With too few trials it leaves any cues running,
// and returns ErrFewTrials. progress may be nil.
func (v *Visit) Calibrate(ctx context.Context, progress func(done, total int)) error {
	var job calibrationJob
	err := v.try(func() error {
		if err := v.state.CheckTrials(); err != nil {
			return err
		}
		job = v.calibrationJob()
		return v.enter(store.Calibrate)
	})
	if err != nil {
		return err
	}
	if p := job.state.Plan; !p.Trains() {
		return v.UseModel(pooledModel(p))
	}
	m, err := job.fit(ctx, progress)
	if err != nil {
		return err
	}
	spectra := job.spectra()
	return v.try(func() error {
		if err := v.state.Calibrate(&job.state, m, spectra); err != nil {
			return err
		}
		v.training.learned = m
		return nil
	})
}

// UsePooled gives a visit without a model the protocol's pooled one, so that Pong can be played without training.
func (v *Visit) UsePooled() error {
	snap := v.Snapshot()
	if snap.HasModel {
		return nil
	}
	return v.UseModel(pooledModel(snap.Protocol))
}

func pooledModel(p protocol.Protocol) string {
	return cmp.Or(p.Calibrate.Start, "builtin:"+string(p.Task))
}

// UseModel takes a pooled model, or the one from an earlier visit, in place of a calibration.
func (v *Visit) UseModel(pathOrBuiltin string) error {
	m, err := model.Load(pathOrBuiltin)
	if err != nil {
		return err
	}
	return v.try(func() error {
		_, err := m.NewStream(offline.LayoutOf(v.station.info, v.state.LeftOut))
		if err == nil {
			v.state.UseModel(m)
		}
		return err
	})
}

// Recalibrate fits a stored visit again, under any protocol's [calibrate] table. It stores nothing.
func Recalibrate(ctx context.Context, st *store.Store, id store.ID, p protocol.Protocol) (*model.Model, error) {
	runs := trainingRuns(st, id)
	if len(runs) == 0 {
		return nil, fmt.Errorf("%s has no stored training trials to calibrate on", id)
	}
	return calibrationJob{state.State{Plan: p}, runs}.fit(ctx, nil)
}
