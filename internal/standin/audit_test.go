package standin

import (
	"testing"
	"time"

	"headstart/drivers"
)

// The tests of the drivers rest on the audit, so it must be able to fail.
func TestAudit(t *testing.T) {
	a := &Amplifier{shape: Eight(), started: time.Now().Add(-time.Second)}
	gap := []drivers.Event{{Sample: 1, Duration: 1, Label: drivers.GapLabel}}
	for name, c := range map[string]struct {
		indices []int64
		events  []drivers.Event
		sound   bool
	}{
		"whole":           {[]int64{3, 4, 5}, nil, true},
		"a marked loss":   {[]int64{3, 3, 9}, gap, true},
		"a silent loss":   {[]int64{3, 4, 9}, nil, false},
		"a repeat":        {[]int64{3, 3, 3}, gap, false},
		"a made-up value": {[]int64{3, 4, 1e9}, gap, false},
	} {
		samples := make([][]float64, len(c.indices))
		for i, index := range c.indices {
			for channel := range 8 {
				samples[i] = append(samples[i], EEG(index, channel))
			}
		}
		if _, err := a.Audit(samples, 8, c.events); (err == nil) != c.sound {
			t.Errorf("%s: %v", name, err)
		}
	}
}
