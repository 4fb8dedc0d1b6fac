package puppet

import (
	"headstart/drivers"
	"headstart/experiment/robot"
)

// Robot is an opponent in Flip-that-Bucket that flips on a fixed schedule and learns nothing.
type Robot struct {
	After   []float64 // seconds into each round, over and over
	Verdict robot.Result
	Working bool
	Told    func(what string) // hears of each call that would teach a real robot

	round     int
	start     int64
	suspicion float64
}

func (r *Robot) tell(what string) {
	if r.Told != nil {
		r.Told(what)
	}
}

// StartRound takes the next time from the schedule.
func (r *Robot) StartRound(sample int64, mode robot.Mode) {
	r.round, r.start, r.suspicion = r.round+1, sample, 0
	if mode == robot.EEG {
		r.tell("eeg round")
	}
}

// Flips reports whether that time has come.
func (r *Robot) Flips(now int64) bool {
	left := r.After[(r.round-1)%len(r.After)] - float64(now-r.start)/Rate
	r.suspicion = max(0, min(1, 1-left/2))
	return left <= 0
}

// Suspicion rises over the last two seconds.
func (r *Robot) Suspicion() float64 { return r.suspicion }

// Busy returns Working.
func (r *Robot) Busy() bool { return r.Working }

// Progress is always half-way.
func (r *Robot) Progress() float64 { return 0.5 }

// Wait ends Working.
func (r *Robot) Wait() { r.Working = false }

// Waves returns those of Verdict.
func (r *Robot) Waves() *robot.Waves { return r.Verdict.Waves }

// Result returns Verdict.
func (r *Robot) Result() robot.Result { return r.Verdict }

// Feed ignores the EEG.
func (r *Robot) Feed([]drivers.Block) {}

// Pressed is only told of.
func (r *Robot) Pressed(int64) { r.tell("pressed") }

// Flipped is only told of.
func (r *Robot) Flipped(int64) { r.tell("flipped") }

// Answered is only told of.
func (r *Robot) Answered(bool) { r.tell("answered") }

// Abandon is only told of.
func (r *Robot) Abandon() { r.tell("abandon") }

// Learn is only told of.
func (r *Robot) Learn() { r.tell("learn") }

// Conclude is only told of.
func (r *Robot) Conclude() { r.tell("conclude") }

// Close is only told of.
func (r *Robot) Close() { r.tell("close") }
