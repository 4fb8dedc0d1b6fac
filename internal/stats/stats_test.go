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
