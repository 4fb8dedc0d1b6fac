package model

import (
	"fmt"

	"headstart/model/onset"
)

const onsetKind = "onset"

func init() {
	kinds[onsetKind] = func(*header) (engine, error) { return &onsetEngine{}, nil }
}

// onsetEngine is a detector of self-paced movements. Its classes are rest and move.
type onsetEngine struct {
	Detector   onset.Detector   `json:"detector"`
	Positions  [][3]float64     `json:"positions"`
	Evaluation onset.Evaluation `json:"evaluation"`
}

func onsetHeader(s onset.Setup) header {
	return header{
		Kind: onsetKind, DecoderName: string(s.Method), ClassNames: []string{"rest", "move"},
		Span: Window{From: -s.Seconds()}, SampleRate: s.Rate, Inputs: s.Channels,
	}
}

func (e *onsetEngine) setup(h *header) onset.Setup {
	return onset.Setup{Method: onset.Method(h.DecoderName), Rate: h.SampleRate, Channels: h.Inputs, Positions: e.Positions}
}

func (e *onsetEngine) start(h *header) (runner, error) {
	setup := e.setup(h)
	extractor, err := onset.NewExtractor(setup)
	if err != nil {
		return nil, err
	}
	if len(h.ClassNames) != 2 {
		return nil, fmt.Errorf("an onset detector has 2 classes, not %d", len(h.ClassNames))
	}
	return &onsetRunner{detector: &e.Detector, extractor: extractor, rate: setup.Rate}, e.Detector.Check(setup)
}

type onsetRunner struct {
	detector  *onset.Detector
	extractor *onset.Extractor
	rule      onset.Switch
	rate      float64
	values    []float64
}

func (r *onsetRunner) push(samples []float64) { r.extractor.Push(samples) }

func (r *onsetRunner) decide(d *Decision, sensitivity float64) {
	r.values = r.extractor.AppendFrame(r.values[:0])
	frame := onset.Frame{Time: float64(d.Sample) / r.rate}
	if d.Hold == "" {
		frame.Values = r.values
	}
	out := r.rule.Step(r.detector, frame, sensitivity)
	d.P[0], d.P[1], d.Evidence, d.Trigger = 1-out.P, out.P, out.Evidence, out.Trigger
	if out.Artefact {
		d.Hold = Pop
	}
}

// FrameStream gives the frames that an onset detector would see of a signal, to fit one or to
// try several. It is for one goroutine at a time.
type FrameStream struct {
	stream    *Stream
	collector *frameCollector
	decisions []Decision
}

// frameCollector takes a detector's place in a Stream, so that training sees just what it will.
type frameCollector struct {
	extractor *onset.Extractor
	rate      float64
	frames    []onset.Frame
	size      int
}

func (c *frameCollector) start(*header) (runner, error) { return c, nil }

func (c *frameCollector) push(samples []float64) { c.extractor.Push(samples) }

func (c *frameCollector) decide(d *Decision, _ float64) {
	values := c.extractor.AppendFrame(make([]float64, 0, c.size))
	if c.size = len(values); d.Hold != "" {
		values = nil
	}
	c.frames = append(c.frames, onset.Frame{Time: float64(d.Sample) / c.rate, Values: values})
}

// NewFrameStream starts on a signal that has the setup's channels.
func NewFrameStream(setup onset.Setup, layout Layout) (*FrameStream, error) {
	extractor, err := onset.NewExtractor(setup)
	if err != nil {
		return nil, err
	}
	collector := &frameCollector{extractor: extractor, rate: setup.Rate}
	stream, err := (&Model{header: onsetHeader(setup), engine: collector}).NewStream(layout)
	if err != nil {
		return nil, err
	}
	return &FrameStream{stream: stream, collector: collector}, nil
}

// Push takes whole interleaved samples. NaN marks missing values.
func (f *FrameStream) Push(samples []float64) {
	f.decisions = f.stream.Push(f.decisions[:0], samples)
}

// Frames returns all the frames so far. Later pushes do not change them.
func (f *FrameStream) Frames() []onset.Frame { return f.collector.frames }
