package robot

import (
	"golang.org/x/text/message"

	"headstart/model/onset"
)

// Timing shares out predictions over too early, early, on time and too late.
type Timing = onset.Timing

// Result separates what the robot got from the EEG and what it got from the player's timing.
type Result struct {
	Detector   string `json:"detector"`
	ReadsBrain bool   `json:"reads_brain"`
	// P is the probability of evidence this strong if the EEG says nothing about the presses.
	P float64 `json:"p"`
	// Presses counts those that the test could use. The three timings are replays of those
	// in rounds that were left to the timer.
	Presses int    `json:"presses"`
	Robot   Timing `json:"robot"`
	Timer   Timing `json:"timer"`
	Shifted Timing `json:"shifted"` // the same robot on the EEG of other rounds
	// Problem says why no detector could be fitted, and is empty when one was.
	Problem string `json:"problem,omitempty"`
	Waves   *Waves `json:"waves,omitempty"` // nil without a press that has clean EEG around it
}

// leastTestedPresses is the number below which a negative result says nothing.
const leastTestedPresses = 4

// Sentence tells the player whether the robot read them better than chance.
func (r Result) Sentence(tr *message.Printer) string {
	switch {
	case r.ReadsBrain:
		return tr.Sprintf("The robot really read your brain: your EEG gave your presses away better than chance.")
	case r.Presses < leastTestedPresses:
		return tr.Sprintf("There were too few presses with clean EEG to tell whether the robot read your brain.")
	}
	return tr.Sprintf("The robot did not read your brain better than chance: your secret is safe.")
}

// Waves are the player's averages around their presses.
type Waves struct {
	Presses int       `json:"presses"`
	Seconds []float64 `json:"seconds"` // from the press; the time axis of the three curves

	ReadinessChannel string    `json:"readiness_channel"` // Cz, or the nearest
	Readiness        []float64 `json:"readiness"`         // µV
	DesyncChannel    string    `json:"desync_channel"`    // C3, or the nearest
	Desync           []float64 `json:"desync"`            // % change of 8–30 Hz power; negative is desynchronisation
	EMG              []float64 `json:"emg,omitempty"`     // µV, rectified; empty without an EMG channel

	Map []PowerChange `json:"map"` // the change in the second around the press
}

// PowerChange is one channel's change of 8–30 Hz power.
type PowerChange struct {
	Channel string  `json:"channel"`
	Percent float64 `json:"percent"`
}
