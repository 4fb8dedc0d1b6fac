// Package attract is the show between visitors. It is silent, since it runs all day.
package attract

import (
	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/games/internal/art"
	"headstart/games/internal/bucket"
	"headstart/games/internal/bucketview"
	"headstart/games/internal/canvas"
	"headstart/games/internal/input"
	"headstart/games/internal/pong"
	"headstart/games/internal/pongview"
	"headstart/games/internal/puppet"
	"headstart/games/internal/sound"
	"headstart/games/internal/stage"
)

type slide int

const (
	invitation slide = iota
	pongDemo
	explanation
	bucketDemo
	standings
	slides
)

var slideSeconds = [slides]float64{invitation: 6, pongDemo: 24, explanation: 3 * stepSeconds, bucketDemo: 27, standings: 10}

const fadeSeconds = 0.4

// Show goes round its slides for ever.
type Show struct {
	language assets.Language
	tr       *message.Printer
	today    store.Scoreboard
	seed     uint64

	slide slide
	age   float64
	demo  stage.Scene // nil unless a game is on
	brain *puppet.Brain
}

// New starts the show.
func New(language assets.Language, today store.Scoreboard, seed uint64) *Show {
	return &Show{language: language, tr: language.Printer(), today: today, seed: seed}
}

// Status implements stage.Scene. Everything but the day's scores is made up, and says so.
func (s *Show) Status() stage.Status {
	if s.slide == invitation || s.slide == standings {
		return stage.Status{}
	}
	return stage.Status{Origin: drivers.Simulated}
}

// Update implements stage.Scene. A press or the right arrow skips a slide.
func (s *Show) Update(seconds float64, in input.State) []sound.Note {
	if in.Paused {
		return nil
	}
	s.age += seconds
	if s.age >= slideSeconds[s.slide] || in.Press || in.Shift > 0 {
		s.next()
	}
	if s.demo != nil {
		s.brain.Advance(seconds)
		s.demo.Update(seconds, input.State{})
	}
	return nil
}

func (s *Show) next() {
	s.slide, s.age, s.demo, s.brain = (s.slide+1)%slides, 0, nil, puppet.New()
	s.seed++
	switch s.slide {
	case pongDemo:
		session := pong.New(s.brain, protocol.DefaultPongMatch(), s.seed, nil)
		s.skipUntil(session, func() bool { return session.Phase == pong.Playing })
		view := pongview.New(session, s.language, "", nil)
		view.Demo, s.demo = true, view
	case bucketDemo:
		opponent := &puppet.Robot{After: []float64{9, 2.6, 9, 4}}
		game := bucket.New(s.brain, opponent, protocol.Bucket{Test: 5}, s.seed, nil)
		s.skipUntil(game, func() bool { return game.Phase == bucket.Baseline })
		view := bucketview.New(game, s.language, "", store.Scoreboard{})
		view.Demo, s.demo = true, view
	}
}

// skipUntil runs a game unseen, past its title.
func (s *Show) skipUntil(game interface{ Update(float64, input.State) }, ready func() bool) {
	const step = 0.1
	for !ready() {
		s.brain.Advance(step)
		game.Update(step, input.State{Headless: true})
	}
}

// Draw implements stage.Scene.
func (s *Show) Draw(c *canvas.Canvas) {
	switch s.slide {
	case invitation:
		s.drawInvitation(c)
	case explanation:
		s.drawExplanation(c)
	case standings:
		s.drawStandings(c)
	default:
		s.demo.Draw(c)
	}
	if edge := min(s.age, slideSeconds[s.slide]-s.age); edge < fadeSeconds {
		c.Rect(0, 0, canvas.Width, canvas.Height, canvas.Alpha(assets.Night, 1-edge/fadeSeconds))
	}
}

func (s *Show) drawInvitation(c *canvas.Canvas) {
	art.Neurons(c, s.age, 0, 0, canvas.Width, canvas.Height)
	art.Headline(c, "HEADSTART", art.Middle, 120, 140, s.age, assets.Cyan)
	c.Text(s.tr.Sprintf("Play a game with your brain waves"), art.Middle, 235, canvas.Style{Size: 54, Fit: 1200})
	art.Brainwave(c, 360, 400, 560, 48, -s.age, 7, assets.Amber)
	art.Scientist(c, 230, 680, 1, art.Pose{Clock: s.age, Mood: art.Gloating, Reading: true})
	art.Robot(c, 1050, 680, 1, art.Pose{Clock: s.age, Mood: art.Tense, Reading: true, Alarm: art.Pulse(s.age, 0.5)})
	c.Push(art.Middle, 580, 0, 1+0.05*art.Pulse(s.age, 0.8))
	c.Box(-250, -50, 500, 100, 50, assets.Pink)
	c.Text(s.tr.Sprintf("Come and try!"), 0, 0, canvas.Style{Size: 52, Colour: assets.Night, Fit: 440})
	c.Pop()
}

func (s *Show) drawStandings(c *canvas.Canvas) {
	art.Neurons(c, s.age, 0, 0, canvas.Width, canvas.Height)
	art.Headline(c, s.tr.Sprintf("Today's high scores"), art.Middle, 90, 76, s.age, assets.Cyan)
	art.NewScores(s.today.Pong).Draw(c, s.tr, "Pong", 90, 170, 530)
	art.NewScores(s.today.Bucket).Draw(c, s.tr, "Flip-that-Bucket", 660, 170, 530)
	art.Tally(c, s.tr, s.today.Scientists, s.today.Robots, 605, s.age)
}
