package capcheck

import (
	"math"

	"golang.org/x/text/message"
)

// Reason says what is wrong with an electrode, with the figure that shows it.
func (r Rating) Reason(tr *message.Printer) string {
	switch r.Fault {
	case Flat:
		return tr.Sprintf("flat: no signal")
	case Railed:
		return tr.Sprintf("railed: at the amplifier's limit")
	case Offset:
		return tr.Sprintf("offset of %.0f mV", math.Abs(r.Offset)/1000)
	case Mains:
		if r.Status == Fair {
			return tr.Sprintf("%.0f Hz mains noise of %.0f µV, which is filtered out", r.MainsHz, r.Mains)
		}
		return tr.Sprintf("%.0f Hz mains noise of %.0f µV", r.MainsHz, r.Mains)
	case Loose:
		return tr.Sprintf("loose: it does not follow its neighbours")
	case Interference:
		return tr.Sprintf("a steady tone near %.0f Hz", r.ToneHz)
	case Noisy:
		return tr.Sprintf("noisy: power of %.0f µV", max(r.Amplitude, r.Residual))
	}
	return tr.Sprintf("clean signal")
}

// Remedy says what to do about an electrode, or nothing if it is good.
func (r Rating) Remedy(tr *message.Printer) string {
	switch r.Fault {
	case Flat:
		return tr.Sprintf("Check that its wire is plugged in.")
	case Railed, Loose:
		return tr.Sprintf("Press it onto the skin and check its wire.")
	case Offset:
		return tr.Sprintf("Wet the sponge again and let it settle.")
	case Mains:
		return tr.Sprintf("Wet the sponge, and keep power cables away.")
	case Interference:
		return tr.Sprintf("Switch off any impedance test, and move chargers away.")
	case Noisy:
		return tr.Sprintf("Move the hair aside; ask them to relax.")
	}
	return ""
}

// CommonCause gives advice when most of the cap is bad, which single electrodes don't explain.
func CommonCause(ratings []Rating, tr *message.Printer) string {
	if len(ratings) < 2 || 2*len(WithStatus(ratings, Bad)) <= len(ratings) {
		return ""
	}
	return tr.Sprintf("Most electrodes are bad at once. Check the reference and the ground first, then the unit of the amplifier.")
}
