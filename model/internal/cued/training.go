package cued

import (
	"context"
	"fmt"
	"slices"

	"headstart/model/internal/modelfile"
	"headstart/model/internal/pipeline"
	"headstart/model/internal/search"
	"headstart/model/internal/signal"
	"headstart/model/internal/trials"
)

// Options are model.Options, checked and with their defaults filled in.
type Options struct {
	Header      signal.Header // all but what the recordings decide
	Labels      [][]string    // of each class's events
	Channels    []string
	RegressEOG  bool
	Start       *modelfile.Model
	FromScratch bool
	Pooling     bool // the trials go to a pool, whose header says which bands it reads
	Settings    pipeline.Settings
}

// Training is the trials of some recordings, ready for a decoder to be fitted to any of them.
type Training struct {
	trials.Set
	settings pipeline.Settings
	transfer *transfer // nil but for the default decoder
}

// Cut streams the recordings through the decoder's front end. Shifts are those of trials.Set.
func Cut(ctx context.Context, recs []signal.Recording, opts Options, shifts []float64) (*Training, error) {
	set, err := trials.NewSet(recs, opts.Header, opts.Labels, opts.Channels)
	if err != nil {
		return nil, err
	}
	t := &Training{Set: *set, settings: opts.Settings}
	t.Shifts = shifts
	if t.Decoder == Default {
		t.ExtraShifts = trainingShifts(t.Input(), opts.Pooling)
		if !opts.Pooling {
			t.transfer, err = newTransfer(&t.Header, opts)
		}
	} else if opts.Start != nil {
		err = fmt.Errorf("only %s can start from a pooled model, and %s cannot; leave out one of them", Default, t.Decoder)
	}
	if err == nil && opts.RegressEOG {
		t.Eyes, err = signal.FitEyes(ctx, &t.Header, recs, nil)
	}
	if err != nil {
		return nil, err
	}
	return t, t.cut(ctx)
}

func (t *Training) cut(ctx context.Context) error {
	decoder, err := New(t.Decoder)
	if err != nil {
		return err
	}
	err = t.Cut(ctx, decoder.Feature.FrontEnd)
	if t.transfer != nil {
		t.transfer = t.transfer.with(t.Trials)
	}
	return err
}

// fit learns from some of the trials, and from nothing else. Several may run at once.
func (t *Training) fit(ctx context.Context, train []int, progress func(done, total int)) (*Decoder, error) {
	if class := slices.Index(t.Counts(train), 0); class >= 0 {
		return nil, fmt.Errorf("no trial of the class %s is left to learn from; record more", t.Classes[class])
	}
	decoder, err := New(t.Decoder)
	if err != nil {
		return nil, err
	}
	train = t.WithoutOutliers(train)
	if t.transfer != nil {
		decoder.Classifier, err = t.transfer.fit(t.Trials, train, len(t.Classes))
		return decoder, err
	}
	ex := pipeline.Examples{Trial: train, Classes: len(t.Classes), Settings: t.settings}
	ex.Progress = progress
	for _, i := range train {
		ex.X = append(ex.X, t.Trials[i].Epoch)
		ex.Class = append(ex.Class, t.Trials[i].Class)
	}
	if err := decoder.Feature.Fit(ctx, t.Input(), ex); err != nil {
		return nil, err
	}
	extract, shape, err := decoder.Feature.Extractor(t.Input())
	if err != nil {
		return nil, err
	}
	ex.X, ex.Shape = nil, shape
	for _, i := range train {
		ex.X = append(ex.X, extract(nil, t.Trials[i].Epoch))
	}
	return decoder, decoder.Classifier.Fit(ctx, ex)
}

// Fold fits a decoder for one fold of a validation, as model.Trials.Fit describes. It also returns the trials as that fold sees them.
func (t Training) Fold(ctx context.Context, classes, train, test []int) (*Decoder, *Training, error) {
	if t.Eyes != nil {
		if err := t.cutAgain(ctx, train, test); err != nil {
			return nil, nil, err
		}
	}
	t.Trials = slices.Clone(t.Trials)
	for i := range t.Trials {
		t.Trials[i].Class = classes[i]
	}
	decoder, err := t.fit(ctx, train, func(int, int) {})
	return decoder, &t, err
}

// cutAgain uses an eye correction from the training recordings, less the test windows.
func (t *Training) cutAgain(ctx context.Context, train, test []int) (err error) {
	trains := make([]bool, len(t.Recordings))
	for _, i := range train {
		trains[t.Trials[i].Recording] = true
	}
	testCues := make([][]int64, len(t.Recordings))
	for _, trial := range search.Pick(t.Trials, test) {
		testCues[trial.Recording] = append(testCues[trial.Recording], trial.Sample)
	}
	from, to := int64(t.Window.From*t.Rate)-1, int64(t.Window.To*t.Rate)+1
	t.Eyes, err = signal.FitEyes(ctx, &t.Header, t.Recordings, func(recording int, sample int64) bool {
		cues := testCues[recording]
		next, _ := slices.BinarySearch(cues, sample-to)
		return trains[recording] && (next == len(cues) || cues[next]+from > sample)
	})
	if err != nil {
		return err
	}
	return t.cut(ctx)
}
