package onset

import (
	"math/rand/v2"
	"testing"
)

// pressesOn gives takes of noise in which Cz moves by so much in the half second before each press.
func pressesOn(s Setup, presses int, microvolts float64) (takes []Take, imminent []float64) {
	const seconds, framesPerTake = 5, 40
	random := rand.New(rand.NewPCG(1, 1))
	imminent = make([]float64, s.frameSize())
	for lag := range slowLags / 2 {
		imminent[lag*len(s.Channels)] = microvolts
	}
	for i := range max(presses, 4) {
		take := Take{Seconds: seconds + s.Seconds()}
		if i < presses {
			take.Movements = []Movement{{seconds, seconds}}
		}
		for f := range framesPerTake {
			frame := Frame{Time: float64(f+1) / 8, Values: make([]float64, s.frameSize())}
			for v := range frame.Values {
				frame.Values[v] = random.NormFloat64()
				if i < presses && frame.Time >= seconds-imminentSeconds {
					frame.Values[v] += imminent[v]
				}
			}
			take.Frames = append(take.Frames, frame)
		}
		takes = append(takes, take)
	}
	return takes, imminent
}

func TestTheUsualPatternNeedsNoPressAndLearnsItsSign(t *testing.T) {
	s := Setup{Method: Readiness, Rate: 128, Channels: []string{"Cz", "C3", "C4"}, Positions: [][3]float64{vertex, leftC3, rightC4}}
	for _, c := range []struct {
		presses    int
		microvolts float64
		seen       bool
	}{{0, -2, true}, {0, 2, false}, {8, -2, true}, {8, 2, true}} {
		takes, imminent := pressesOn(s, c.presses, c.microvolts)
		detector, err := NewData(s, takes).FitUsual()
		if err != nil {
			t.Fatal(err)
		}
		if score, _ := detector.Score(imminent); (score > 1) != c.seen {
			t.Errorf("%+v: score %.2f", c, score)
		}
	}
	s.Positions = nil
	takes, _ := pressesOn(s, 8, -2)
	if _, err := NewData(s, takes).FitUsual(); err == nil {
		t.Error("electrodes of unknown position have a usual pattern")
	}
}
