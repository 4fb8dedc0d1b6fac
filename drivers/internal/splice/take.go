package splice

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
	"headstart/drivers/recording"
)

// take is one recording, cut into rest and movements.
type take struct {
	reader    *recording.Reader
	rests     []*stretch
	movements []*movement
	labels    []string // of its events, to say why none was a movement
}

func cutTake(reader *recording.Reader) (*take, error) {
	events, err := reader.Cues()
	if err != nil {
		return nil, err
	}
	t := &take{reader: reader}
	length, err := t.unpaddedLength()
	if err != nil {
		return nil, err
	}
	rate := reader.Info().Rate
	found := readMarks(events, rate)
	t.rests = found.restStretches(length, rate)
	t.movements = found.wholeMovements(length, rate)
	for _, event := range events {
		if !slices.Contains(t.labels, event.Label) {
			t.labels = append(t.labels, event.Label)
		}
	}
	switch {
	case len(t.rests) < 2:
		return nil, fmt.Errorf("%s holds too little rest to splice: it needs two stretches of %g s, each over %g s after a movement",
			t.name(), shortestSeconds, reboundSeconds)
	case len(found.movements) > 0 && len(t.movements) == 0:
		return nil, fmt.Errorf("%s has no movement to splice: each needs %g s after it without a gap or another movement",
			t.name(), shortestSeconds)
	}
	return t, nil
}

func (t *take) name() string { return t.reader.Info().Name }

func (t *take) moves() bool { return len(t.movements) > 0 }

func (t *take) selfPaced() bool {
	return t.moves() && !slices.ContainsFunc(t.movements, func(m *movement) bool { return !m.selfPaced })
}

// stillness says why a take is of a person who never moves.
func (t *take) stillness() string {
	if len(t.labels) == 0 {
		return t.name() + " has no events"
	}
	return fmt.Sprintf("%s has no movement (move, left, right, T1, T2 or onset) among its events %s", t.name(), eegfile.List(t.labels))
}

func (t *take) read(s span) ([]float64, error) {
	if err := t.reader.SeekSample(s.from); err != nil {
		return nil, err
	}
	samples := make([]float64, int(s.length())*len(t.reader.Info().Channels))
	count, err := t.reader.Read(samples)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if int64(count) < s.length() {
		return nil, fmt.Errorf("%s ended sooner than it did when opened", t.name())
	}
	return samples, nil
}

// unpaddedLength leaves out the repeated samples that fill up the last record of an EDF file.
func (t *take) unpaddedLength() (int64, error) {
	const longestPadding = 10 // seconds
	info, length := t.reader.Info(), t.reader.Samples()
	tail, err := t.read(span{max(0, length-samplesIn(longestPadding, info.Rate)), length})
	if err != nil {
		return 0, err
	}
	samples := slices.Collect(slices.Chunk(tail, len(info.Channels)))
	var padding int64
	for _, sample := range slices.Backward(samples) {
		if !slices.Equal(sample, samples[len(samples)-1]) {
			break
		}
		padding++
	}
	return length - padding, nil
}

// stretches lists the rests and the movements.
func (t *take) stretches() []*stretch {
	all := slices.Clone(t.rests)
	for _, move := range t.movements {
		all = append(all, &move.stretch)
	}
	return all
}

// keepApart gives each stretch to training or to testing: the first half of the takes to training,
// or the first half of a single take. A self-paced movement is played only once, so it may serve either.
func keepApart(takes []*take) {
	for i, t := range takes {
		switch {
		case t.selfPaced():
			keepHalves(t.rests)
		case len(takes) == 1:
			keepHalves(t.rests)
			keepHalves(t.stretches()[len(t.rests):])
		default:
			for _, s := range t.stretches() {
				s.kept = half(i, len(takes))
			}
		}
	}
}

func keepHalves(stretches []*stretch) {
	for i, s := range stretches {
		s.kept = half(i, len(stretches))
	}
}

func half(index, count int) drivers.Purpose {
	if index < count/2 {
		return drivers.Training
	}
	return drivers.Testing
}
