// Package stage is what the games share: the window, the keys, pausing, quitting, and the
// badge that says when the EEG is not the player's.
package stage

import (
	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/drivers"
	"headstart/games/internal/canvas"
	"headstart/games/internal/input"
	"headstart/games/internal/sound"
)

// Scene is a game with its pictures and sounds.
type Scene interface {
	// Update advances by the seconds that have passed, and returns the sounds to start.
	Update(seconds float64, in input.State) []sound.Note
	Draw(*canvas.Canvas)
	Status() Status
}

// Status is what the stage must know of a scene.
type Status struct {
	Origin  drivers.Origin
	Stalled bool
	Over    bool // so nothing is lost by leaving
	Done    bool // the player has asked to go on, so the window closes
}

// Settings are the operator's choices.
type Settings struct {
	Language   assets.Language
	FullScreen bool
	Monitor    int
	Locked     bool
	Mute       bool
	Unattended bool // nobody plays the scene, so it goes on without the keyboard
}

// controls are the keys that belong to the stage rather than to the game.
type controls struct {
	pause, mute, closing bool
	escape, escapeHeld   bool
	unfocused            bool // the keys go to another window
}

const (
	holdToQuit    = 2.0 // seconds
	noticeSeconds = 3.0
)

// stage runs a scene, with no knowledge of a window.
type stage struct {
	scene      Scene
	tr         *message.Printer
	locked     bool
	muted      bool
	unattended bool

	focus      focus
	paused     bool
	escapeHeld float64
	notice     string
	noticeLeft float64
}

func newStage(scene Scene, settings Settings) *stage {
	return &stage{scene: scene, tr: settings.Language.Printer(), locked: settings.Locked, muted: settings.Mute, unattended: settings.Unattended}
}

func (s *stage) update(seconds float64, in input.State, keys controls) (notes []sound.Note, quit bool) {
	s.noticeLeft -= seconds
	if s.wantsToQuit(seconds, keys) {
		return nil, true
	}
	if keys.mute {
		s.muted = !s.muted
		s.tell(s.tr.Sprintf("Sound on"))
		if s.muted {
			s.tell(s.tr.Sprintf("Sound off"))
		}
	}
	in = s.focus.follow(seconds, keys.unfocused && !s.unattended, in)
	if keys.pause || s.paused && in.Press {
		s.paused, in.Press = !s.paused, false
	}
	if s.paused || s.waitsForKeys() {
		in = input.State{Paused: true}
	}
	notes = s.scene.Update(seconds, in)
	if s.muted {
		notes = nil
	}
	return notes, s.scene.Status().Done
}

// waitsForKeys leaves a finished game's pages on show.
func (s *stage) waitsForKeys() bool { return s.focus.halts() && !s.scene.Status().Over }

func (s *stage) wantsToQuit(seconds float64, keys controls) bool {
	if keys.escape || keys.closing {
		if !s.locked || s.scene.Status().Over {
			return true
		}
		s.tell(s.tr.Sprintf("Hold Esc to leave the game"))
	}
	if !keys.escapeHeld {
		s.escapeHeld = 0
		return false
	}
	s.escapeHeld += seconds
	return s.escapeHeld >= holdToQuit
}

func (s *stage) tell(notice string) { s.notice, s.noticeLeft = notice, noticeSeconds }

func (s *stage) draw(c *canvas.Canvas) {
	s.scene.Draw(c)
	status := s.scene.Status()
	switch {
	case s.waitsForKeys():
		curtain(c, s.tr.Sprintf("The keys go to another window"), s.tr.Sprintf("Click on the game to go on"))
	case s.paused:
		curtain(c, s.tr.Sprintf("Paused"), s.tr.Sprintf("Press P or the button to go on"))
		c.Text(s.tr.Sprintf("S: sound     F11: full screen     Esc: leave"), canvas.Width/2, 520, canvas.Style{Size: 26, Colour: assets.Muted})
	case status.Stalled && !status.Over:
		curtain(c, s.tr.Sprintf("No signal from the cap"), s.tr.Sprintf("The game waits until it is back"))
	}
	if s.focus.lost() && !s.waitsForKeys() {
		footer(c, s.tr.Sprintf("Click on the game to use the keys"))
	}
	switch status.Origin {
	case drivers.Simulated:
		badge(c, s.tr.Sprintf("SIMULATED EEG"))
	case drivers.Replayed:
		badge(c, s.tr.Sprintf("REPLAYED EEG"))
	case drivers.Spliced:
		badge(c, s.tr.Sprintf("SPLICED EEG"))
	}
	if s.noticeLeft > 0 {
		width := c.TextWidth(s.notice, 30) + 60
		left := (canvas.Width - width) / 2
		c.Box(left, 100, width, 64, 16, assets.Line)
		c.Box(left, 100, width*s.escapeHeld/holdToQuit, 64, 16, canvas.Alpha(assets.Red, 0.6))
		c.Text(s.notice, canvas.Width/2, 132, canvas.Style{Size: 30})
	}
}

func curtain(c *canvas.Canvas, headline, advice string) {
	c.Rect(0, 0, canvas.Width, canvas.Height, canvas.Alpha(assets.Night, 0.93))
	c.Text(headline, canvas.Width/2, 310, canvas.Style{Size: 80, Fit: 1160})
	c.Text(advice, canvas.Width/2, 405, canvas.Style{Size: 38, Colour: assets.Cyan, Fit: 1160})
}

// footer covers the bottom line, where the scenes name their keys.
func footer(c *canvas.Canvas, words string) {
	const height = 48
	c.Rect(0, canvas.Height-height, canvas.Width, height, assets.Amber)
	c.Text(words, canvas.Width/2, canvas.Height-height/2, canvas.Style{Size: 28, Colour: assets.Night})
}

// badge takes the middle of the top edge, which every scene leaves free.
func badge(c *canvas.Canvas, words string) {
	width := c.TextWidth(words, 22) + 36
	c.Box((canvas.Width-width)/2, -12, width, 46, 12, assets.Amber)
	c.Text(words, canvas.Width/2, 17, canvas.Style{Size: 22, Colour: assets.Night})
}
