package pong

import (
	"math"
	"math/rand/v2"
	"testing"

	"headstart/experiment/protocol"
	"headstart/games/internal/input"
)

// thumbs is a friend who follows the ball by eye, and aims a little beside it.
func thumbs(g *Game, aside float64) float64 {
	const deadZone = 0.02
	target := 0.5
	if !g.Ball.Incoming() {
		target = g.Ball.Landing() + aside
	}
	if gap := target - g.Opponent.Paddle.At; math.Abs(gap) > deadZone {
		return math.Copysign(1, gap)
	}
	return 0
}

// playMatch has a player who gets a share of the balls that need a turn, against a friend whose
// aim is off by so many court heights, or with 0 against the robot.
func playMatch(seed uint64, skill, friendsError float64) *Game {
	friend := friendsError > 0
	g, random := newGame(setup{settings: protocol.DefaultPongMatch(), seed: seed}), rand.New(rand.NewPCG(seed, 99))
	var (
		able         bool
		aside, slide float64
	)
	if friend {
		g.Opponent.seatFriend(&g)
	}
	for balls := -1; !g.Result.Finished; {
		if balls < g.Result.Balls() {
			balls, able, aside = g.Result.Balls(), random.Float64() < skill, friendsError*random.NormFloat64()
		}
		if friend {
			slide = thumbs(&g, aside)
		}
		g.Events = g.Events[:0]
		g.step(control{seconds: tick, fired: able && g.coach.calling > usualLag}, slide)
	}
	return &g
}

func TestDoingNothingEarnsNothing(t *testing.T) {
	for seed := range uint64(40) {
		if r := playMatch(seed, 0, 0).Result; r.Returns > 0 || r.Score > 0 {
			t.Errorf("seed %d, without a turn: %+v", seed, r)
		}
	}
}

func TestAMatchIsUsuallyCloseAndEitherSideCanWin(t *testing.T) {
	const games = 60
	for opponent, friendsError := range map[string]float64{"the robot": 0, "a deft friend": 0.04, "a clumsy friend": 0.12} {
		var near, won, lost int
		for seed := range uint64(games) {
			lead := playMatch(seed, 0.75, friendsError).Lead()
			switch {
			case lead > 0:
				won++
			case lead < 0:
				lost++
			}
			if max(lead, -lead) <= 2 {
				near++
			}
		}
		t.Logf("%s: %d near, %d won, %d lost", opponent, near, won, lost)
		if near < games*2/3 || min(won, lost) < games/6 {
			t.Errorf("against %s: of %d matches, %d ended within two goals, %d were won and %d lost", opponent, games, near, won, lost)
		}
	}
}

func TestAFriendTakesThePaddleByAKeyAndLeavesItByNone(t *testing.T) {
	table := newTable(protocol.DefaultPongMatch(), 1)
	table.pass(1, input.State{Slide: -1})
	if !table.Opponent.Friend || table.Opponent.Paddle.At > 0.2 {
		t.Fatalf("after a second of the up key: %+v", table.Opponent)
	}
	table.start()
	if !table.Opponent.Friend || table.Result.Opponent != "friend" {
		t.Errorf("the practice ball unseated the friend: %+v", table.Result)
	}
	table.pass(friendAway+1, input.State{})
	if table.Opponent.Friend {
		t.Error("the robot has not taken its paddle back")
	}
}
