package model

import (
	"math"
	"slices"
	"strings"
	"testing"

	"headstart/model/internal/cued"
	"headstart/model/internal/fixture"
)

func TestBuiltinsWorkAtAnyRateWithFewElectrodes(t *testing.T) {
	for _, layout := range []Layout{
		tenChannels, testLayout(125, "Fp1 Fp2 C3 C4 P3 P4"), testLayout(250, "C3 Cz C4"), testLayout(2048, "F3 C3 Cz C4 P4"),
	} {
		rec := person(layout, 1, 24, 0.7)
		for task, classes := range map[string][]Class{"move": moveClasses, "side": sideClasses} {
			if accuracy := accuracyOf(t, builtin(t, task), rec, classes); accuracy < 0.8 {
				t.Errorf("builtin:%s scores %.2f on %v at %g Hz", task, accuracy, layout.Channels, layout.Rate)
			}
		}
	}
}

func TestGainAndReferenceDoNotMatter(t *testing.T) {
	rec, m := person(tenChannels, 1, 8, 0.6), builtin(t, "move")
	probabilities := func(r *madeUp) (p []float64) {
		for _, d := range decisionsOf(t, m, r) {
			p = append(p, d.P[1])
		}
		return p
	}
	for _, gain := range []float64{1e-6, -24, 1000} {
		other := *rec
		other.samples = nil
		for sample := range slices.Chunk(rec.samples, 10) {
			for _, v := range sample {
				other.samples = append(other.samples, gain*(v-(sample[0]+sample[7])/2))
			}
		}
		fixture.Near(t, "p_move", probabilities(&other), probabilities(rec), 1e-6)
	}
}

func TestPoolingTransfersAndHoldsPeopleOut(t *testing.T) {
	small := testLayout(128, "C3 Cz C4 Pz")
	visitors := []Visitor{
		{"a", []Recording{person(small, 1, 16, 0.6)}},
		{"b", []Recording{person(testLayout(250, "F3 F4 C3 C4"), 2, 16, 0.6)}},
		{"unnamed", []Recording{person(testLayout(128, "A B"), 3, 8, 0.6)}},
	}
	var skipped []error
	heldOut := map[string]*Model{}
	m, err := Pool(t.Context(), visitors, PoolOptions{
		Classes: moveClasses,
		HeldOut: func(visitor string, m *Model) error { heldOut[visitor] = m; return nil },
		Skipped: func(_ string, why error) { skipped = append(skipped, why) },
	})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(m.Visitors(), []string{"a", "b"}) || len(skipped) != 1 {
		t.Errorf("pooled %v and skipped %v", m.Visitors(), skipped)
	}
	stranger := person(tenChannels, 4, 24, 0.6)
	if accuracy := accuracyOf(t, m, stranger, moveClasses); accuracy < 0.8 {
		t.Errorf("a stranger with another cap scores %.2f", accuracy)
	}
	alone, err := Pool(t.Context(), visitors[:1], PoolOptions{Classes: moveClasses})
	if err != nil {
		t.Fatal(err)
	}
	fixture.Near(t, "weights without b", heldOut["b"].fitted.Engine.(*cued.Pooled).Weights, alone.fitted.Engine.(*cued.Pooled).Weights, 2e-6)
	if !calibrated(t, stranger, Options{Start: m}).PooledStart() {
		t.Error("calibration did not start from the pool")
	}
}

func TestOwnTrialsOutweighAWrongStart(t *testing.T) {
	swapped := []Class{{"rest", moveClasses[1].Labels}, {"move", moveClasses[0].Labels}}
	m := calibrated(t, person(tenChannels, 1, 40, 0.6), Options{Classes: swapped})
	if accuracy := accuracyOf(t, m, person(tenChannels, 2, 24, 0.6), swapped); accuracy < 0.8 {
		t.Errorf("accuracy %.2f", accuracy)
	}
}

func TestBuiltinsCarryTheirCredit(t *testing.T) {
	for _, task := range []string{"move", "side"} {
		if credit := builtin(t, task).fitted.Engine.(*cued.Pooled).Credit; !strings.Contains(credit, "Schalk") || !strings.Contains(credit, "ODC-By") {
			t.Errorf("builtin:%s has the credit %q", task, credit)
		}
	}
	credit := builtin(t, "move").fitted.Engine.(*cued.Pooled).Credit
	if !strings.Contains(credit, "Mumtaz") || !strings.Contains(credit, "Peterson") {
		t.Errorf("builtin:move has the credit %q", credit)
	}
}

func TestPeopleWhoOnlyRestJoinAPool(t *testing.T) {
	movers := []Visitor{{"a", []Recording{person(tenChannels, 1, 16, 0.6)}}}
	still := person(tenChannels, 2, 16, 0)
	still.events = nil
	opts := PoolOptions{Classes: moveClasses, Idle: []Visitor{{"b", []Recording{still}}}}
	m, err := Pool(t.Context(), movers, opts)
	if err != nil || !slices.Equal(m.Visitors(), []string{"a", "b"}) {
		t.Fatalf("got %v and %v", m, err)
	}
	_, err = Pool(t.Context(), nil, opts)
	wantError(t, err, "only 0 of 1")
	opts.Classes = sideClasses
	_, err = Pool(t.Context(), movers, opts)
	wantError(t, err, "left and right")
}

func TestAPoolKnowsItsRecordingsAgain(t *testing.T) {
	rec := person(tenChannels, 1, 16, 0.6)
	first, err := Pool(t.Context(), []Visitor{{"a", []Recording{rec}}}, PoolOptions{Classes: moveClasses})
	if err != nil {
		t.Fatal(err)
	}
	second, err := Pool(t.Context(), []Visitor{{"b", []Recording{person(tenChannels, 2, 16, 0.6)}}}, PoolOptions{Classes: moveClasses, Start: first})
	if err != nil {
		t.Fatal(err)
	}
	converted := rec.change("", 0, 999, func(v, _ float64) float64 { return math.Round(10 * v) })
	if !first.HasSeen(converted) || !second.HasSeen(rec) || second.HasSeen(person(tenChannels, 3, 16, 0.6)) {
		t.Error("a pool must know its own recordings and its start's, in any format, and no others")
	}
}
