package robot

import (
	"math/rand/v2"
	"testing"

	"headstart/drivers"
	"headstart/drivers/amp"
	"headstart/experiment/offline"
)

// table plays a robot against a simulated visitor, by the rules of the game.
type table struct {
	tb     testing.TB
	link   *amp.Link
	actor  drivers.Actor
	robot  *Robot
	random *rand.Rand
	now    int64
	rate   float64
	// tamper may change the samples on their way to the robot.
	tamper func(drivers.Block)
	// leads are the seconds by which the robot beat the planned press, in the EEG rounds.
	leads []float64
}

func newTable(tb testing.TB, visitor, detector string, seed uint64) *table {
	tb.Helper()
	link, err := amp.Open(tb.Context(), visitor, amp.Options{Seed: seed, Fast: true})
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = link.Close() })
	t := &table{tb: tb, link: link, actor: link.Device().(drivers.Actor), rate: link.Info().Rate, random: rand.New(rand.NewPCG(seed, 7))}
	for c := range link.Info().Channels {
		t.actor.Refit(c)
	}
	if t.robot, err = New(Options{Layout: offline.LayoutOf(link.Info(), nil), Detector: detector, Seed: seed}); err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(t.robot.Close)
	for range 100 { // the refitted electrodes settle
		t.read()
	}
	t.pass(5)
	return t
}

func (t *table) read() drivers.Block {
	block, err := t.link.Read(t.tb.Context())
	if err != nil {
		t.tb.Fatal(err)
	}
	width := len(t.link.Info().Channels)
	t.now = block.First + int64(len(block.Samples)/width)
	if t.tamper != nil {
		t.tamper(block)
	}
	return block
}

func (t *table) tick() { t.robot.Feed([]drivers.Block{t.read()}) }

func (t *table) pass(seconds float64) {
	for end := t.now + int64(seconds*t.rate); t.now < end; {
		t.tick()
	}
}

func (t *table) playRounds(count int, mode Mode) {
	for range count {
		t.pass(2)
		plan := max(1.8, 4+t.random.NormFloat64())
		press := t.now + int64(plan*t.rate)
		t.actor.Act(drivers.Action{Hand: drivers.Right, Delay: plan, Duration: 0.3})
		t.robot.StartRound(t.now, mode)
		for t.now < press && !t.robot.Flips(t.now) {
			t.tick()
		}
		lead := float64(press-t.now) / t.rate
		if lead <= 0 {
			t.robot.Pressed(press)
		} else {
			t.actor.Act(drivers.Action{Hand: drivers.Neither})
			t.robot.Flipped(t.now)
			t.robot.Answered(lead < 1.5)
		}
		if mode == EEG {
			t.leads = append(t.leads, lead)
		}
		t.pass(2)
	}
}

// playBlocks plays a short game by the classic rules.
func (t *table) playBlocks() Result {
	for _, rounds := range []int{22, 6} {
		t.playRounds(rounds, Timer)
		t.robot.Learn()
		t.robot.Wait()
	}
	t.playRounds(14, EEG)
	t.robot.Conclude()
	t.robot.Wait()
	return t.robot.Result()
}
