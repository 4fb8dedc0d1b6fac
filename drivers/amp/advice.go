package amp

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"headstart/drivers"
	"headstart/drivers/internal/catalogue"
	"headstart/drivers/internal/inputs"
	"headstart/drivers/internal/wire"
)

// Warnings lists what is odd about the source but does not stop it, each with its remedy.
// The list only grows; some entries need a few seconds of signal.
func (l *Link) Warnings() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.warnings)
}

func (l *Link) warn(warnings ...string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, warning := range warnings {
		if warning != "" && !slices.Contains(l.warnings, warning) {
			l.warnings = append(l.warnings, warning)
		}
	}
}

const (
	// A second of EEG spans between these, in µV. A thousand times less or more does not.
	leastSpan, mostSpan = 0.5, 20_000

	burstPause = 200 * time.Millisecond
	burstCount = 6 // pauses in a row, each within burstGap of the one before
	burstGap   = 1500 * time.Millisecond

	oddRate = 0.02
)

// adviser watches an amplifier's blocks for mistakes in its set-up. It names each once.
type adviser struct {
	kind Kind
	description

	low, high []float64 // by channel, over the first second
	fractions bool      // some EEG in it was no whole number
	seen      int
	step      atomic.Pointer[catalogue.Device] // whose converter step is on offer

	arrived, paused time.Time
	pauses          int

	rateNamed bool
}

func newAdviser(kind Kind, d description) *adviser {
	each := func(value float64) []float64 { return slices.Repeat([]float64{value}, len(d.gains)) }
	return &adviser{kind: kind, description: d, low: each(math.Inf(1)), high: each(math.Inf(-1))}
}

// LikelyStep is a value for Options.Unit, once a source has turned out to send whole numbers without a unit
// that look like the converter steps of a known device. Unconfirmed says that no source for that step is known.
func (l *Link) LikelyStep() (step string, unconfirmed bool) {
	if l.adviser == nil {
		return "", false
	}
	device := l.adviser.step.Load()
	if device == nil {
		return "", false
	}
	return device.Step, device.Unconfirmed
}

func (a *adviser) unit(b wire.Block) string {
	if float64(a.seen) >= a.info.Rate || a.kind == Cyton { // whose unit is beyond doubt
		return ""
	}
	for sample := range slices.Chunk(b.Samples, len(a.gains)) {
		for c, v := range sample {
			a.low[c], a.high[c] = min(a.low[c], v*a.gains[c]), max(a.high[c], v*a.gains[c])
			a.fractions = a.fractions || a.info.Channels[c].Kind == drivers.EEG && v != math.Round(v)
		}
		a.seen++
	}
	if float64(a.seen) < a.info.Rate {
		return ""
	}
	switch span := a.usualSpan(); {
	case span == 0:
	case a.unitless && !a.fractions:
		device := a.reading.Device
		if device.ID == "" && a.kind == FieldTrip {
			device, _ = catalogue.Find("porti") // whose feeder is the one known to send raw steps
		}
		likely := inputs.LikelyStep(device, span)
		a.step.Store(&likely)
		return inputs.StepWarning(likely)
	case span < leastSpan || span > mostSpan:
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(span, 'e', 1, 64), 64)
		return fmt.Sprintf("the EEG spans about %s µV, which is unlikely on a head; "+
			"if the unit is wrong, set it on the Connect screen or with --unit", strconv.FormatFloat(rounded, 'f', -1, 64))
	}
	return ""
}

// usualSpan is the median over the EEG channels that vary, or 0.
func (a *adviser) usualSpan() float64 {
	var spans []float64
	for c, channel := range a.info.Channels {
		if span := a.high[c] - a.low[c]; channel.Kind == drivers.EEG && span > 0 {
			spans = append(spans, span)
		}
	}
	if spans == nil {
		return 0
	}
	slices.Sort(spans)
	return spans[len(spans)/2]
}

func (a *adviser) bursts(b wire.Block) string {
	pause := b.Arrived.Sub(a.arrived)
	a.arrived = b.Arrived
	if pause < burstPause || b.Restart || a.pauses == burstCount {
		return ""
	}
	if b.Arrived.Sub(a.paused) > burstGap {
		a.pauses = 0
	}
	a.paused = b.Arrived
	a.pauses++
	if a.pauses < burstCount {
		return ""
	}
	remedy := "make the sender's blocks smaller, or use a cable"
	if a.kind == Cyton {
		remedy = "set the serial port's latency timer to 1 ms (Windows: Device Manager, Port Settings, Advanced; " +
			"Linux: /sys/bus/usb-serial/devices/*/latency_timer)"
	}
	return fmt.Sprintf("samples come in bursts %.1f s apart, which makes games slow to answer; %s", pause.Seconds(), remedy)
}

func (a *adviser) rate(c *clock) string {
	const enough = 30 // seconds
	if a.rateNamed || len(c.points) < enough || math.Abs(c.nominal/c.period-1) < oddRate {
		return ""
	}
	a.rateNamed = true
	return fmt.Sprintf("the source announces %g Hz but delivers about %.0f Hz, which shifts every frequency; check its settings",
		a.info.Rate, 1/c.period)
}
