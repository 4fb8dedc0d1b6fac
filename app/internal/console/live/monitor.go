package live

import (
	"math"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"golang.org/x/text/message"

	"headstart/app/internal/console/ui"
	"headstart/experiment"
	"headstart/experiment/capcheck"
)

const (
	monitorTraces        = 3
	monitorTraceInterval = 200 * time.Millisecond
	monitorRateInterval  = time.Second
)

// Monitor lets the volunteer watch the cap once it is fitted: each electrode's state, and the signal over the hand areas.
type Monitor struct {
	Root    fyne.CanvasObject
	tr      *message.Printer
	station *experiment.Station
	verdict *canvas.Text
	head    *HeadMap
	traces  *scope

	ratings      []capcheck.Rating
	wereBad      []string // at the rating before
	selected     int      // an input, from 1; 0 for none
	drawn, rated time.Time
}

// NewMonitor suits a panel of about 300 by 300 or more.
func NewMonitor(tr *message.Printer, station *experiment.Station) *Monitor {
	m := &Monitor{tr: tr, station: station, verdict: ui.Heading(tr.Sprintf("Listening…"), 16), traces: newScope(40, 0)}
	m.head = NewHeadMap(tr, station.Info(), func(input int) { m.selected, m.rated = input, time.Time{} })
	m.Root = ui.Arrange(m.arrange, m.verdict, m.head.Root, m.traces.root)
	return m
}

func (m *Monitor) arrange(size fyne.Size) {
	const line, wide = 28, 1.6
	m.fitVerdict(size.Width)
	ui.Place(m.verdict, 7, 0, size.Width-7, line)
	w, h := size.Width, size.Height-line
	if w > wide*h {
		ui.Place(m.head.Root, 0, line, 1.1*h, h)
		ui.Place(m.traces.root, 1.1*h+8, line, w-1.1*h-8, h)
		return
	}
	ui.Place(m.head.Root, 0, line, w, 0.66*h)
	ui.Place(m.traces.root, 4, line+0.67*h, w-8, 0.33*h)
}

func (m *Monitor) fitVerdict(width float32) { ui.Fit(m.verdict, m.verdict.Text, 16, width-14) }

// Update is for every frame. leftOut names the electrodes that the decoder does without.
func (m *Monitor) Update(leftOut []string) {
	if time.Since(m.rated) > monitorRateInterval {
		m.rated = time.Now()
		m.rate(leftOut)
	}
	if time.Since(m.drawn) > monitorTraceInterval && m.ratings != nil {
		m.drawn = time.Now()
		samples := m.station.Recent(traceSeconds + filterSeconds)
		m.traces.show(traces(m.station.Info(), samples, m.inputs(leftOut), capcheck.UsualBand, m.ratings, m.selected))
	}
}

func (m *Monitor) rate(leftOut []string) {
	ratings := Rate(m.station)
	if len(ratings) == 0 {
		return
	}
	bad := capcheck.WithStatus(ratings, capcheck.Bad)
	var lost []string
	for i, r := range ratings {
		switch {
		case r.Status != capcheck.Bad || slices.Contains(leftOut, r.Name):
		case m.ratings == nil || slices.Contains(m.wereBad, r.Name):
			lost = append(lost, r.Name)
		default:
			ratings[i].Status = capcheck.Fair // one poor rating may be a cough
		}
	}
	m.ratings, m.wereBad = ratings, bad
	m.head.LeaveOut(leftOut)
	m.head.Rate(ratings, m.selected)

	text, status := m.tr.Sprintf("○ The cap is holding"), capcheck.Good
	if len(lost) > 0 {
		text, status = m.tr.Sprintf("■ Check %s", ui.Shortened(strings.Join(lost, ", "), 28)), capcheck.Bad
	}
	if text != m.verdict.Text {
		m.verdict.Text, m.verdict.Color = text, StatusColour(status)
		m.fitVerdict(m.Root.Size().Width)
		m.verdict.Refresh()
	}
}

// inputs are those to trace: the one that was clicked, then red ones in use, then the hand areas.
func (m *Monitor) inputs(leftOut []string) (inputs []int) {
	interest := func(r capcheck.Rating) int {
		inUse := !slices.Contains(leftOut, r.Name)
		for rank, holds := range []bool{
			r.Input == m.selected, inUse && r.Status == capcheck.Bad, inUse && slices.Contains([]string{"C3", "Cz", "C4"}, r.Name),
			inUse && r.Motor, inUse,
		} {
			if holds {
				return rank
			}
		}
		return math.MaxInt8
	}
	ranked := slices.Clone(m.ratings)
	slices.SortStableFunc(ranked, func(a, b capcheck.Rating) int { return interest(a) - interest(b) })
	for _, r := range ranked[:min(len(ranked), monitorTraces)] {
		inputs = append(inputs, r.Input)
	}
	slices.Sort(inputs)
	return inputs
}

// Rate checks the cap on the latest signal. It gives nil until there is a second of that.
func Rate(station *experiment.Station) []capcheck.Rating {
	const passedOver = 1 // second, by the check
	info, samples := station.Info(), station.Recent(capcheck.Seconds+passedOver)
	if float64(len(samples)/len(info.Channels)) < info.Rate {
		return nil
	}
	return append([]capcheck.Rating{}, capcheck.Check(info, samples)...)
}
