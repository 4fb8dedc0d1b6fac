package embedding

import (
	"math"
	"testing"

	"headstart/model/internal/fixture"
)

func TestPCAMatchesScikitLearn(t *testing.T) {
	x, _ := fixture.Trials(0, 30, 5, 3)
	p := PCA(x)
	fixture.Near(t, "PCA(2), signs apart", []float64{math.Abs(p[0][0]), math.Abs(p[0][1]), math.Abs(p[1][0]), math.Abs(p[1][1])},
		[]float64{0.84446502, 0.24211606, 1.4457855, 1.1362111}, 1e-6)
}

func TestTSNEMatchesScikitLearn(t *testing.T) {
	x, _ := fixture.Trials(0, 30, 5, 3)
	p := affinities(x, 5)
	var start []Point
	for _, row := range x {
		start = append(start, Point(row))
	}
	g := gradient(p, start, 1)
	fixture.Near(t, "_kl_divergence's gradient", append(g[0][:], g[1][:]...), []float64{-0.022510324, -0.0076761957, -0.0072133948, -0.0057944486}, 1e-6)

	points, err := TSNE(t.Context(), x, 5)
	if err != nil {
		t.Fatal(err)
	}
	var divergence, total float64
	for i, a := range points {
		for j, b := range points {
			if q := 1 / (1 + (a[0]-b[0])*(a[0]-b[0]) + (a[1]-b[1])*(a[1]-b[1])); i != j {
				divergence += p[i][j] * math.Log(max(p[i][j], 1e-300)/q)
				total += q
			}
		}
	}
	// TSNE(perplexity=5, method="exact") ends at 0.317; local minima differ.
	divergence += math.Log(total)
	if !(divergence < 0.4) {
		t.Errorf("the divergence ends at %.3f", divergence)
	}
}
