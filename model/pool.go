package model

import (
	"context"
	"slices"

	"headstart/model/internal/cued"
	"headstart/model/internal/modelfile"
	"headstart/model/internal/pool"
	"headstart/model/internal/signal"
)

// Visitor is one person's recordings, which may differ in cap and rate.
type Visitor struct {
	Name       string
	Recordings []Recording
}

// PoolOptions say what to pool.
type PoolOptions struct {
	// Classes are rest and another, or left and right, in that order.
	Classes []Class
	Window  Window // zero is 0.5 to 2.5 s
	// Start is the pooled model to improve on; nil starts from nothing.
	Start *Model
	// Idle are people who only rest in their recordings. They teach a switch what not to fire on.
	Idle []Visitor
	// Credit is stored with the model, for data that asks for one.
	Credit string
	// HeldOut, if set, is given for each visitor the model pooled from all the others.
	HeldOut func(visitor string, m *Model) error
	// Skipped, if set, hears of each recording that could not be used.
	Skipped  func(recording string, why error)
	Progress func(done, total int)
}

// Pool fits the default decoder to many people, so that others can play without training, or
// calibrate from it. The model works with any cap that has electrodes near the hand areas.
func Pool(ctx context.Context, visitors []Visitor, opts PoolOptions) (*Model, error) {
	task, err := Options{Classes: opts.Classes, Window: opts.Window, Start: opts.Start}.internal()
	if err != nil {
		return nil, err
	}
	checked := pool.Options{Task: task, Credit: opts.Credit, Skipped: opts.Skipped, Progress: opts.Progress}
	if opts.HeldOut != nil {
		checked.HeldOut = func(visitor string, m modelfile.Model) error { return opts.HeldOut(visitor, newModel(m, Quality{})) }
	}
	var people []pool.Visitor
	for i, visitor := range slices.Concat(visitors, opts.Idle) {
		people = append(people, pool.Visitor{Name: visitor.Name, Recordings: internalRecordings(visitor.Recordings), Idle: i >= len(visitors)})
	}
	fitted, err := pool.Fit(ctx, people, checked)
	if err != nil {
		return nil, err
	}
	return newModel(*fitted, Quality{}), nil
}

// Visitors names the people that a pooled model was fitted to. It is nil for any other model.
func (m *Model) Visitors() []string {
	if pooled, ok := m.fitted.Engine.(*cued.Pooled); ok {
		return slices.Clone(pooled.Visitors)
	}
	return nil
}

// HasSeen reports whether a pooled model was fitted to this recording, under whatever name or format.
// It then scores better on it than it would on a stranger.
func (m *Model) HasSeen(rec Recording) bool {
	pooled, ok := m.fitted.Engine.(*cued.Pooled)
	if !ok || len(pooled.Seen) == 0 {
		return false
	}
	fingerprint := signal.Fingerprint(internalRecordings([]Recording{rec})[0])
	return slices.ContainsFunc(pooled.Seen, func(seen string) bool { return signal.SameRecording(seen, fingerprint) })
}
