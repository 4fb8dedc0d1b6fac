// Package xdf reads the Extensible Data Format of LabRecorder (github.com/sccn/xdf): one stream
// as the signal, and all marker streams as its events.
package xdf

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
	"headstart/internal/textfile"
)

const maxStreams = 1024

// Recognise tells XDF from its first bytes.
func Recognise(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

// Read opens the stream with a name, or without one the largest stream of EEG.
func Read(source *io.SectionReader, name string, page textfile.CodePage) (*eegfile.File, error) {
	f := &eegfile.File{Format: "XDF", UsuallyMicrovolts: true}
	streams, err := survey(f, source)
	if err != nil {
		return nil, err
	}
	signal, err := choose(f, streams, name)
	if err != nil {
		return nil, err
	}
	f.Rate, f.Samples = signal.rate, signal.samples
	f.Stream, f.StreamType = strings.TrimSpace(signal.Name), strings.TrimSpace(signal.Type)
	f.Channels = eegfile.StreamChannels(signal.Channels, signal.Count, signal.Format)
	f.MayMissValues = signal.number >= eegfile.Float32
	samples := &decoder{stream: signal, chunks: newChunks(source)}
	f.Decoder = samples
	return f, placeEvents(f, source, streams, samples, page)
}

// survey lists the streams, counts their samples and fits their clocks.
func survey(f *eegfile.File, source *io.SectionReader) (map[uint32]*stream, error) {
	streams := map[uint32]*stream{}
	c, offsets := newChunks(source), 0
	for c.scan() {
		switch s := streams[c.stream]; {
		case c.tag == streamHeader && s == nil:
			if len(streams) == maxStreams {
				return nil, fmt.Errorf("it holds more than the limit of %d streams", maxStreams)
			}
			s = parseStream(c.stream, c.content[:min(len(c.content), textfile.MaxSize)])
			if s != nil {
				streams[c.stream] = s
			} else {
				f.Warnf("streams whose header is damaged or claims more than %d channels were left out", eegfile.MaxChannels)
			}
		case s == nil:
		case c.tag == samplesChunk:
			c.damaged = !s.eachSample(c.content, func(float64, []byte) { s.samples++ }) || c.damaged
		case c.tag == clockOffset && len(c.content) >= 16 && offsets < eegfile.MaxEvents:
			var pair [2]float64
			eegfile.Float64.Decode(pair[:], c.content)
			if !math.IsNaN(pair[0] + pair[1]) {
				s.offsets, offsets = append(s.offsets, offset{pair[0], pair[1], c.offset}), offsets+1
			}
		}
	}
	if c.damaged {
		f.Warnf("the file is cut off or damaged; the samples that are whole were read")
	}
	for _, s := range streams {
		s.clocks = fitClocks(s.offsets)
	}
	return streams, c.err
}

func choose(f *eegfile.File, streams map[uint32]*stream, name string) (*stream, error) {
	var signals []*stream
	for _, s := range streams {
		if s.isSignal() {
			signals = append(signals, s)
		}
	}
	if signals == nil {
		return nil, errors.New(
			"it holds no samples of a stream with a regular rate; check that the EEG stream was ticked in the recorder, and that the file is whole")
	}
	worth := func(s *stream) float64 {
		if strings.EqualFold(strings.TrimSpace(s.Type), "EEG") {
			return float64(s.samples) * float64(s.Count)
		}
		return -1 / (float64(s.samples) * float64(s.Count))
	}
	slices.SortFunc(signals, func(a, b *stream) int { return cmp.Or(cmp.Compare(worth(b), worth(a)), cmp.Compare(a.id, b.id)) })
	var names []string
	for _, s := range signals {
		if name != "" && strings.EqualFold(strings.TrimSpace(s.Name), name) {
			return s, nil
		}
		names = append(names, strconv.Quote(s.Name))
	}
	if name != "" {
		return nil, fmt.Errorf("it has no stream %q; choose from %s", name, strings.Join(names, ", "))
	}
	if len(names) > 1 {
		f.Warnf("the stream %s was read; --stream chooses another: %s", names[0], eegfile.List(names[1:]))
	}
	return signals[0], nil
}

// placeEvents gives each marker the sample that was taken at its time. The markers' own stamps
// are never smoothed. On the way it tells the decoder where the samples are.
func placeEvents(f *eegfile.File, source *io.SectionReader, streams map[uint32]*stream, samples *decoder, page textfile.CodePage) error {
	signal := samples.stream
	clock := eegfile.NewClock(firstTimes(source, signal))
	line := timeline{rate: signal.rate}
	var times []float64 // of f.Events
	var breaks []int64
	var err error
	c, sample := newChunks(source), int64(0)
	for err == nil && c.scan() {
		switch s := streams[c.stream]; {
		case s == nil || c.tag != samplesChunk:
		case s == signal:
			samples.remember(sample, c.offset)
			s.eachTimed(c, func(time float64, _ []byte) {
				if isBreak(clock, time) && len(breaks) <= eegfile.MaxEvents {
					line.endPiece()
					breaks = append(breaks, sample)
				}
				line.add(time)
				sample++
			})
		case s.isMarkers():
			s.eachTimed(c, func(time float64, values []byte) {
				if label := f.Text(s.label(values), page); err == nil && s.isNews(label) {
					times, err = append(times, time), f.AddEvent(drivers.Event{Label: label})
				}
			})
		}
	}
	if err = cmp.Or(err, c.err); err != nil {
		return err
	}
	if sample != f.Samples {
		return eegfile.ErrChanged
	}
	line.finish()
	for i, time := range times {
		f.Events[i].Sample = line.sampleAt(time)
	}
	if clock != nil && math.Abs(clock.Step()*f.Rate-1) > 0.01 {
		f.Warnf("the stream states %g Hz, but by its time stamps %.4g samples came each second; events stay with their samples", f.Rate, 1/clock.Step())
	}
	return markBreaks(f, breaks)
}

// isBreak lets a short delay pass, since most programs stamp samples when they get them.
func isBreak(clock *eegfile.Clock, time float64) bool {
	const longestDelay = 0.1 // seconds
	return clock != nil && math.Abs(clock.Tick(time)) > longestDelay
}

func firstTimes(source *io.SectionReader, s *stream) []float64 {
	var times []float64
	for c := newChunks(source); len(times) < eegfile.ClockSample && c.scan(); {
		if c.stream == s.id && c.tag == samplesChunk {
			s.eachTimed(c, func(time float64, _ []byte) {
				if len(times) < eegfile.ClockSample {
					times = append(times, time)
				}
			})
		}
	}
	s.latest = 0
	return times
}

func markBreaks(f *eegfile.File, breaks []int64) error {
	for _, sample := range breaks {
		if err := f.AddEvent(drivers.Event{Sample: sample, Duration: 1, Label: drivers.GapLabel}); err != nil {
			return err
		}
	}
	if breaks != nil {
		f.Warnf("the time stamps jump in %s; the samples were read back to back, and each place is marked %s",
			eegfile.Count(len(breaks), "place"), drivers.GapLabel)
	}
	return nil
}
