package bucket

import (
	"math"

	"headstart/experiment/store"
)

// MostPoints is what a full bucket scores in a booth's match.
const MostPoints = 5

// Block is a run of rounds, with its scores so far.
type Block struct {
	store.BucketBlock
	Rounds                  int
	PlayerSlime, RobotSlime float64 // the scores before rounding
}

// Played counts the finished rounds.
func (b *Block) Played() int { return b.ScientistRounds + b.RobotRounds }

func (b *Block) credit(flip Flip) {
	if flip.ByRobot {
		b.RobotRounds++
		b.RobotSlime += flip.Points
	} else {
		b.ScientistRounds++
		b.PlayerSlime += flip.Points
	}
	b.Score = int(math.Round(b.PlayerSlime))
	b.RobotScore = int(math.Round(b.RobotSlime))
}

func (b *Block) add(other Block) {
	b.Rounds += other.Rounds
	b.ScientistRounds += other.ScientistRounds
	b.RobotRounds += other.RobotRounds
	b.Score += other.Score
	b.RobotScore += other.RobotScore
	b.PlayerSlime += other.PlayerSlime
	b.RobotSlime += other.RobotSlime
}

// pointsFor makes a perfect block 100 by the classic rules.
func (g *Game) pointsFor(fill float64) float64 {
	if g.Booth {
		return max(1, math.Round(MostPoints*fill))
	}
	return 100 * fill / float64(g.Block().Rounds)
}

// Score is what stands on the board: the present block, or in a booth's match all but the practice as one.
func (g *Game) Score() Block { return g.scoreAfter(g.Current) }

func (g *Game) scoreAfter(index int) Block {
	if !g.Booth || g.Blocks[index].Name == Practice {
		return g.Blocks[index]
	}
	var match Block
	for _, block := range g.Blocks {
		if block.Name != Practice {
			match.add(block)
		}
	}
	return match
}
