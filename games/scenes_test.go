package games

import (
	"math"
	"slices"
	"strings"
	"testing"

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/protocol"
	"headstart/experiment/robot"
	"headstart/experiment/store"
	"headstart/games/internal/bucket"
	"headstart/games/internal/bucketview"
	"headstart/games/internal/canvas"
	"headstart/games/internal/input"
	"headstart/games/internal/puppet"
	"headstart/games/internal/sound"
	"headstart/games/internal/stage"
	"headstart/model"
)

// show is a scene that plays itself through all its screens within so many seconds.
type show struct {
	name    string
	seconds float64
	start   func(*puppet.Brain, Options) stage.Scene
	says    []string // in English, among much else
}

func pongShow(settings protocol.Pong, mode protocol.PongMode, classes ...string) func(*puppet.Brain, Options) stage.Scene {
	return func(brain *puppet.Brain, o Options) stage.Scene {
		settings.Mode, settings.TimeLimit, brain.Names = mode, 45, classes
		return &starter{Scene: Pong(brain, settings, o).scene()}
	}
}

// starter reads Pong's title, and presses the button. A friend holds the up key throughout.
type starter struct {
	stage.Scene
	friend  bool
	seconds float64
}

func (s *starter) Update(seconds float64, in input.State) []sound.Note {
	s.seconds += seconds
	in.Press = s.seconds > 1 && s.seconds < 2
	if s.friend {
		in.Slide = -1
	}
	return s.Scene.Update(seconds, in)
}

func bucketShow(rules protocol.BucketRules, verdict robot.Result) func(*puppet.Brain, Options) stage.Scene {
	return func(brain *puppet.Brain, o Options) stage.Scene {
		opponent := &puppet.Robot{After: []float64{9, 0.5, 2.5}, Verdict: verdict}
		settings := protocol.Bucket{Rules: rules, Practice: 1, Training: 1, Validation: 1, Test: 2, Questions: true}
		return &browser{Scene: bucketview.New(bucket.New(brain, opponent, settings, o.Seed, nil), o.Language, o.Nickname, o.Scoreboard)}
	}
}

// browser turns a game's closing pages by the right arrow.
type browser struct {
	stage.Scene
	onPage float64
}

func (b *browser) Update(seconds float64, in input.State) []sound.Note {
	const readingSeconds = 3
	if b.Status().Over {
		b.onPage += seconds
	}
	if b.onPage > readingSeconds {
		b.onPage, in.Shift = 0, 1
	}
	return b.Scene.Update(seconds, in)
}

func readableBrain() robot.Result {
	waves := &robot.Waves{
		Presses: 9, ReadinessChannel: "Cz", DesyncChannel: "C3", Map: []robot.PowerChange{
			{Channel: "C3", Percent: -40}, {Channel: "EEG7", Percent: 5},
		},
	}
	for i := range 200 {
		t := float64(i)/50 - 3
		waves.Seconds = append(waves.Seconds, t)
		waves.Readiness, waves.Desync = append(waves.Readiness, -9*math.Exp(-t*t)), append(waves.Desync, 0)
	}
	return robot.Result{ReadsBrain: true, P: 0.01, Presses: 9, Robot: robot.Timing{OnTime: 1}, Timer: robot.Timing{Early: 1}, Waves: waves}
}

