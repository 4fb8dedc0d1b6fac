// Package pongview draws and sounds a match of Pong.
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

// View is the scene of a match.
type View struct {
	Demo bool // nobody plays, so no keys are offered

	match    *pong.Match
	tr       *message.Printer
	nickname string
	scores   art.Scores

	clock     float64
	since     [pong.Tuned + 1]float64 // seconds since each event
	sparks    art.Particles
	confetti  art.Particles
	meter     float64 // the evidence, smoothed
	farHit    float64 // where across the far wall was last hit
	call      pong.Call
	sinceCall float64
	hold      model.Hold // kept up long enough to read
	sinceHold float64
}

// New shows a match.
func New(match *pong.Match, language assets.Language, nickname string, scores []store.HighScore) *View {
	v := &View{match: match, tr: language.Printer(), nickname: nickname, scores: art.NewScores(scores)}
	for i := range v.since {
		v.since[i] = longAgo
	}
	return v
}

// Status implements stage.Scene.
func (v *View) Status() stage.Status {
	return stage.Status{Origin: v.match.Origin(), Stalled: v.match.Signal.Stalled, Over: v.match.Over()}
}

// Update implements stage.Scene.
func (v *View) Update(seconds float64, in input.State) []sound.Note {
	m := v.match
	m.Update(seconds, in)
	v.clock += seconds
	for i := range v.since {
		v.since[i] += seconds
	}
	v.sparks.Update(seconds)
	v.confetti.Update(seconds)
	v.meter += (m.Signal.Evidence - v.meter) * (1 - math.Exp(-seconds/0.1))
	if v.sinceCall += seconds; m.Advice.Call != v.call {
		v.call, v.sinceCall = m.Advice.Call, 0
	}
	if v.sinceHold += seconds; m.Signal.Hold != "" {
		v.hold, v.sinceHold = m.Signal.Hold, 0
	} else if v.sinceHold > 0.9 || v.hold == model.Settling {
		v.hold = ""
	}
	var notes []sound.Note
	for _, event := range m.Events {
		v.since[event] = 0
		notes = append(notes, v.react(event)...)
	}
	return notes
}

// react starts an event's sparks, and returns its sound.
func (v *View) react(event pong.Event) []sound.Note {
	m := v.match
	along, across := m.Ball.At(m.Ball.Flown)
	x, y := v.place(along, across)
	burst := art.Burst{X: x, Y: y, Count: 8, Speed: 160, Size: 4, Seconds: 0.5, Colour: assets.Violet}
	switch event {
	case pong.Counted:
		return sound.Tune(sound.Bell, 0.1, 7)
	case pong.Served:
		return sound.Tune(sound.Bell, 0.18, 19)
	case pong.Prompted:
		return sound.Tune(sound.Bell, 0.07, 16, 21)
	case pong.Tuned:
		return sound.Tune(sound.Bell, 0.05, 7+int(12*m.Signal.Sensitivity))
	case pong.Turned:
		burst.X, burst.Y = v.place(0, m.Paddle.At)
		burst.Count, burst.Speed, burst.Colour = 24, 320, assets.Pink
		v.sparks.Throw(burst)
		return []sound.Note{{Timbre: sound.Buzz, Hz: 220, SlideTo: 880, Seconds: 0.2, Gain: 0.3}}
	case pong.HitSide:
		v.sparks.Throw(burst)
		return sound.Tune(sound.Bell, 0.04, 0)
	case pong.HitFarWall:
		v.farHit, burst.Count, burst.Speed = across, 26, 300
		v.sparks.Throw(burst)
		return sound.Tune(sound.Bell, 0.06, -5, 2)
	case pong.Returned:
		burst.Count, burst.Speed, burst.Size, burst.Seconds, burst.Colour = 30+8*min(m.Streak, 6), 520, 7, 1, assets.Amber
		v.sparks.Throw(burst)
		key := min(m.Streak, 12)
		return sound.Tune(sound.Bell, 0.07, key+4, key+8, key+11, key+16)
	case pong.Lost:
		burst.Count, burst.Speed, burst.Size, burst.Seconds, burst.Colour = 40, 380, 8, 1, assets.Red
		v.sparks.Throw(burst)
		return []sound.Note{{Timbre: sound.Buzz, Hz: 240, SlideTo: 60, Seconds: 0.7, Gain: 0.4}}
	case pong.Ended:
		if v.scores = v.scores.With(v.nickname, m.Result.Score); v.scores.Record() {
			v.confetti.Confetti()
			return sound.Tune(sound.Buzz, 0.13, 0, 4, 7, 12, 7, 12, 16, 19)
		}
		return sound.Tune(sound.Bell, 0.18, 12, 7, 4, 7, 12)
	}
	return nil
}

// Draw implements stage.Scene.
func (v *View) Draw(c *canvas.Canvas) {
	if v.match.Over() {
		v.drawGameOver(c)
		v.confetti.Draw(c)
		return
	}
	shake := 9 * math.Exp(-6*v.since[pong.Lost]) * math.Sin(50*v.since[pong.Lost])
	c.Push(shake, 0, 0, 1)
	v.drawCourt(c)
	v.sparks.Draw(c)
	c.Pop()
	v.drawScoreboard(c)
	v.drawMeter(c)
	switch v.match.Phase {
	case pong.Title, pong.Countdown:
		v.drawTitle(c)
	case pong.Missed:
		art.Headline(c, v.tr.Sprintf("Missed!"), art.Middle, 330, 96, v.match.InPhase, assets.Red)
		return
	default:
		v.drawCall(c)
	}
	v.drawBall(c) // last, so that no words hide it
}
