package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"

	"headstart/drivers/caps"
	"headstart/drivers/recording"
	"headstart/experiment/offline"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/model"
)

// calibrationJob is all that a fit needs, cut loose from the running visit.
type calibrationJob struct {
	protocol   protocol.Protocol
	recordings []model.Recording
}

// calibrationJob needs the station's mu.
func (v *Visit) calibrationJob() calibrationJob {
	layout := offline.LayoutOf(v.station.info, v.record.LeftOut)
	job := calibrationJob{protocol: v.protocol}
	for _, run := range v.training.earlier {
		if sameInputs(run.Layout(), layout) {
			job.recordings = append(job.recordings, refitted{run, layout})
		}
	}
	if len(v.training.tape.events) > 0 {
		job.recordings = append(job.recordings, v.training.tape.snapshot(layout))
	}
	return job
}

// refitted is an earlier run, with the electrodes left out that are bad now.
type refitted struct {
	model.Recording
	layout model.Layout
}

func (r refitted) Layout() model.Layout { return r.layout }

func sameInputs(a, b model.Layout) bool {
	return slices.EqualFunc(a.Channels, b.Channels, func(x, y model.Channel) bool { return x.Name == y.Name })
}

// earlierRuns opens those of a visit's recordings that hold trials.
func earlierRuns(paths []string) []model.Recording {
	var runs []model.Recording
	for _, path := range paths {
		run, _, err := offline.Open(path, recording.Options{})
		if err != nil {
			slog.Warn("an earlier run is left out", "problem", err)
			continue
		}
		if probe := (training{tape: &tape{}, earlier: []model.Recording{run}}); probe.trials() > 0 {
			runs = append(runs, run)
		}
	}
	return runs
}

func (j calibrationJob) inputs() ([]model.Recording, model.Options, error) {
	c := j.protocol.Calibrate
	opts := model.Options{
		Decoder: c.Decoder, Classes: j.protocol.Classes(), Window: model.Window{From: c.Window[0], To: c.Window[1]},
		Band: c.Band, Filter: c.Filter, Notch: c.Notch, RegressEOG: c.RegressEOG,
		Discriminant: c.Discriminant, Gamma: c.Gamma, Prior: c.Prior,
	}
	if len(j.recordings) == 0 {
		return nil, opts, errors.New("there are no trials to calibrate on; train first")
	}
	var err error
	if opts.Channels, err = usableChannels(c.Channels, j.recordings[0].Layout()); err != nil {
		return nil, opts, err
	}
	if c.Start != "" {
		if opts.Start, err = model.Load(c.Start); err != nil {
			return nil, opts, err
		}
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
	err = guarded(func() error {
		recordings, opts, err := j.inputs()
		if err != nil {
			return err
		}
		opts.Progress = progress
		m, err = model.Calibrate(ctx, recordings, opts)
		return err
	})
	return m, err
}

// spectra are for looking at: a visit can do without them.
func (j calibrationJob) spectra() *model.Spectra {
	var spectra model.Spectra
	err := guarded(func() error {
		recordings, opts, err := j.inputs()
		if err == nil {
			opts.Channels = nil
			spectra, err = model.ClassSpectra(recordings, opts)
		}
		return err
	})
	if err != nil {
		slog.Warn("no class spectra", "problem", err)
		return nil
	}
	return &spectra
}

// Calibrate fits the decoder on the visit's trials, and waits for it. Under a protocol without
// training it takes the pooled model as it is. progress may be nil.
func (v *Visit) Calibrate(ctx context.Context, progress func(done, total int)) error {
	var job calibrationJob
	v.locked(func() {
		v.enter(store.Calibrate)
		job = v.calibrationJob()
	})
	if !job.protocol.Trains() {
		return v.UseModel(cmp.Or(job.protocol.Calibrate.Start, "builtin:"+string(job.protocol.Task)))
	}
	m, err := job.fit(ctx, progress)
	if err != nil {
		return err
	}
	quality, spectra := m.Quality(), job.spectra()
	v.locked(func() {
		if curve := v.record.Curve; len(curve) == 0 || curve[len(curve)-1].Trials < quality.Trials {
			v.record.Curve = append(slices.Clip(curve), quality)
		}
		v.install(m, &quality, spectra)
	})
	return nil
}

// UseModel takes a pooled model, or the one from an earlier visit, in place of a calibration.
func (v *Visit) UseModel(pathOrBuiltin string) error {
	m, err := model.Load(pathOrBuiltin)
	if err != nil {
		return err
	}
	v.locked(func() {
		if _, err = m.NewStream(offline.LayoutOf(v.station.info, v.record.LeftOut)); err == nil {
			v.install(m, nil, nil)
		}
	})
	return err
}

func (v *Visit) install(m *model.Model, quality *model.Quality, spectra *model.Spectra) {
	v.model, v.spectra, v.training.fresh = m, spectra, false
	r := &v.record
	// A test score belongs to the model that earned it.
	r.Decoder, r.Classes, r.Calibration, r.Test, r.Kappa = m.Decoder(), m.Classes(), quality, nil, nil
	if id := r.ID; r.Consent.Stored {
		v.saver.send(func() error { return m.Save(v.store.ModelPath(id)) })
		if spectra != nil {
			v.saver.send(func() error { return v.store.SaveSpectra(id, *spectra) })
		}
	}
	v.saveRecord()
}

// Recalibrate fits a stored visit again, under any protocol's [calibrate] table. It stores nothing.
func Recalibrate(ctx context.Context, st *store.Store, id store.ID, p protocol.Protocol) (*model.Model, error) {
	runs := earlierRuns(st.Recordings(id))
	if len(runs) == 0 {
		return nil, fmt.Errorf("%s has no stored training trials to calibrate on", id)
	}
	return calibrationJob{p, runs}.fit(ctx, nil)
}
