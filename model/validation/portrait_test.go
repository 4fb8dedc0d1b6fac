package validation

import (
	"math"
	"slices"
	"testing"
)

func TestPortraitShowsWhereAndWhenTheSignalIs(t *testing.T) {
	p, err := Portray(t.Context(), people(2, 8), cuedPlan("ar-svm"))
	if err != nil || len(p.Notes) > 0 {
		t.Fatal(err, p.Notes)
	}
	g := p.Spectrograms
	leftAtC3 := g.Change[0][0][slices.Index(g.Hz, 12)]
	if during, before := leftAtC3[slices.Index(g.Seconds, 0.5)], leftAtC3[slices.Index(g.Seconds, -0.5)]; during < before+6 {
		t.Errorf("12 Hz at C3 goes from %.1f to %.1f dB", before, during)
	}
	if first := p.Patterns[0]; first.Strongest[0] != 1 || first.Weakest[2] != 1 {
		t.Errorf("the patterns do not peak at C3 and C4: %+v", first)
	}
	if c := p.Correlation; c.Features != 18 || math.Abs(c.Matrix[3][3]-1) > 1e-9 {
		t.Errorf("%d features, whose own correlation is %v", c.Features, c.Matrix[3][3])
	}
	for _, point := range p.HeldOut {
		if (point.X > 0) != (point.Class == 1) {
			t.Errorf("%+v lies on the wrong side", point)
		}
	}
	if len(p.HeldOut)+len(p.Learned) != 64 || len(p.PCA) != 64 || p.TSNE[63].Subject != "S1" {
		t.Errorf("the maps hold %d+%d, %d and %d trials, want 64", len(p.Learned), len(p.HeldOut), len(p.PCA), len(p.TSNE))
	}
}
