package experiment

import (
	"slices"
	"sync"

	"headstart/drivers"
	"headstart/experiment/internal/worker"
	"headstart/experiment/offline"
	"headstart/model"
)

const (
	triggerLabel = "trigger"
	// staleSeconds is the age at which a decision no longer tells what the player wants.
	staleSeconds       = 1.0
	defaultSensitivity = 0.5
)

// port is a feed's way back to the amplifier: the station itself, or the pipe to it.
type port interface {
	now() int64
	stalled() bool
	mark(drivers.Event)
	act(drivers.Action)
}

// feed is the Brain: it runs the classifier goroutine and keeps its decisions for Poll.
type feed struct {
	info       drivers.Info
	layout     model.Layout
	classes    []string
	window     model.Window
	port       port
	classifier *worker.Queue[drivers.Block]

	// Only the classifier touches these.
	stream  *model.Stream // nil without a model
	first   int64         // the sample that the stream counts from; negative until one comes
	scratch []model.Decision
	applied float64

	mu          sync.Mutex
	decisions   []model.Decision
	liveFrom    int64 // what was decided before this only warmed the classifier up
	handled     int64
	recent      history
	listening   bool
	sensitivity float64
}

func newFeed(info drivers.Info, leftOut []string, m *model.Model, p port, inline bool) (*feed, error) {
	f := &feed{
		info: info, layout: offline.LayoutOf(info, leftOut), port: p, first: -1, recent: history{info: info},
		liveFrom: p.now(), applied: defaultSensitivity, sensitivity: defaultSensitivity,
	}
	if m != nil {
		stream, err := m.NewStream(f.layout)
		if err != nil {
			return nil, err
		}
		f.stream, f.classes, f.window = stream, m.Classes(), m.Window()
	}
	f.classifier = worker.New(inline, f.classify)
	return f, nil
}

func (f *feed) push(b drivers.Block) { f.classifier.Send(b) }

func (f *feed) close() { f.classifier.Close() }

func (f *feed) classify(b drivers.Block) {
	b = masked(b, f.info)
	if f.first < 0 {
		f.first = b.First
	}
	f.mu.Lock()
	sensitivity := f.sensitivity
	f.mu.Unlock()
	if f.stream != nil {
		if sensitivity != f.applied {
			f.stream.SetSensitivity(sensitivity)
			f.applied = sensitivity
		}
		f.scratch = f.stream.Push(f.scratch[:0], b.Samples)
	}

	f.mu.Lock()
	defer f.mu.Unlock()
	f.handled = endOf(b, f.info)
	if f.listening {
		f.recent.blocks = append(f.recent.blocks, b)
	} else {
		f.recent.add(b)
	}
	f.dropStale(f.handled)
	for _, decision := range f.scratch {
		decision.Sample += f.first
		if decision.Sample > f.liveFrom {
			f.decisions = append(f.decisions, decision)
		}
	}
}

func (f *feed) dropStale(now int64) {
	oldest := now - samplesIn(staleSeconds, f.info.Rate)
	f.decisions = slices.DeleteFunc(f.decisions, func(d model.Decision) bool { return d.Sample < oldest })
}

// take empties the feed. A classifier that has fallen behind counts as a stall.
func (f *feed) take(now int64, stalled bool) Reading {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.dropStale(now)
	reading := Reading{
		Now: now, Rate: f.info.Rate, Sensitivity: f.sensitivity, Window: f.window,
		Stalled: stalled || now-f.handled > samplesIn(2*staleSeconds, f.info.Rate),
	}
	if !reading.Stalled {
		reading.Decisions = f.decisions
	}
	f.decisions = nil
	return reading
}

func (f *feed) Poll() Reading {
	reading := f.take(f.port.now(), f.port.stalled())
	for _, decision := range reading.Decisions {
		if decision.Trigger {
			f.port.mark(drivers.Event{Sample: decision.Sample, Label: triggerLabel})
		}
	}
	return reading
}

func (f *feed) Samples() []drivers.Block {
	f.mu.Lock()
	defer f.mu.Unlock()
	blocks := f.recent.blocks
	f.recent.blocks, f.listening = nil, true
	return blocks
}

func (f *feed) SetSensitivity(s float64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.sensitivity = min(max(s, 0), 1)
}

func (f *feed) Mark(label string) int64 {
	now := f.port.now()
	f.port.mark(drivers.Event{Sample: now, Label: label})
	return now
}

func (f *feed) Act(action drivers.Action) { f.port.act(action) }
func (f *feed) Origin() drivers.Origin    { return f.info.Origin }
func (f *feed) Info() drivers.Info        { return f.info }
func (f *feed) Layout() model.Layout      { return f.layout }
func (f *feed) Classes() []string         { return f.classes }
