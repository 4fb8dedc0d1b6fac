package games

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/games/internal/bucket"
	"headstart/games/internal/bucketview"
	"headstart/games/internal/input"
	"headstart/games/internal/puppet"
	"headstart/games/internal/stage"
)

var update = flag.Bool("update", false, "rewrite what the recorded games should give, after a change of the rules")

// recordedFrame is one frame of a real window: how long it took, and the keys and clicks in it.
type recordedFrame struct {
	Milliseconds int `json:"ms"`
	input.State
}

// The input files were recorded from a window with software rendering, driven by xdotool, so
// their frames are as uneven as they get. The text files are those games' marks and results.
func TestRecordedInputGivesTheSameGame(t *testing.T) {
	games := map[string]func(*puppet.Brain, *json.Encoder) stage.Scene{
		"pong": func(brain *puppet.Brain, results *json.Encoder) stage.Scene {
			settings := protocol.DefaultPong()
			settings.TimeLimit = 60
			return Pong(brain, settings, Options{Seed: 5, OnPong: func(r store.PongResult) { _ = results.Encode(r) }}).scene()
		},
		"bucket": func(brain *puppet.Brain, results *json.Encoder) stage.Scene {
			brain.Source = drivers.Live
			settings := protocol.Bucket{Practice: 1, Training: 3, Validation: 1, Test: 3, Questions: true}
			game := bucket.New(brain, &puppet.Robot{After: []float64{6, 1.5, 3}}, settings, 5, func(r store.BucketResult) {
				r.Robot = nil
				_ = results.Encode(r)
			})
			return bucketview.New(game, assets.English, "", store.Scoreboard{})
		},
	}
	for name, start := range games {
		t.Run(name, func(t *testing.T) {
			var story strings.Builder
			brain := puppet.New()
			brain.Marked = func(label string, sample int64) { fmt.Fprintln(&story, sample, label) }
			replay(t, "testdata/"+name+".jsonl", brain, start(brain, json.NewEncoder(&story)))

			path := "testdata/" + name + ".txt"
			if *update {
				if err := os.WriteFile(path, []byte(story.String()), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			want, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(string(want), story.String()); diff != "" {
				t.Errorf("the rules changed (-recorded +now):\n%s", diff)
			}
		})
	}
}

func replay(t *testing.T, path string, brain *puppet.Brain, scene stage.Scene) {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	for frames := json.NewDecoder(file); frames.More(); {
		var frame recordedFrame
		if err := frames.Decode(&frame); err != nil {
			t.Fatal(err)
		}
		seconds := float64(frame.Milliseconds) / 1000
		brain.Advance(seconds)
		scene.Update(seconds, frame.State)
	}
}
