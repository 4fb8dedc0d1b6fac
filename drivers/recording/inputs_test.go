package recording

import (
	"encoding/json"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"headstart/drivers"
)

// rightReading is the want.json of a folder in testdata/inputs, whose README explains the keys.
type rightReading struct {
	File            string
	Args            []string
	Rate, Tolerance float64
	Samples         int64
	EEG             map[string][]float64
	Events          *[]struct {
		Onset float64
		Label string
	}
	AnyNames    bool     `json:"any_names"`
	AnyLabels   bool     `json:"any_labels"`
	OtherEvents bool     `json:"other_events"`
	OrSays      []string `json:"or_says"`
}

func TestFilesAsPeopleBringThem(t *testing.T) {
	paths, _ := filepath.Glob("testdata/inputs/*/want.json")
	if len(paths) == 0 {
		t.Fatal("the files are missing")
	}
	for _, path := range paths {
		t.Run(filepath.Base(filepath.Dir(path)), func(t *testing.T) {
			var want rightReading
			data, _ := os.ReadFile(path)
			if err := json.Unmarshal(data, &want); err != nil {
				t.Fatal(err)
			}
			r, err := Open(filepath.Join(filepath.Dir(path), want.File), want.options())
			if err != nil {
				if !slices.ContainsFunc(want.OrSays, func(word string) bool { return strings.Contains(err.Error(), word) }) {
					t.Fatal(err)
				}
				return
			}
			defer r.Close()
			if math.Abs(r.Info().Rate/want.Rate-1) > 0.002 || r.Samples() != want.Samples {
				t.Errorf("got %d samples at %g Hz", r.Samples(), r.Info().Rate)
			}
			want.checkEEG(t, r)
			if want.Events != nil && !slices.ContainsFunc(want.OrSays, func(word string) bool { return warns(r, word) }) {
				want.checkEvents(t, r)
			}
		})
	}
}

func (w rightReading) options() (opts Options) {
	for pair := range slices.Chunk(w.Args, 2) {
		if pair[0] == "--unit" {
			opts.Unit = pair[1]
		} else {
			opts.Rate, _ = strconv.ParseFloat(pair[1], 64)
		}
	}
	return opts
}

func (w rightReading) checkEEG(t *testing.T, r *Reader) {
	values, channels, unmatched := checkContract(t, r), r.Info().Channels, maps.Clone(w.EEG)
	for c, channel := range channels {
		if channel.Kind != drivers.EEG {
			continue
		}
		starts := []float64{values[c], values[c+len(channels)], values[c+2*len(channels)]}
		before := len(unmatched)
		maps.DeleteFunc(unmatched, func(name string, want []float64) bool {
			near := slices.EqualFunc(starts, want, func(a, b float64) bool { return math.Abs(a-b) <= w.Tolerance })
			return near && (w.AnyNames || strings.Contains(channel.Name, name))
		})
		if len(unmatched) == before {
			t.Errorf("%s, which starts %v, is taken for EEG", channel.Name, starts)
		}
	}
	if len(unmatched) > 0 {
		t.Errorf("the EEG lacks %v", unmatched)
	}
}

func (w rightReading) checkEvents(t *testing.T, r *Reader) {
	got, wanted := map[string]bool{}, map[string]bool{}
	for _, want := range *w.Events {
		at := slices.IndexFunc(r.Events(), func(e drivers.Event) bool {
			return math.Abs(float64(e.Sample)-want.Onset*w.Rate) <= 1 && (w.AnyLabels || e.Label == want.Label)
		})
		if at < 0 {
			t.Fatalf("%v lacks %v", r.Events(), want)
		}
		got[r.Events()[at].Label], wanted[want.Label] = true, true
	}
	if len(got) != len(wanted) || len(r.Events()) != len(*w.Events) && !w.OtherEvents {
		t.Errorf("got %v, want %v", r.Events(), *w.Events)
	}
}
