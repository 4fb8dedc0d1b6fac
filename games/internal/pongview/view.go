// Package pongview draws and sounds a session of Pong.
package pongview

import (
	"math"

	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/experiment/store"
	"headstart/games/internal/art"
	"headstart/games/internal/canvas"
	"headstart/games/internal/input"
	"headstart/games/internal/pong"
	"headstart/games/internal/sound"
	"headstart/games/internal/stage"
	"headstart/model"
)

const longAgo = 100.0 // seconds

// View is the scene of a session.
type View struct {
	Demo bool // nobody plays, so no keys are offered

	session  *pong.Session
	tr       *message.Printer
	nickname string
	scores   art.Scores

	clock      float64
	since      [pong.EventKinds]float64 // seconds since each event
	sparks     art.Particles
	confetti   art.Particles
	meter      float64 // the evidence, smoothed
	farHit     float64 // where across the far wall was last hit
	returnedAt float64 // and the paddle
	robot      robot
	lastBall   bool // has been announced
	call       pong.Call
	sinceCall  float64
	hold       model.Hold // kept up long enough to read
	sinceHold  float64
}

// New shows a session.
func New(session *pong.Session, language assets.Language, nickname string, scores []store.HighScore) *View {
	v := &View{session: session, tr: language.Printer(), nickname: nickname, scores: art.NewScores(scores)}
	v.robot = newRobot(v.tr)
	for i := range v.since {
		v.since[i] = longAgo
	}
	return v
}

// Status implements stage.Scene.
func (v *View) Status() stage.Status {
	s := v.session
	return stage.Status{Origin: s.Origin(), Stalled: s.Signal.Stalled, Over: s.Over(), Done: s.Done}
}

// Update implements stage.Scene.
func (v *View) Update(seconds float64, in input.State) []sound.Note {
	s := v.session
	s.Update(seconds, in)
	v.clock += seconds
	for i := range v.since {
		v.since[i] += seconds
	}
	v.sparks.Update(seconds)
	v.confetti.Update(seconds)
	v.meter += (s.Signal.Evidence - v.meter) * (1 - math.Exp(-seconds/0.1))
	v.sinceCall += seconds
	v.sinceHold += seconds
	if s.Advice.Call != v.call {
		v.call, v.sinceCall = s.Advice.Call, 0
	}
	if s.Signal.Hold != "" {
		v.hold, v.sinceHold = s.Signal.Hold, 0
	} else if v.sinceHold > 0.9 || v.hold == model.Settling {
		v.hold = ""
	}
	var notes []sound.Note
	for _, event := range s.Events {
		v.since[event] = 0
		notes = append(notes, v.react(event)...)
	}
	if s.Opponent != nil {
		notes = append(notes, v.updateRobot(seconds)...)
	}
	return notes
}

func (v *View) updateRobot(seconds float64) []sound.Note {
	s := v.session
	v.robot.update(s, seconds)
	var notes []sound.Note
	for _, event := range s.Events {
		notes = append(notes, v.robot.react(s, event)...)
	}
	if s.OutOfTime() && !v.lastBall && v.flying() {
		about := lastBall
		if s.ExtraTime() {
			about = nextGoalWins
		}
		v.robot.speak(about, art.Tense)
	}
	v.lastBall = s.OutOfTime()
	return notes
}

// react starts an event's sparks, and returns its sound.
func (v *View) react(event pong.Event) []sound.Note {
	s := v.session
	along, across := s.Ball.At(s.Ball.Flown)
	x, y := v.place(along, across)
	burst := art.Burst{X: x, Y: y, Count: 8, Speed: 160, Size: 4, Seconds: 0.5, Colour: assets.Violet}
	switch event {
	case pong.Counted:
		return sound.Tune(sound.Bell, 0.1, 7)
	case pong.Served:
		return sound.Tune(sound.Bell, 0.18, 19)
	case pong.Joined:
		return sound.Tune(sound.Bell, 0.08, 7, 12)
	case pong.Prompted:
		if !s.Cued() && !s.Settings.ShowPath {
			return nil
		}
		return sound.Tune(sound.Bell, 0.07, 16, 21)
	case pong.Tuned:
		return sound.Tune(sound.Bell, 0.05, 7+int(12*s.Signal.Sensitivity))
	case pong.Turned:
		burst.X, burst.Y = v.place(0, s.Paddle.At)
		burst.Count, burst.Speed, burst.Colour = 24, 320, assets.Pink
		v.sparks.Throw(burst)
		return []sound.Note{{Timbre: sound.Buzz, Hz: 220, SlideTo: 880, Seconds: 0.2, Gain: 0.3}}
	case pong.HitSide:
		v.sparks.Throw(burst)
		return sound.Tune(sound.Bell, 0.04, 0)
	case pong.HitFarSide:
		v.farHit, burst.Count, burst.Speed = across, 26, 300
		v.sparks.Throw(burst)
		return sound.Tune(sound.Bell, 0.06, -5, 2)
	case pong.Returned:
		v.returnedAt = across
		v.sparks.Throw(art.Burst{X: x, Y: y, Count: 30 + 8*min(s.Streak, 6), Speed: 520, Size: 7, Seconds: 1, Colour: assets.Amber})
		key := min(s.Streak, 12)
		return sound.Tune(sound.Bell, 0.07, key+4, key+8, key+11, key+16)
	case pong.Lost:
		v.sparks.Throw(art.Burst{X: x, Y: y, Count: 40, Speed: 380, Size: 8, Seconds: 1, Colour: assets.Red})
		return []sound.Note{{Timbre: sound.Buzz, Hz: 240, SlideTo: 60, Seconds: 0.7, Gain: 0.4}}
	case pong.Scored:
		v.sparks.Throw(art.Burst{X: x, Y: y, Count: 90, Speed: 700, Size: 8, Seconds: 1.4, Colour: assets.Green})
		return sound.Tune(sound.Bell, 0.09, 12, 16, 19, 24, 19, 24)
	case pong.Ended:
		v.scores = v.scores.With(v.nickname, s.Result.Score)
		if v.scores.Record() || s.Lead() > 0 {
			v.confetti.Confetti()
			return sound.Tune(sound.Buzz, 0.13, 0, 4, 7, 12, 7, 12, 16, 19)
		}
		return sound.Tune(sound.Bell, 0.18, 12, 7, 4, 7, 12)
	}
	return nil
}

// flying reports whether the ball is on its way.
func (v *View) flying() bool { return v.session.InPlay() && v.session.Break == 0 }

// Draw implements stage.Scene.
func (v *View) Draw(c *canvas.Canvas) {
	s := v.session
	defer v.confetti.Draw(c)
	if s.Over() {
		v.drawResult(c)
		return
	}
	sinceGoal := min(v.since[pong.Lost], v.since[pong.Scored])
	c.Push(9*math.Exp(-6*sinceGoal)*math.Sin(50*sinceGoal), 0, 0, 1)
	v.drawCourt(c)
	v.sparks.Draw(c)
	c.Pop()
	v.drawScoreboard(c)
	v.drawMeter(c)
	if s.Opponent != nil {
		v.robot.drawRemark(c, s.Phase == pong.Title)
	}
	switch {
	case s.Phase == pong.Title:
		v.drawTitle(c)
	case s.Phase == pong.Countdown:
		v.drawCountdown(c)
	case s.Break > 0:
		v.drawBreak(c)
	default:
		v.drawCall(c)
		v.drawBall(c)
	}
}