var shows = []show{
	{"pong", 100, pongShow(protocol.DefaultPongMatch(), protocol.PongContinuous, "rest", "move"), []string{
		"Ready? Press Space", "Practice ball: this one doesn't count", "3", "SQUEEZE NOW!", "Blink ignored: eyes don't steer", "GOAL!",
		"Space: play again     Enter: go on",
	}},
	{"friend", 100, func(brain *puppet.Brain, o Options) stage.Scene {
		settings := protocol.DefaultPongMatch()
		settings.TimeLimit = 45
		return &starter{Scene: Pong(brain, settings, o).scene(), friend: true}
	}, []string{"Thumbs", "One for the brain!", "What a match! And what a referee."}},
	{"wall", 55, pongShow(protocol.DefaultPong(), protocol.PongContinuous, "rest", "move"), []string{"Time's up", "Today's high scores"}},
	{"steered", 55, pongShow(protocol.DefaultPongMatch(), protocol.PongContinuous, "left", "right"), []string{
		"Left hand: paddle left. Right hand: paddle right",
	}},
	{"cued", 55, pongShow(protocol.DefaultPong(), protocol.PongCued, "rest", "move"), []string{"Get ready", "Read: no squeeze"}},
	{"replayed", 20, func(brain *puppet.Brain, o Options) stage.Scene {
		brain.Source = drivers.Replayed
		return &starter{Scene: Pong(brain, protocol.DefaultPongMatch(), o).scene()}
	}, []string{"A recording moves the paddle. That person never saw this ball"}},
	{"bucket", 90, bucketShow(protocol.BucketBooth, readableBrain()), []string{
		"Robot's notes", "Presses: 9", "I saw something!", "+1", "Round 4 of 4", "The robot looked here for a dip or a bump", "Details",
	}},
	{"bucket-classic", 120, bucketShow(protocol.BucketClassic, readableBrain()), []string{
		"The final!", "Did you want to act?", "How much fun was that?", "Plip.", "With time-shifted EEG", "Readiness potential (Cz)",
	}},
	{"bucket-unread", 120, bucketShow(protocol.BucketBooth, robot.Result{}), []string{
		"No press had clean EEG around it, so there is nothing to show.",
	}},
	{
		"attract", 90, func(_ *puppet.Brain, o Options) stage.Scene { return Attract(o).scene() }, []string{
			"Come and try!", "A demonstration: nobody is playing", "How does it work?", "Robots: 120",
		},
	},
}

func crowdedDay(language assets.Language) Options {
	long := strings.Repeat("W", 500)
	scores := slices.Repeat([]store.HighScore{{Nickname: long, Score: 12345}}, 10)
	return Options{Language: language, Seed: 1, Nickname: long, Scoreboard: store.Scoreboard{Pong: scores, Bucket: scores, Scientists: 88, Robots: 120}}
}

func TestEveryScreenFitsAndReadsInBothLanguages(t *testing.T) {
	const frame, width, smallest = 0.2, 1366, 19 // seconds, pixels, pixels
	for _, language := range []assets.Language{assets.English, assets.Dutch} {
		for _, show := range shows {
			brain, said := puppet.New(), map[string]bool{}
			scene := show.start(brain, crowdedDay(language))
			var c canvas.Canvas
			for i := range int(show.seconds / frame) {
				brain.Hold = ""
				if i%40 == 39 {
					brain.Hold = []model.Hold{model.Blink, model.Muscle, model.Pop, model.Gap, model.Settling}[i/40%5]
				}
				brain.Advance(frame)
				scene.Update(frame, input.State{})
				c.Begin(width, 768)
				scene.Draw(&c)
				for _, line := range c.Written() {
					if line.Left < 0 || line.Right > width || line.Size < smallest {
						t.Fatalf("%s in %s: %+v", show.name, language, line)
					}
					said[line.Text] = true
				}
			}
			for _, words := range show.says {
				if language == assets.English && !said[words] {
					t.Errorf("%s never says %q", show.name, words)
				}
			}
		}
	}
}

func TestAnswersCanBeClicked(t *testing.T) {
	brain := puppet.New()
	var answer string
	brain.Marked = func(label string, _ int64) {
		if after, ok := strings.CutPrefix(label, "bucket/intent/"); ok {
			answer = after
		}
	}
	game := bucket.New(brain, &puppet.Robot{After: []float64{1}}, protocol.Bucket{Test: 1}, 1, nil)
	scene := bucketview.New(game, assets.English, "", store.Scoreboard{})
	for game.Phase != bucket.Intent {
		brain.Advance(0.1)
		scene.Update(0.1, input.State{})
	}
	scene.Update(0.1, input.State{Press: true, Clicked: true, X: 50, Y: 240})
	if answer != "" {
		t.Errorf("a click beside the buttons answered %s", answer)
	}
	scene.Update(0.1, input.State{Press: true, Clicked: true, X: 500, Y: 240})
	if answer != "yes" {
		t.Errorf("a click on the left button answered %q", answer)
	}
}

// BenchmarkFrame is our share of a frame at 1920×1080: the rules, the animation and the
// triangles, over all of a game's screens.
func BenchmarkFrame(b *testing.B) {
	const frame = 1.0 / 60
	for _, show := range shows {
		b.Run(show.name, func(b *testing.B) {
			var (
				c     canvas.Canvas
				brain *puppet.Brain
				scene stage.Scene
			)
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				if i%int(show.seconds/frame) == 0 {
					brain = puppet.New()
					scene = show.start(brain, crowdedDay(assets.English))
				}
				brain.Advance(frame)
				scene.Update(frame, input.State{})
				c.Begin(1920, 1080)
				scene.Draw(&c)
			}
		})
	}
}
