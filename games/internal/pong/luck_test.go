package pong

import (
	"math"
	"math/rand/v2"
	"testing"

	"headstart/experiment/protocol"
)

// playBlind plays a match on a switch that fires at random, so many times a minute.
func playBlind(seed uint64, perMinute float64) (*Game, history) {
	g, random := newGame(setup{settings: protocol.DefaultPongMatch(), seed: seed}), rand.New(rand.NewPCG(seed, 99))
	var controls history
	for !g.Result.Finished {
		c := control{seconds: replayStep, fired: random.Float64() < perMinute/60*replayStep}
		controls = controls.with(c)
		g.Events = g.Events[:0]
		g.step(c, 0)
	}
	return &g, controls
}

func TestChanceIsSeldomTakenForABrain(t *testing.T) {
	const games = 20
	var fooled int
	for _, perMinute := range []float64{1, 4, 15} {
		var returns, lucky float64
		for seed := range uint64(games) {
			result := judge(playBlind(seed, perMinute))
			returns += float64(result.Returns)
			lucky += result.Luck * float64(result.Balls())
			if result.ReadsBrain {
				fooled++
			}
		}
		if math.Abs(returns-lucky) > 0.2*returns {
			t.Errorf("at %v triggers a minute, chance returned %v balls, and the replays say %.0f", perMinute, returns, lucky)
		}
	}
	if fooled > 3*games/20 {
		t.Errorf("%d of %d games of chance were called more than luck", fooled, 3*games)
	}
}

func TestControlIsToldFromLuck(t *testing.T) {
	cued := protocol.DefaultPong()
	cued.Mode, cued.TimeLimit = protocol.PongCued, 600
	for name, c := range map[string]struct {
		settings protocol.Pong
		classes  []string
	}{
		"match":   {protocol.DefaultPongMatch(), nil},
		"wall":    {protocol.DefaultPong(), nil},
		"steered": {protocol.DefaultPongMatch(), []string{"left", "right"}},
		"cued":    {cued, nil},
	} {
		if r := newTable(c.settings, 1, c.classes...).finish(); !r.ReadsBrain || r.LuckyReturns() >= r.Returns {
			t.Errorf("%s with a perfect decoder: %+v", name, r)
		}
	}
}

func TestWithoutATriggerLuckIsTheGameItself(t *testing.T) {
	r := judge(playBlind(1, 0))
	if r.LuckyReturns() != r.Returns || r.P != 1 || r.ReadsBrain {
		t.Errorf("%+v", r)
	}
}
