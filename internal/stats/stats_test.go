package stats

import (
	"slices"
	"testing"
)

func TestMedian(t *testing.T) {
	values := []float64{9, 1, 4, 2}
	for count, want := range []float64{0, 9, 5, 4, 3} {
		if got := Median(values[:count]); got != want {
			t.Errorf("the median of %v is %g, want %g", values[:count], got, want)
		}
	}
	if !slices.Equal(values, []float64{9, 1, 4, 2}) {
		t.Errorf("the values were reordered: %v", values)
	}
}

// The values are those of numpy.quantile([9, 1, 4, 2], share, method="lower").
func TestQuantile(t *testing.T) {
	for share, want := range map[float64]float64{0: 1, 0.25: 1, 0.5: 2, 0.75: 4, 1: 9} {
		if got := Quantile([]float64{9, 1, 4, 2}, share); got != want {
			t.Errorf("the quantile at %g is %g, want %g", share, got, want)
		}
	}
}
