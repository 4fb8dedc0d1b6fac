package selfpaced

import (
	"fmt"
	"slices"

	"headstart/model/internal/guard"
	"headstart/model/internal/signal"
	"headstart/model/internal/stream"
	"headstart/model/onset"
)

// Engine is a detector of self-paced movements. Its classes are rest and move.
type Engine struct {
	Detector   onset.Detector   `json:"detector"`
	Positions  [][3]float64     `json:"positions"`
	Evaluation onset.Evaluation `json:"evaluation"`
}

func headerOf(s onset.Setup) signal.Header {
	return signal.Header{
		Kind: signal.Onset, Decoder: s.Name(), Classes: []string{"rest", "move"},
		Window: signal.Window{From: -s.Seconds()}, Rate: s.Rate, Channels: s.Channels,
	}
}

// Setup describes the detector's input.
func (e *Engine) Setup(h *signal.Header) onset.Setup {
	setup, _ := onset.ParseSetup(h.Decoder) // Start has checked the name
	setup.Rate, setup.Channels, setup.Positions = h.Rate, h.Channels, e.Positions
	return setup
}

// Start implements stream.Engine.
func (e *Engine) Start(h *signal.Header) (stream.Runner, error) {
	if _, err := onset.ParseSetup(h.Decoder); err != nil {
		return nil, err
	}
	setup := e.Setup(h)
	extractor, err := onset.NewExtractor(setup)
	if err != nil {
		return nil, err
	}
	if len(h.Classes) != 2 {
		return nil, fmt.Errorf("an onset detector has 2 classes, not %d", len(h.Classes))
	}
	return &runner{detector: &e.Detector, extractor: extractor, rate: setup.Rate}, e.Detector.Check(setup)
}

type runner struct {
	detector  *onset.Detector
	extractor *onset.Extractor
	rule      onset.Switch
	rate      float64
	values    []float64
}

func (*runner) SkipsFaults() bool { return false }

func (r *runner) Push(samples []float64) { r.extractor.Push(samples) }

func (r *runner) frame(d *stream.Decision) onset.Frame {
	r.values = r.extractor.AppendFrame(r.values[:0])
	frame := onset.Frame{Time: float64(d.Sample) / r.rate}
	if d.Hold == "" {
		frame.Values = r.values
	}
	return frame
}

func (r *runner) Decide(d *stream.Decision, sensitivity float64) {
	out := r.rule.Step(r.detector, r.frame(d), sensitivity)
	d.P[0], d.P[1] = 1-out.P, out.P
	d.Evidence, d.Trigger = out.Evidence, out.Trigger
	if out.Artefact {
		d.Hold = guard.Pop
	}
}

// Collector gathers the frames that a detector would see. It takes the detector's place in a stream, so that
// training sees just the same.
type Collector struct {
	runner
	Frames []onset.Frame
	stream *stream.Stream
}

// NewCollector starts on a signal that has the setup's channels.
func NewCollector(setup onset.Setup, layout signal.Layout) (*Collector, error) {
	extractor, err := onset.NewExtractor(setup)
	if err != nil {
		return nil, err
	}
	c := &Collector{runner: runner{extractor: extractor, rate: setup.Rate}}
	h := headerOf(setup)
	c.stream, err = stream.New(&h, c, layout)
	return c, err
}

// Take takes whole interleaved samples of the layout.
func (c *Collector) Take(samples []float64) { c.stream.Push(samples, func(stream.Decision) {}) }

// Start implements stream.Engine.
func (c *Collector) Start(*signal.Header) (stream.Runner, error) { return c, nil }

// Decide keeps the frame in place of deciding.
func (c *Collector) Decide(d *stream.Decision, _ float64) {
	frame := c.frame(d)
	frame.Values = slices.Clone(frame.Values)
	c.Frames = append(c.Frames, frame)
}
