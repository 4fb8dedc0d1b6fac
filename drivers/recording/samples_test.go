package recording

import (
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"

	"headstart/drivers"
	"headstart/internal/realdata"
)

// expected.json holds what MNE 1.3 reads from the sample files.
func TestSamplesAgreeWithMNE(t *testing.T) {
	data, err := os.ReadFile(realdata.Path(t, "formats/expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	var files map[string]struct {
		Rate         float64
		Samples      int64
		Channels     int
		FirstChannel string               `json:"first_channel"`
		FirstValues  []float64            `json:"first_values_uV"`
		Annotations  int                  `json:"annotations"`
		First        [][2]json.RawMessage `json:"first_annotations"`
	}
	if err := json.Unmarshal(data, &files); err != nil {
		t.Fatal(err)
	}
	for name, want := range files {
		t.Run(name, func(t *testing.T) {
			r := mustOpen(t, realdata.Path(t, "formats/"+name), Options{})
			info := r.Info()
			if info.Rate != want.Rate || r.Samples() != want.Samples || len(info.Channels) != want.Channels || info.Channels[0].Name != want.FirstChannel {
				t.Fatalf("got %g Hz, %d samples and channels %v; want %+v", info.Rate, r.Samples(), info.Channels, want)
			}
			values := readAll(t, r, 1000)
			for i, value := range want.FirstValues {
				if got := values[i*want.Channels]; math.Abs(got-value) > 1e-6*math.Abs(value) {
					t.Errorf("sample %d is %v, want %v", i, got, value)
				}
			}
			// MNE does not count a status channel's triggers as annotations.
			if info.Channels[want.Channels-1].Kind != drivers.Trigger && len(r.Events()) != want.Annotations {
				t.Fatalf("got %d events, want %d", len(r.Events()), want.Annotations)
			}
			for i, pair := range want.First {
				var onset float64
				var label string
				if json.Unmarshal(pair[0], &onset) != nil || json.Unmarshal(pair[1], &label) != nil {
					t.Fatalf("cannot understand %s", pair)
				}
				got := r.Events()[i]
				if math.Abs(float64(got.Sample)-onset*info.Rate) > 0.51 || got.Label != strings.TrimPrefix(label, "Stimulus/") {
					t.Errorf("event %d is %+v, want %q at %g s", i, got, label, onset)
				}
			}
		})
	}
}
