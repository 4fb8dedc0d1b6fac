package amp

import (
	"math"

	"headstart/drivers"
	"headstart/drivers/internal/lsl"
	"headstart/drivers/internal/wire"
)

// listen starts to follow other programs' markers, where an LSL source was looked for. Beside any other amplifier
// it does so as far as our own markers reach, so that nothing goes out on the network unasked.
func (l *Link) listen(conn wire.Conn) {
	stream, isLSL := conn.(interface{ Where() string })
	switch {
	case isLSL:
		l.listener = lsl.Listen(stream.Where())
	case l.opts.Markers == ThisComputer:
		l.listener = lsl.Listen("127.0.0.1")
	case l.opts.Markers == Network:
		l.listener = lsl.Listen("")
	default:
		return
	}
	l.owned = append(l.owned, l.listener)
}

// addMarkers gives the last block placed the markers that are due by its end. It needs the lock.
func (l *Link) addMarkers(to *drivers.Block) (warnings []string) {
	clock, offset := l.timeline.clock, l.opts.Offset
	markers, problems := l.listener.Take(clock.timeOf(l.timeline.next).Add(-offset))
	for _, marker := range markers {
		// A sample's stamp is the moment at which it is complete, and so counted.
		sample := int64(math.Round(clock.countAt(marker.At.Add(offset)))) - 1
		if sample >= 0 || l.timeline.cutAt > 0 {
			sample = max(sample, l.timeline.cutAt) // a marker from a long gap stays in what is left of it
			to.Events = append(to.Events, drivers.Event{Sample: sample, Label: marker.Label})
		}
	}
	for _, problem := range problems {
		warnings = append(warnings, problem.Error())
	}
	return warnings
}
