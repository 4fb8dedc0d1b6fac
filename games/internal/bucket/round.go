package bucket

import (
	"headstart/experiment/robot"
	"headstart/games/internal/input"
)

// Times in seconds.
const (
	BaselineSeconds = 2.0
	SplashSeconds   = 1.0
	BreatherSeconds = 1.0
	smallestBucket  = 4.0
	largestBucket   = 7.0
)

// Flip is how the latest round ended.
type Flip struct {
	ByRobot bool
	Fill    float64 // 0 to 1
	Points  float64
	// Suspicion is the robot's as the round ended. It must not show any sooner: a player who
	// reacted to it would make noise look like a press to come.
	Suspicion float64
}

// Size is 1, 2 or 3 for a small, medium or large splash.
func (f Flip) Size() int { return min(3, 1+int(3*f.Fill)) }

func (g *Game) beginRound() {
	g.capacity = smallestBucket + (largestBucket-smallestBucket)*g.random.Float64()
	g.enter(Baseline)
	g.mark("baseline")
}

func (g *Game) playRound(in input.State) {
	switch g.Phase {
	case Baseline:
		if in.Press {
			g.note(TooSoon, "press-early")
		}
		if g.InPhase >= BaselineSeconds {
			g.beginFlow()
		}
	case Flow:
		g.race(in.Press)
	case Splash:
		if in.Press {
			g.mark("press-late")
		}
		if g.InPhase >= SplashSeconds {
			g.afterSplash()
		}
	case Intent:
		g.askIntent(in)
	case Breather:
		if in.Press {
			g.mark("press-late")
		}
		if g.InPhase >= BreatherSeconds {
			g.afterRound(in.Headless)
		}
	}
}

func (g *Game) beginFlow() {
	mode := robot.Timer
	if g.Block().Name == Test {
		mode = robot.EEG
	}
	g.enter(Flow)
	g.Robot.StartRound(g.note(Flowed, "flow"), mode)
	g.Visitor.plan(g)
}

// race asks the robot first, so that a tie is the robot's.
func (g *Game) race(pressed bool) {
	flips := g.Robot.Flips(g.reading.Now)
	suspicion := g.Robot.Suspicion()
	switch {
	case flips:
		g.Robot.Flipped(g.note(Flipped, "flip"))
		if pressed {
			g.mark("press-late")
		} else {
			g.Visitor.stop(g)
		}
		g.flip(true, suspicion)
	case pressed:
		g.Robot.Pressed(g.note(Flipped, "press"))
		g.flip(false, suspicion)
	}
}

func (g *Game) flip(byRobot bool, suspicion float64) {
	fill := min(1, g.InPhase/g.capacity)
	g.Flip = Flip{ByRobot: byRobot, Fill: fill, Points: g.pointsFor(fill), Suspicion: suspicion}
	g.Block().credit(g.Flip)
	g.enter(Splash)
}

func (g *Game) afterSplash() {
	if g.Flip.ByRobot && !g.Booth {
		g.pose(Intent, 2)
	} else {
		g.enter(Breather)
	}
}

func (g *Game) afterRound(headless bool) {
	last := g.Block().Played() >= g.Block().Rounds
	if g.Booth && (last || !g.Flip.ByRobot) {
		g.study(headless)
	}
	if last {
		g.endBlock()
	} else {
		g.beginRound()
	}
}

// study has the robot learn during the next baseline. A slow detector skips some rounds.
func (g *Game) study(headless bool) {
	g.Studied = g.Robot.Waves()
	g.Events = append(g.Events, Learned)
	if !g.Robot.Busy() {
		g.Robot.Learn()
	}
	if headless {
		g.Robot.Wait()
	}
}
