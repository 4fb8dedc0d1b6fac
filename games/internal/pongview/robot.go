package pongview

import (
	"math"
	"math/rand/v2"

	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/games/internal/art"
	"headstart/games/internal/canvas"
	"headstart/games/internal/pong"
	"headstart/games/internal/sound"
)

// topic is something that the robot has a few things to say about.
type topic int

const (
	greeting topic = iota
	warmingUp
	rematch
	bluffing
	bluffWorked
	bluffFailed
	gloating
	encouraging // once it is far ahead
	excuse
	closeShave
	lastBall
	nextGoalWins
	refereeing
	brainScored
	thumbsScored
	robotWon
	robotLost
	drawn
	friendsDone
	topics
)

const (
	remarkSeconds = 3.2
	farAhead      = 3 // goals
)

// robot is the opponent's character: a vain show-off and a sore loser, with a soft heart.
// It only watches the game; how well it plays is in the rules.
type robot struct {
	lines  [topics][]string
	turn   [topics]int // so that it runs through its lines before it repeats one
	remark string
	age    float64 // of the remark
	mood   art.Mood
	shades float64
}

func newRobot(tr *message.Printer) robot {
	r := robot{lines: robotLines(tr)}
	for about, lines := range r.lines {
		r.turn[about] = rand.IntN(len(lines))
	}
	r.speak(greeting, art.Calm)
	return r
}

func robotLines(tr *message.Printer) [topics][]string {
	return [topics][]string{
		greeting:    {tr.Sprintf("No buttons? This will be easy."), tr.Sprintf("I am unbeaten. Since lunch."), tr.Sprintf("Nice cap. Let's play!")},
		warmingUp:   {tr.Sprintf("A gentle one, to warm up.")},
		rematch:     {tr.Sprintf("Now for real!"), tr.Sprintf("I have oiled my wheels.")},
		bluffing:    {tr.Sprintf("Psst… squeeze now. Trust me."), tr.Sprintf("Go on, squeeze. Hee hee."), tr.Sprintf("This is NOT a trick ball.")},
		bluffWorked: {tr.Sprintf("Ha! My trick ball!")},
		bluffFailed: {tr.Sprintf("Drat. You saw through me."), tr.Sprintf("That always works on the toaster.")},
		gloating: {
			tr.Sprintf("Beep beep! One for me!"), tr.Sprintf("Did anyone film that?"), tr.Sprintf("I amaze even myself."),
			tr.Sprintf("Time for my victory dance!"),
		},
		encouraging: {
			tr.Sprintf("Squeeze firmly. You can do it!"), tr.Sprintf("That cap is hard of hearing."), tr.Sprintf("Loose jaw, strong hands!"),
		},
		excuse: {
			tr.Sprintf("The sun was in my sensor!"), tr.Sprintf("I meant to do that."), tr.Sprintf("Error 404: ball not found."),
			tr.Sprintf("Who moved my paddle?!"), tr.Sprintf("I was installing an update."),
		},
		closeShave: {
			tr.Sprintf("Phew! I mean: easy."), tr.Sprintf("Ow! Hot ball!"), tr.Sprintf("How did you DO that?"),
			tr.Sprintf("Mind my paint!"), tr.Sprintf("Nearly lost a bolt there."),
		},
		lastBall:     {tr.Sprintf("Last ball! My wires tingle.")},
		nextGoalWins: {tr.Sprintf("Level! The next goal wins.")},
		refereeing:   {tr.Sprintf("Thumbs? Fine. I'll be the referee.")},
		brainScored:  {tr.Sprintf("One for the brain!"), tr.Sprintf("I would have had that one.")},
		thumbsScored: {tr.Sprintf("One for the thumbs!"), tr.Sprintf("I taught them that shot.")},
		robotWon:     {tr.Sprintf("Good game, human. Dare to try again?")},
		robotLost:    {tr.Sprintf("Impossible! I demand a rematch!"), tr.Sprintf("My battery was low. Again!")},
		drawn:        {tr.Sprintf("A draw? We must settle this!")},
		friendsDone:  {tr.Sprintf("What a match! And what a referee.")},
	}
}

