// Package bucket holds the rules of Flip-that-Bucket, with no window, device or clock of its own.
package bucket

import (
	"math"
	"math/rand/v2"

	"headstart/drivers"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/robot"
	"headstart/experiment/store"
	"headstart/games/internal/input"
)

// Opponent is what the rules need of a robot.Robot.
type Opponent interface {
	Feed([]drivers.Block)
	StartRound(sample int64, mode robot.Mode)
	Flips(now int64) bool
	Suspicion() float64
	Pressed(sample int64)
	Flipped(sample int64)
	Answered(wanted bool)
	Abandon()
	Learn()
	Conclude()
	Busy() bool
	Progress() float64
	Wait()
	Waves() *robot.Waves
	Result() robot.Result
	Close()
}

// Phase is where a game stands.
type Phase int

// The phases. Baseline to Breather make a round.
const (
	Title Phase = iota
	Intro       // of a block
	Baseline
	Flow
	Splash
	Intent // did you want to act?
	Breather
	Questions
	Standings // after the validation block
	Thinking  // the robot fits its detector, or tests it
	Over
)

// Event is something to show or sound.
type Event int

// The events.
const (
	BlockBegan Event = iota
	Flowed
	Flipped
	TooSoon // a press before the slime
	Voided
	Asked
	Shifted
	Answered
	Learned // from a press
	Ended
)

// The names of the blocks.
const (
	Practice   = "practice"
	Training   = "training"
	Validation = "validation"
	Test       = "test"
)

// Times in seconds.
const (
	introSeconds     = 3.5
	standingsSeconds = 6.0
	thinkingSeconds  = 2.0 // at least, so that the scene can be read
	readingSeconds   = 1.0 // before a press can skip a page
	patience         = 30.0
)

// Game is one game with one player. Its fields are for reading.
type Game struct {
	Phase    Phase
	InPhase  float64 // seconds
	Blocks   []Block
	Current  int // index into Blocks
	Flip     Flip
	Question Question
	Choice   Choice
	Robot    Opponent
	Visitor  Visitor
	Stalled  bool
	Booth    bool         // the rules are the booth's, not the published ones
	Studied  *robot.Waves // the presses so far, in a booth's match; nil before the first
	Result   store.BucketResult
	Events   []Event // of the latest Update

	brain      experiment.Brain
	questions  bool
	random     *rand.Rand
	report     func(store.BucketResult)
	reading    experiment.Reading
	capacity   float64 // the seconds of flow that fill this round's bucket
	answers    store.BucketAnswers
	stalledFor float64
}

// New sets up a game at its title. The game calls report once, and closes the opponent.
func New(brain experiment.Brain, opponent Opponent, settings protocol.Bucket, seed uint64, report func(store.BucketResult)) *Game {
	g := &Game{
		Robot: opponent, brain: brain, questions: settings.Questions, report: report,
		Booth:   settings.Rules == protocol.BucketBooth,
		random:  rand.New(rand.NewPCG(seed, 3)),
		Visitor: Visitor{random: rand.New(rand.NewPCG(seed, 4))},
	}
	add := func(name string, rounds int) {
		if rounds > 0 {
			g.Blocks = append(g.Blocks, Block{BucketBlock: store.BucketBlock{Name: name}, Rounds: rounds})
		}
	}
	add(Practice, settings.Practice)
	add(Training, settings.Training)
	add(Validation, settings.Validation)
	add(Test, max(1, settings.Test))
	return g
}

// Block is the one being played, or the last.
func (g *Game) Block() *Block { return &g.Blocks[g.Current] }

// Origin says whose EEG the robot reads.
func (g *Game) Origin() drivers.Origin { return g.brain.Origin() }

// Over reports whether the game has ended.
func (g *Game) Over() bool { return g.Phase == Over }

// Update advances the game.
func (g *Game) Update(seconds float64, in input.State) {
	g.Events = g.Events[:0]
	g.reading = g.brain.Poll()
	samples := g.brain.Samples()
	if g.Over() {
		g.InPhase += seconds
		return
	}
	g.Robot.Feed(samples)
	g.Stalled = g.reading.Stalled
	if g.Stalled || in.Paused {
		g.interrupt(seconds, in)
		return
	}
	g.stalledFor = 0
	g.InPhase += seconds
	g.Result.Seconds += seconds
	if g.Origin().Obeys() {
		in = g.Visitor.play(g, seconds, in)
	}
	g.advance(in)
}

