package amp

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"headstart/drivers"
	"headstart/drivers/caps"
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

// adviseNames speaks up when no input can be placed on the head.
func adviseNames(info drivers.Info) string {
	for _, c := range info.Channels {
		if _, onScalp := caps.Locate(c.Name); onScalp && c.Kind == drivers.EEG {
			return ""
		}
	}
	return "no EEG input is named after a place on the head, such as C3; choose a cap, on the Connect screen or with --cap"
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
	info drivers.Info

	low, high []float64 // by channel, over the first second
	seen      int

	arrived, paused time.Time
	pauses          int

	rateNamed bool
}

func newAdviser(kind Kind, info drivers.Info) *adviser {
	n := len(info.Channels)
	return &adviser{kind: kind, info: info, low: slices.Repeat([]float64{math.Inf(1)}, n), high: slices.Repeat([]float64{math.Inf(-1)}, n)}
}

func (a *adviser) unit(b wire.Block, gains []float64) string {
	if float64(a.seen) >= a.info.Rate || a.kind == Cyton { // whose unit is beyond doubt
		return ""
	}
	for sample := range slices.Chunk(b.Samples, len(gains)) {
		for c, v := range sample {
			a.low[c], a.high[c] = min(a.low[c], v*gains[c]), max(a.high[c], v*gains[c])
		}
		a.seen++
	}
	var spans []float64
	for c, channel := range a.info.Channels {
		if span := a.high[c] - a.low[c]; channel.Kind == drivers.EEG && span > 0 {
			spans = append(spans, span)
		}
	}
	if float64(a.seen) < a.info.Rate || spans == nil {
		return ""
	}
	slices.Sort(spans)
	if span := spans[len(spans)/2]; span < leastSpan || span > mostSpan {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(span, 'e', 1, 64), 64)
		return fmt.Sprintf("the EEG spans about %s µV, which is unlikely on a head; if the unit is wrong, set it on the Connect screen or with --unit",
			strconv.FormatFloat(rounded, 'f', -1, 64))
	}
	return ""
}

func (a *adviser) bursts(b wire.Block) string {
	pause := b.Arrived.Sub(a.arrived)
	if a.arrived = b.Arrived; pause < burstPause || b.Restart || a.pauses == burstCount {
		return ""
	}
	if b.Arrived.Sub(a.paused) > burstGap {
		a.pauses = 0
	}
	if a.paused, a.pauses = b.Arrived, a.pauses+1; a.pauses < burstCount {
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
	return fmt.Sprintf("the source announces %g Hz but delivers about %.0f Hz, which shifts every frequency; check its settings", a.info.Rate, 1/c.period)
}