// speak returns the robot's voice: a babble that climbs when it is pleased, and sinks when it is not.
func (r *robot) speak(about topic, mood art.Mood) []sound.Note {
	r.turn[about]++
	r.remark = r.lines[about][r.turn[about]%len(r.lines[about])]
	r.age, r.mood = 0, mood
	switch mood {
	case art.Gloating:
		return sound.Tune(sound.Buzz, 0.06, 12, 16, 14, 19, 24)
	case art.Soaked:
		return sound.Tune(sound.Buzz, 0.09, 10, 7, 8, 1)
	}
	return nil
}

func (r *robot) update(s *pong.Session, seconds float64) {
	r.age += seconds
	var cocky float64
	if s.Phase != pong.Practice && s.Lead() < 0 && !s.Opponent.Friend {
		cocky = 1
	}
	r.shades += (cocky - r.shades) * (1 - math.Exp(-seconds/0.3))
}

func (r *robot) react(s *pong.Session, event pong.Event) []sound.Note {
	shot := event == pong.HitFarSide || event == pong.Served
	switch opponent := s.Opponent; {
	case event == pong.Ended:
		return r.speak(verdict(s))
	case event == pong.Joined:
		return r.speak(refereeing, art.Pondering)
	case shot && s.Phase == pong.Practice && s.Result.Balls() == 0:
		return r.speak(warmingUp, art.Calm)
	case opponent.Friend:
		return r.referee(event)
	case event == pong.Counted && s.InPhase == 0:
		return r.speak(rematch, art.Tense)
	case event == pong.Scored:
		return r.speak(excuse, art.Soaked)
	case event == pong.Lost && (s.Lead() <= -farAhead || s.Phase == pong.Practice):
		return r.speak(encouraging, art.Calm)
	case event == pong.Lost && opponent.Bluff:
		return r.speak(bluffWorked, art.Gloating)
	case event == pong.Lost:
		return r.speak(gloating, art.Gloating)
	case event == pong.Returned && opponent.Bluff:
		return r.speak(bluffFailed, art.Tense)
	case shot && opponent.Bluff:
		return r.speak(bluffing, art.Pondering)
	case event == pong.HitFarSide && r.age > remarkSeconds: // it has stopped a smash
		return r.speak(closeShave, art.Tense)
	}
	return nil
}

func (r *robot) referee(event pong.Event) []sound.Note {
	switch event {
	case pong.Scored:
		return r.speak(brainScored, art.Gloating)
	case pong.Lost:
		return r.speak(thumbsScored, art.Gloating)
	}
	return nil
}

func verdict(s *pong.Session) (topic, art.Mood) {
	switch {
	case s.Opponent.Friend:
		return friendsDone, art.Gloating
	case s.Lead() > 0:
		return robotLost, art.Soaked
	case s.Lead() < 0:
		return robotWon, art.Gloating
	}
	return drawn, art.Tense
}

func (r *robot) pose(s *pong.Session, clock float64) art.Pose {
	behind := s.Lead() > 0 && !s.Opponent.Friend
	pose := art.Pose{Clock: clock, Shades: r.shades, Sweat: behind}
	switch {
	case r.age < remarkSeconds || s.Over():
		pose.Mood = r.mood
	case behind || !s.Ball.Incoming():
		pose.Mood = art.Tense
	}
	return pose
}

// drawRemark is the speech bubble, above the court's far corner.
func (r *robot) drawRemark(c *canvas.Canvas, lasting bool) {
	const widest, top, height, size = 400.0, 16.0, 56.0, 26.0
	if r.age > remarkSeconds && !lasting {
		return
	}
	width := min(widest, c.TextWidth(r.remark, size)) + 30
	c.Push(stageRight-60, top+height, 0, art.Pop(r.age+0.1))
	c.Box(76-width, -height, width, height, 18, assets.Text)
	c.Polygon(canvas.Path{{-34, -2}, {-4, -2}, {-10, 20}}, assets.Text)
	c.Text(r.remark, 76-width/2, -height/2, canvas.Style{Size: size, Colour: assets.Night, Fit: widest})
	c.Pop()
}