// interrupt starts the round again, since neither its timing nor its EEG is whole.
func (g *Game) interrupt(seconds float64, in input.State) {
	switch g.Phase {
	case Flow:
		g.Robot.Abandon()
		g.Visitor.stop(g)
		g.enter(Baseline)
		g.note(Voided, "void")
	case Baseline:
		g.InPhase = 0
	}
	g.stalledFor += seconds
	if in.Headless && g.stalledFor > patience {
		g.Leave()
	}
}

func (g *Game) advance(in input.State) {
	skipped := in.Press && g.InPhase >= readingSeconds
	switch g.Phase {
	case Title:
		if in.Press || in.Headless {
			g.beginBlock(0)
		}
	case Intro:
		if skipped || g.InPhase >= introSeconds {
			g.beginRound()
		}
	case Questions:
		g.ask(in)
	case Standings:
		if skipped || g.InPhase >= standingsSeconds {
			g.enter(Thinking)
		}
	case Thinking:
		g.think(in.Headless)
	default:
		g.playRound(in)
	}
}

func (g *Game) enter(phase Phase) { g.Phase, g.InPhase = phase, 0 }

func (g *Game) note(event Event, label string) int64 {
	g.Events = append(g.Events, event)
	return g.mark(label)
}

func (g *Game) mark(label string) int64 { return g.brain.Mark("bucket/" + label) }

func (g *Game) beginBlock(index int) {
	g.Current, g.Flip = index, Flip{}
	g.enter(Intro)
	g.note(BlockBegan, "block/"+g.Block().Name)
}

// endBlock sets the robot to work at once, so that the questions hide most of its thinking.
func (g *Game) endBlock() {
	switch name := g.Block().Name; {
	case name == Test:
		g.Robot.Conclude()
	case name == Practice || g.Booth:
		g.beginBlock(g.Current + 1)
		return
	default:
		g.Robot.Learn()
	}
	if g.questions && (g.Block().Name == Test || g.Blocks[g.Current+1].Name == Test) {
		g.Question, g.answers = Fun, store.BucketAnswers{}
		g.pose(Questions, Fun.Options())
		return
	}
	g.afterQuestions()
}

func (g *Game) afterQuestions() {
	if g.Block().Name == Validation {
		g.enter(Standings)
	} else {
		g.enter(Thinking)
	}
}

func (g *Game) think(headless bool) {
	if headless {
		g.Robot.Wait()
	}
	switch {
	case g.Robot.Busy() || g.InPhase < thinkingSeconds:
	case g.Block().Name == Test:
		g.finish()
	default:
		g.beginBlock(g.Current + 1)
	}
}

func (g *Game) finish() {
	analysis := g.Robot.Result()
	g.Result.Finished, g.Result.ReadsBrain, g.Result.Robot = true, analysis.ReadsBrain, &analysis
	g.end()
}

// Leave ends the game. If only questions were left, it still counts as finished.
func (g *Game) Leave() {
	switch {
	case g.Over():
	case g.Block().Name == Test && (g.Phase == Questions || g.Phase == Thinking):
		g.Robot.Wait()
		g.finish()
	default:
		g.end()
	}
}

func (g *Game) end() {
	last := 0
	for i, block := range g.Blocks {
		if block.Played() > 0 {
			g.Result.Blocks = append(g.Result.Blocks, block.BucketBlock)
			last = i
		}
	}
	score := g.scoreAfter(last)
	g.Result.Booth = g.Booth
	g.Result.Score, g.Result.RobotScore = score.Score, score.RobotScore
	g.Result.ScientistRounds, g.Result.RobotRounds = score.ScientistRounds, score.RobotRounds
	g.Result.Seconds = math.Round(g.Result.Seconds*10) / 10
	g.Visitor.stop(g)
	g.Robot.Close()
	g.enter(Over)
	g.note(Ended, "over")
	if g.report != nil {
		g.report(g.Result)
	}
}
