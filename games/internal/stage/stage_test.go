package stage

import (
	"slices"
	"testing"

	"github.com/hajimehoshi/ebiten/v2"

	"headstart/assets"
	"headstart/drivers"
	"headstart/games/internal/canvas"
	"headstart/games/internal/input"
	"headstart/games/internal/sound"
)

// blank is a scene that beeps, and remembers its input.
type blank struct {
	status Status
	got    input.State
}

func (b *blank) Update(_ float64, in input.State) []sound.Note {
	b.got = in
	return sound.Tune(sound.Bell, 0.1, 0)
}
func (b *blank) Draw(*canvas.Canvas) {}
func (b *blank) Status() Status      { return b.status }

func shows(s *stage, words string) bool {
	var c canvas.Canvas
	c.Begin(1366, 768)
	s.draw(&c)
	return slices.ContainsFunc(c.Written(), func(w canvas.Written) bool { return w.Text == words })
}

func TestALockedGameTakesALongEscape(t *testing.T) {
	s := newStage(&blank{}, Settings{Locked: true})
	for range 10 {
		for _, keys := range []controls{{escape: true, escapeHeld: true}, {}, {closing: true}} {
			if _, quit := s.update(0.5, input.State{}, keys); quit {
				t.Fatalf("%+v ended the game", keys)
			}
		}
	}
	if !shows(s, "Hold Esc to leave the game") {
		t.Error("nothing says how to leave")
	}
	s.update(holdToQuit/2, input.State{}, controls{escapeHeld: true})
	if _, quit := s.update(holdToQuit/2, input.State{}, controls{escapeHeld: true}); !quit {
		t.Error("holding Esc did not end it")
	}
}

func TestEscapeLeavesAnUnlockedOrFinishedGame(t *testing.T) {
	for _, s := range []*stage{newStage(&blank{}, Settings{}), newStage(&blank{status: Status{Over: true}}, Settings{Locked: true})} {
		if _, quit := s.update(0.01, input.State{}, controls{escape: true}); !quit {
			t.Errorf("locked %v: still running", s.locked)
		}
	}
}

func TestThePressThatEndsAPauseIsNotPlayed(t *testing.T) {
	scene := &blank{}
	s := newStage(scene, Settings{})
	s.update(0.01, input.State{Digit: 1}, controls{pause: true})
	if scene.got != (input.State{Paused: true}) {
		t.Errorf("paused, the scene got %+v", scene.got)
	}
	s.update(0.01, input.State{Press: true}, controls{})
	if scene.got != (input.State{}) {
		t.Errorf("resumed, the scene got %+v", scene.got)
	}
}

func TestMuteSilences(t *testing.T) {
	s := newStage(&blank{}, Settings{Mute: true})
	muted, _ := s.update(0.01, input.State{}, controls{})
	if unmuted, _ := s.update(0.01, input.State{}, controls{mute: true}); len(muted) != 0 || len(unmuted) != 1 {
		t.Errorf("%d notes muted, %d unmuted", len(muted), len(unmuted))
	}
}

func TestTheBadgeOutlastsEveryCurtain(t *testing.T) {
	for origin, badge := range map[drivers.Origin]string{drivers.Simulated: "GESIMULEERD EEG", drivers.Replayed: "AFGESPEELD EEG"} {
		s := newStage(&blank{status: Status{Origin: origin, Stalled: true}}, Settings{Language: assets.Dutch})
		if !shows(s, badge) || !shows(s, "Geen signaal van de kap") {
			t.Errorf("%s, stalled: no badge or no reason", origin)
		}
		s.update(0.01, input.State{}, controls{pause: true})
		if !shows(s, badge) {
			t.Errorf("%s, paused: no badge", origin)
		}
	}
	if shows(newStage(&blank{status: Status{Origin: drivers.Live}}, Settings{}), "SIMULATED EEG") {
		t.Error("live EEG is called simulated")
	}
}

func TestAGameWaitsWhileTheKeysGoElsewhere(t *testing.T) {
	scene := &blank{}
	s := newStage(scene, Settings{})
	s.update(focusSettles/2, input.State{}, controls{unfocused: true})
	if scene.got.Paused {
		t.Error("a flicker of the focus paused the game")
	}
	s.update(focusSettles, input.State{}, controls{unfocused: true})
	if !scene.got.Paused || !shows(s, "Click on the game to go on") {
		t.Errorf("without the keys the scene got %+v, or nothing says why", scene.got)
	}
	s.update(0.01, input.State{}, controls{})
	s.update(0.01, input.State{Press: true, Clicked: true}, controls{})
	if scene.got != (input.State{}) {
		t.Errorf("the click that brought the keys back gave the scene %+v", scene.got)
	}
	s.update(focusSettles, input.State{}, controls{})
	s.update(0.01, input.State{Press: true, Clicked: true}, controls{})
	if !scene.got.Press {
		t.Error("a later click was not played")
	}
}

func TestWhatNeedsNoKeysGoesOnWithoutThem(t *testing.T) {
	for name, c := range map[string]struct {
		status   Status
		settings Settings
		first    input.State
		says     bool
	}{
		"the attract mode": {settings: Settings{Unattended: true}},
		"a finished game":  {status: Status{Over: true}, says: true},
		"a gamepad":        {first: input.State{Press: true}, says: true},
	} {
		scene := &blank{status: c.status}
		s := newStage(scene, c.settings)
		for _, in := range []input.State{{}, c.first, {}} {
			s.update(focusSettles, in, controls{unfocused: true})
		}
		if says := shows(s, "Click on the game to use the keys"); scene.got.Paused || says != c.says {
			t.Errorf("%s: paused %t, says so %t", name, scene.got.Paused, says)
		}
	}
}

func TestLettersGoByTheLayout(t *testing.T) {
	for _, c := range []struct {
		layout string
		key    ebiten.Key
		name   string
		want   rune
	}{
		{"German", ebiten.KeyZ, "y", 'y'},
		{"Belgian", ebiten.KeySemicolon, "m", 'm'},
		{"Belgian", ebiten.KeyM, ",", ','},
		{"Greek", ebiten.KeyM, "μ", 'm'},
		{"unknown", ebiten.KeyP, "", 'p'},
		{"any", ebiten.KeySpace, "", 0},
	} {
		if got := letterOf(c.key, c.name); got != c.want {
			t.Errorf("%s layout, %v: got %q, want %q", c.layout, c.key, got, c.want)
		}
	}
}
