package cues

import (
	"image"
	"math"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/software"
	"fyne.io/fyne/v2/test"

	"headstart/app/internal/console/art"
	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

func during(t *testing.T, protocolName string, phase experiment.Phase, hand drivers.Hand) experiment.Snapshot {
	t.Helper()
	p, err := protocol.Load(protocolName)
	if err != nil {
		t.Fatal(err)
	}
	return experiment.Snapshot{
		Protocol: p, Record: store.Record{Step: store.Train}, Cue: experiment.Cue{Phase: phase, Hand: hand, Done: 1, Total: 32},
		Guesses: []experiment.Guess{{Hand: drivers.Left, Read: "move", Right: true}},
	}
}

func paint(s Scene) image.Image {
	view, canvas := NewView(), software.NewCanvas()
	canvas.SetContent(view.Root)
	canvas.Resize(fyne.NewSize(480, 270))
	view.Show(s)
	return canvas.Capture()
}

// change is how much the light that reaches the eye differs between two pictures, summed over their pixels.
func change(a, b image.Image) (sum float64) {
	luminance := func(picture image.Image, x, y int) float64 {
		red, green, blue, _ := picture.At(x, y).RGBA()
		linear := func(v uint32) float64 { return math.Pow(float64(v)/0xffff, 2.2) }
		return 0.2126*linear(red) + 0.7152*linear(green) + 0.0722*linear(blue)
	}
	for y := range a.Bounds().Dy() {
		for x := range a.Bounds().Dx() {
			sum += math.Abs(luminance(a, x, y) - luminance(b, x, y))
		}
	}
	return sum
}

func TestRestAndMovementAreEquallyLively(t *testing.T) {
	ui.NewWindow(t.Context(), test.NewTempApp(t), assets.English) // for its typeface
	for _, language := range []assets.Language{assets.English, assets.Dutch} {
		onset := func(hand drivers.Hand) float64 {
			before, after := during(t, "quick", experiment.Prepare, hand), during(t, "quick", experiment.Move, hand)
			before.Record.Language, after.Record.Language = language, language
			first := SceneOf(after)
			after.Cue.Elapsed = 2
			if SceneOf(after) != first {
				t.Errorf("the cue for %s moves", hand)
			}
			return change(paint(SceneOf(before)), paint(first))
		}
		ratio := onset(drivers.Neither) / ((onset(drivers.Left) + onset(drivers.Right)) / 2)
		t.Logf("%s: %.2f", language, ratio)
		if ratio < 0.9 || ratio > 1.1 {
			t.Errorf("%s: the cue to keep still changes the screen %.2f times as much as one to squeeze", language, ratio)
		}
	}
}

func TestAHandLightsUpOnlyWhenItShouldSqueeze(t *testing.T) {
	for _, name := range []string{"quick", "classic"} {
		for _, phase := range []experiment.Phase{experiment.LeadIn, experiment.Rest, experiment.Prepare, experiment.Move, experiment.Feedback} {
			for _, hand := range []drivers.Hand{drivers.Left, drivers.Neither, ""} {
				want := [2]bool{phase == experiment.Move && hand == drivers.Left, false}
				if got := SceneOf(during(t, name, phase, hand)).hands.lit; got != want {
					t.Errorf("%s, %s, %q: lit are %v", name, phase, hand, got)
				}
			}
		}
	}
}

func TestAWrongGuessIsTheComputers(t *testing.T) {
	snap := during(t, "quick", experiment.Rest, drivers.Left)
	snap.Guesses[0] = experiment.Guess{Hand: drivers.Left, Read: "rest"}
	if r := SceneOf(snap).robot; r.mood != art.Puzzled || !strings.HasPrefix(r.says, "Oops! I guessed") || r.tokens[0] != notGuessed {
		t.Errorf("the robot is %+v", r)
	}
	snap = during(t, "classic", experiment.Feedback, drivers.Left)
	snap.Cue.Test = &experiment.TestView{Mode: experiment.Cued, Read: "rest"}
	if s := SceneOf(snap); s.robot.shown || s.ink == assets.Red || s.headline != "The computer slipped up" {
		t.Errorf("classic shows %+v", s)
	}
}
