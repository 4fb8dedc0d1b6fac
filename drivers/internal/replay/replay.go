// Package replay plays recordings as if they were an amplifier.
package replay

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"headstart/drivers"
	"headstart/drivers/recording"
)

// earlierJump keeps the jumps in a recording of a replay from being taken for this replay's own.
const earlierJump = "BAD_earlier_jump"

// part is one recording and its place on the timeline.
type part struct {
	reader     *recording.Reader
	start, end int64
}

type source struct {
	info   drivers.Info
	parts  []part
	script drivers.Script

	mu       sync.Mutex
	from, to int64 // the loop
	position int64 // on the timeline
	jumped   bool
	next     int64 // in the stream
	closed   bool
}

// Open lays recordings end to end. The last one is kept for testing; of a single one, the last
// third is. The source is unpaced: Read never waits.
func Open(paths []string, opts recording.Options) (drivers.Source, error) {
	if len(paths) == 0 || slices.Contains(paths, "") {
		return nil, errors.New("name the recordings to replay, as in replay:first.edf,second.edf")
	}
	s := &source{}
	names := make([]string, len(paths))
	for i, path := range paths {
		if err := s.add(path, opts); err != nil {
			return nil, errors.Join(err, s.Close())
		}
		names[i] = filepath.Base(path)
	}
	s.info.Name, s.info.Origin = strings.Join(names, ", "), drivers.Replayed
	s.script.TestStart = s.parts[len(s.parts)-1].start
	if len(s.parts) == 1 {
		s.script.TestStart = s.script.End * 2 / 3
	}
	s.to = s.script.End
	return s, nil
}

func (s *source) add(path string, opts recording.Options) error {
	reader, err := recording.Open(path, opts)
	if err != nil {
		return err
	}
	start := s.script.End
	s.script.End += reader.Samples()
	s.parts = append(s.parts, part{reader: reader, start: start, end: s.script.End})
	info := reader.Info()
	if len(s.parts) == 1 {
		s.info = info
	}
	sameName := func(a, b drivers.Channel) bool { return strings.EqualFold(a.Name, b.Name) }
	switch {
	case reader.Samples() == 0:
		return fmt.Errorf("%s holds no samples; leave it out of the replay", path)
	case info.Rate != s.info.Rate:
		return fmt.Errorf("%s is sampled at %g Hz but the first recording at %g Hz; replay them separately", path, info.Rate, s.info.Rate)
	case !slices.EqualFunc(info.Channels, s.info.Channels, sameName):
		return fmt.Errorf("%s has other channels than the first recording; replay them separately", path)
	}
	events, err := reader.Cues()
	if err != nil {
		return err
	}
	for _, event := range events {
		if event.Sample >= 0 && event.Sample < reader.Samples() {
			event.Sample += start
			if event.Label == drivers.JumpLabel {
				event.Label = earlierJump
			}
			s.script.Events = append(s.script.Events, event)
		}
	}
	slices.SortStableFunc(s.script.Events, func(a, b drivers.Event) int { return int(a.Sample - b.Sample) })
	return nil
}

func (s *source) Info() drivers.Info {
	info := s.info
	info.Channels = slices.Clone(info.Channels)
	return info
}

func (s *source) Script() drivers.Script { return s.script }

func (s *source) Loop(from, to int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.from = min(max(from, 0), s.script.End-1)
	s.to = min(max(to, s.from+1), s.script.End)
	s.position, s.jumped = s.from, true
}

func (s *source) Read(ctx context.Context) (drivers.Block, error) {
	if err := ctx.Err(); err != nil {
		return drivers.Block{}, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return drivers.Block{}, os.ErrClosed
	}
	if s.position == s.to {
		s.position, s.jumped = s.from, true
	}
	samples, err := s.readSamples()
	if err != nil {
		return drivers.Block{}, err
	}
	block := drivers.Block{First: s.next, Samples: samples}
	if s.jumped {
		block.Events = append(block.Events, drivers.Event{Sample: s.next, Label: drivers.JumpLabel})
	}
	count := int64(len(samples) / len(s.info.Channels))
	first, _ := slices.BinarySearchFunc(s.script.Events, s.position, func(e drivers.Event, at int64) int { return int(e.Sample - at) })
	for _, event := range s.script.Events[first:] {
		if event.Sample >= s.position+count {
			break
		}
		event.Sample += s.next - s.position
		block.Events = append(block.Events, event)
	}
	s.position, s.next, s.jumped = s.position+count, s.next+count, false
	return block, nil
}

// readSamples reads about 1/32 s, and stops at the end of a recording or of the loop.
func (s *source) readSamples() ([]float64, error) {
	current := s.parts[slices.IndexFunc(s.parts, func(p part) bool { return s.position < p.end })]
	if s.jumped || s.position == current.start {
		if err := current.reader.SeekSample(s.position - current.start); err != nil {
			return nil, err
		}
	}
	width := len(s.info.Channels)
	count := min(max(1, int64(s.info.Rate/32)), current.end-s.position, s.to-s.position)
	samples := make([]float64, int(count)*width)
	n, err := current.reader.Read(samples)
	if n == 0 && (err == nil || errors.Is(err, io.EOF)) {
		return nil, fmt.Errorf("%s ended sooner than it did when opened", current.reader.Info().Name)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return samples[:n*width], nil
}

func (s *source) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return nil
	}
	s.closed = true
	var err error
	for _, p := range s.parts {
		err = errors.Join(err, p.reader.Close())
	}
	return err
}
