package pong

import (
	"math"
	"math/rand/v2"
)

const (
	// A bluff is a fast shot straight at the paddle, so that a squeeze would lose it. It is a gift to someone
	// who does nothing, so it takes a run of returns to provoke one.
	bluffStreak = 3
	bluffChance = 0.35
	bluffSpeed  = 2.0
	// Seconds for the player's ball to cross the court.
	smashSeconds = 1.3
	tapSeconds   = 2.0

	robotSize = 0.24
	// The friend's handicap: a paddle that shrinks with each smash that it stops, and grows with each goal against it.
	friendSize     = 0.2
	regrowth       = 1.5
	friendSpeed    = 0.9 // court heights a second
	smallestFriend = 0.02
	largestFriend  = 0.4
	// friendAway is after how many seconds without a key the robot takes its paddle back.
	friendAway = 30.0
)

// Opponent is the other side of a match: the robot, or a friend with its paddle.
//
// Only a smash, a return that the paddle had to cross the court for, can beat the robot or shrink the
// friend's paddle. So what keeps a match close does nothing for a player who does nothing.
type Opponent struct {
	Paddle Paddle
	Friend bool
	Bluff  bool // the latest shot needs no turn
	Smash  bool // the player's latest return needed one

	random *rand.Rand // apart from the shots', so that those are the same whoever defends
	target float64    // where the robot is going
	idle   float64    // seconds since the friend's last key
}

func newOpponent(random *rand.Rand) *Opponent {
	return &Opponent{Paddle: Paddle{At: 0.5, Size: robotSize}, random: random, target: 0.5}
}

// shoot aims at the player. With one switch, the paddle can be at either wall but nowhere in between,
// so the ball goes to a corner: as a rule, the one that the paddle is not making for.
func (o *Opponent) shoot(g *Game, from float64) Flight {
	tempted := g.random.Float64() < bluffChance
	o.Bluff = tempted && g.Streak >= bluffStreak && !o.Bluff && !g.Steered && !g.Cued()
	o.target = 0.5

	landing := anywhere(g.random)
	o.Smash = !g.Paddle.Covers(landing)
	if !g.Steered {
		corner := min(g.Paddle.Size, 1-g.Paddle.Size-margin)
		landing = margin + (corner-margin)*landing
		if o.Bluff == (g.Paddle.Heading > 0) {
			landing = 1 - landing
		}
		o.Smash = !o.Bluff
	}
	// Uneven speeds keep the calls out of any rhythm that a decoder could fall into.
	const unevenness = 0.1
	speed := 1 + unevenness*(2*g.random.Float64()-1)
	if o.Bluff {
		return flightTo(withOneBounce(landing, g.random), from, Length, 2*Length, speed*bluffSpeed)
	}
	return flightTo(withBounces(landing, g.random), from, Length, 2*Length, speed)
}

// receive sends the player's return on its way, and settles whether the robot will get to it.
func (o *Opponent) receive(g *Game, from float64) Flight {
	landing := anywhere(o.random)
	o.target = landing
	if !o.Smash {
		return flightTo(landing, from, 0, Length, 1)
	}
	if o.random.Float64() < fumbleChance(g.Lead()) {
		const shortBy = 0.09
		o.target = landing + math.Copysign(robotSize/2+shortBy, 0.5-landing)
	}
	return flightTo(withOneBounce(landing, o.random), from, 0, Length, 1)
}

// fumbleChance is how likely the robot is to miss a smash. It shows off when ahead, and tries
// harder when behind.
func fumbleChance(lead int) float64 {
	chances := [...]float64{0.9, 0.7, 0.4, 0.15, 0.05} // from two goals behind to two ahead
	return chances[max(-2, min(2, lead))+2]
}

// defend reports whether the ball is stopped, and adjusts a friend's handicap.
func (o *Opponent) defend(g *Game, landing float64) bool {
	if !o.Friend {
		o.Paddle = o.placed(o.target)
	}
	stopped := o.Paddle.Covers(landing)
	switch {
	case !o.Friend:
	case !stopped && g.Lead() < 0:
		o.Paddle.Size = min(largestFriend, o.Paddle.Size*regrowth)
	case !stopped: // this goal leaves the friend behind
		o.Paddle.Size = min(largestFriend, max(friendSize, o.Paddle.Size)*regrowth)
	case o.Smash:
		o.Paddle.Size = max(smallestFriend, o.Paddle.Size*shrinkage(g.Lead()))
	}
	return stopped
}

// shrinkage is what a stopped smash leaves of a friend's paddle.
func shrinkage(lead int) float64 {
	shares := [...]float64{0.2, 0.3, 0.5, 0.85, 1} // from two goals behind to two ahead
	return shares[max(-2, min(2, lead))+2]
}

func (o *Opponent) placed(across float64) Paddle {
	return Paddle{At: across, Size: o.Paddle.Size}.after(0)
}

// move slides the paddle. A friend takes it by sliding, and loses it by leaving it alone.
func (o *Opponent) move(g *Game, seconds, slide float64) {
	o.idle += seconds
	switch {
	case slide != 0 && !o.Friend:
		o.seatFriend(g)
		g.note(Joined)
	case slide != 0:
		o.idle = 0
	case o.Friend && o.idle > friendAway:
		o.Friend, o.Paddle.Size = false, robotSize
	}
	if o.Friend {
		o.Paddle = o.placed(o.Paddle.At + friendSpeed*slide*seconds)
		return
	}
	const agility = 0.3 // seconds
	o.Paddle = o.placed(o.target + (o.Paddle.At-o.target)*math.Exp(-seconds/agility))
}

func (o *Opponent) seatFriend(g *Game) {
	o.Friend, o.Paddle.Size, o.idle = true, friendSize, 0
	g.Result.Opponent = "friend"
}
