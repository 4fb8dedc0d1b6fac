package splice

import (
	"cmp"
	"slices"
	"strings"

	"headstart/drivers"
)

// Times in seconds.
const (
	reactionSeconds = 0.3 // from a recorded cue to the movement, and from its end to letting go
	usualCueSeconds = 4.0 // for a cue that states no length
	// A self-paced movement is brief, and comes with the time in which it was prepared.
	selfPacedSeconds   = 1.0
	preparationSeconds = 5.0
	reboundSeconds     = 2.0 // after a movement, beta stays above its resting level for about this long
	shortestSeconds    = 1.0 // of a rest or a rebound that is worth a join
	longestRestSeconds = 10.0
)

// The labels of Headstart's own recordings, of PhysioNet's, of Graz, and plain words.
var (
	cueLabels = map[drivers.Hand][]string{
		drivers.Left:    {"train/left", "test/left", "t1", "769", "left"},
		drivers.Right:   {"train/right", "test/right", "t2", "770", "right"},
		drivers.Both:    {"train/both", "test/both", "both", "move"},
		drivers.Neither: {"train/neither", "test/neither", "t0", "neither", "rest"},
	}
	onsetLabels = []string{"onset", "bucket/press"}
)

// span is a run of a recording's samples, up to but not including to.
type span struct{ from, to int64 }

func (s span) length() int64 { return s.to - s.from }

func (s span) overlaps(other span) bool { return s.from < other.to && other.from < s.to }

// stretch is a span that can be played.
type stretch struct {
	span
	kept  drivers.Purpose // the only purpose that it serves; empty for any
	plays int             // in this visit
}

// movement is a stretch from what led up to a movement to the end of its rebound.
type movement struct {
	stretch
	onset, end int64
	hand       drivers.Hand
	selfPaced  bool
}

// marks are a recording's events, sorted by what they mean here.
type marks struct {
	movements []*movement
	rests     []span
	damage    []span
}

func samplesIn(seconds, rate float64) int64 { return int64(seconds*rate + 0.5) }

func readMarks(events []drivers.Event, rate float64) marks {
	var found marks
	for _, event := range events {
		label := strings.ToLower(strings.TrimSpace(event.Label))
		trial := span{event.Sample, event.Sample + event.Duration}
		if event.Duration <= 1 {
			trial.to = event.Sample + samplesIn(usualCueSeconds, rate)
		}
		switch hand := handOf(label); {
		case strings.HasPrefix(label, "bad"):
			found.damage = append(found.damage, span{event.Sample, event.Sample + max(1, event.Duration)})
		case slices.Contains(onsetLabels, label):
			found.movements = append(found.movements, selfPacedMovement(event.Sample, rate))
		case hand == drivers.Neither:
			found.rests = append(found.rests, trial)
		case hand != "":
			found.movements = append(found.movements, cuedMovement(trial, hand, rate))
		}
	}
	return found
}

func handOf(label string) drivers.Hand {
	for hand, labels := range cueLabels {
		if slices.Contains(labels, label) {
			return hand
		}
	}
	return ""
}

func cuedMovement(trial span, hand drivers.Hand, rate float64) *movement {
	reaction := samplesIn(reactionSeconds, rate)
	whole := span{trial.from, trial.to + samplesIn(reboundSeconds, rate)}
	return &movement{stretch: stretch{span: whole}, onset: trial.from + reaction, end: trial.to + reaction, hand: hand}
}

func selfPacedMovement(onset int64, rate float64) *movement {
	end := onset + samplesIn(selfPacedSeconds, rate)
	whole := span{max(0, onset-samplesIn(preparationSeconds, rate)), end + samplesIn(reboundSeconds, rate)}
	return &movement{stretch: stretch{span: whole}, onset: onset, end: end, hand: drivers.Both, selfPaced: true}
}

// restStretches are the rest trials, or without any the whole recording, less all that belongs to a movement.
func (m marks) restStretches(length int64, rate float64) []*stretch {
	// Nobody knows what came just before the recording.
	taken := []span{{0, samplesIn(reboundSeconds, rate)}}
	taken = append(taken, m.damage...)
	for _, move := range m.movements {
		taken = append(taken, move.span)
	}
	slices.SortFunc(taken, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	trials := m.rests
	if len(trials) == 0 {
		trials = []span{{0, length}}
	}
	var rests []*stretch
	var covered int64 // rest trials may overlap
	for _, trial := range trials {
		for _, free := range subtract(span{max(trial.from, covered), min(trial.to, length)}, taken) {
			if free.length() >= samplesIn(shortestSeconds, rate) {
				rests = append(rests, divide(free, samplesIn(longestRestSeconds, rate))...)
			}
		}
		covered = max(covered, trial.to)
	}
	return rests
}

// subtract returns what is left of whole without the spans in taken, which are in order of their starts.
func subtract(whole span, taken []span) []span {
	var left []span
	for _, hole := range taken {
		if hole.overlaps(whole) {
			left = append(left, span{whole.from, hole.from})
			whole.from = hole.to
		}
	}
	return append(left, whole)
}

// divide cuts a span into equal stretches of at most longest samples.
func divide(whole span, longest int64) []*stretch {
	count := (whole.length() + longest - 1) / longest
	parts := make([]*stretch, count)
	for i := range count {
		parts[i] = &stretch{span: span{whole.from + whole.length()*i/count, whole.from + whole.length()*(i+1)/count}}
	}
	return parts
}

// wholeMovements trims the movements so that no two share a sample, and keeps those that are
// undamaged and have their rebound.
func (m marks) wholeMovements(length int64, rate float64) []*movement {
	var whole []*movement
	var previousEnd int64
	for i, original := range m.movements {
		move := *original
		move.from = max(move.from, previousEnd)
		move.to = min(move.to, length)
		if i+1 < len(m.movements) {
			move.to = min(move.to, m.movements[i+1].onset-samplesIn(reactionSeconds, rate))
		}
		previousEnd = max(move.to, move.end)
		hasRebound := move.to-move.end >= samplesIn(shortestSeconds, rate)
		longEnough := move.from < move.onset && move.end-move.onset >= samplesIn(briefestSeconds, rate)
		if longEnough && hasRebound && !slices.ContainsFunc(m.damage, move.overlaps) {
			whole = append(whole, &move)
		}
	}
	return whole
}
