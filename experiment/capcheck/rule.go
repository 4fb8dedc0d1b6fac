package capcheck

import "headstart/internal/stats"

// Limits on an electrode taken alone, which keep an all-bad cap from looking good by comparison with itself.
// Voltages are RMS, in µV. A waking scalp has 3 to 30 in the decoder's band, of which under 20 are broadband.
var (
	floorLimit    = limit{25, 50}
	residualLimit = limit{60, 100} // a child's alpha rhythm reaches 50
	swingLimit    = limit{150, 300}
	toneLimit     = limit{10, 100}
	// The grid strays by a tenth of a percent, so a notch lets about a hundredth through.
	mainsLimit = limit{25, 2000}
)

const (
	flatBelow    = 0.4  // µV; quieter than any scalp
	clippedShare = 0.05 // of the samples

	// From these shares of the range there is little room left, and an input stage may saturate before its converter does.
	littleRoom = 0.75
	softRail   = 0.93
)

// Limits on an electrode against its neighbours.
const (
	harmlessFloor = 10.0 // µV; fine however much quieter the neighbours are

	// Ratios of the floor to the neighbours'.
	farLouder  = 5.0
	louder     = 2.5
	quieter    = 0.4
	farQuieter = 0.1

	// Hum enters through a contact's impedance, so many times the neighbours' hum means a contact many times worse.
	moreHum    = 5.0
	strongHum  = 100.0 // µV
	extremeHum = 500.0

	// Unrelated signals stay under unrelated for a few seconds, and electrodes on one scalp mostly lie above related.
	unrelated = 0.25
	related   = 0.5

	// A pop is a piece that is loud, and louder than it is in the neighbours, by these.
	popLevel = 50.0 // µV
	popRatio = 6.0
	popShare = 0.35 // of the pieces: more than one knock makes
)

// limit is where a measure turns fair, and where bad.
type limit struct{ fair, bad float64 }

func (l limit) grade(value float64) Status {
	switch {
	case value >= l.bad:
		return Bad
	case value >= l.fair:
		return Fair
	}
	return Good
}

// finding is one thing that may be wrong with an electrode.
type finding struct {
	status Status
	fault  Fault
}

func when(holds bool, status Status, fault Fault) finding {
	if !holds {
		return finding{Good, ""}
	}
	return finding{status, fault}
}

// worst takes the first of equals, so findings list causes before their effects.
func worst(findings ...finding) finding {
	for _, status := range []Status{Bad, Fair} {
		for _, f := range findings {
			if f.status == status {
				return f
			}
		}
	}
	return finding{Good, ""}
}

// judgeAlone says what is wrong with an electrode whatever the others do.
func judgeAlone(m measures) finding {
	return worst(
		when(m.clipped >= clippedShare, Bad, Railed),
		when(stats.Median(m.pieces) < flatBelow && m.rangeUsed >= softRail, Bad, Railed),
		when(stats.Median(m.pieces) < flatBelow, Bad, Flat),
		when(m.mains >= mainsLimit.bad, Bad, Mains),
		finding{toneLimit.grade(m.tone), Interference},
		finding{floorLimit.grade(m.floor), Noisy},
		finding{residualLimit.grade(m.residual), Noisy},
		finding{swingLimit.grade(m.amplitude), Noisy},
		when(m.rangeUsed >= littleRoom, Fair, Offset),
		finding{mainsLimit.grade(m.mains), Mains},
	)
}

// judgeAmong says what an electrode's neighbours show to be wrong with it. Hum, offset and a difference in
// level are each harmless alone; it takes a second sign to show that the electrode is off the scalp.
func judgeAmong(e electrode, usual neighbourhood) finding {
	nearRail := e.rangeUsed >= softRail
	unlike := e.likeness < unrelated
	if usual.floor == 0 {
		return when(nearRail && unlike, Bad, Railed)
	}
	ratio := e.floor / usual.floor
	loud := ratio >= louder && e.floor >= harmlessFloor
	quiet := ratio <= quieter
	apart := unlike && usual.likeness >= related
	drowned := loud && usual.likeness >= related && e.likeness < usual.likeness/2
	hums := e.mains >= strongHum && e.mains >= moreHum*usual.mains
	return worst(
		when(nearRail && (quiet || apart), Bad, Railed),
		when(hums && (loud || quiet || apart), Bad, Mains),
		when(hums && unlike && e.mains >= extremeHum, Bad, Mains),
		when(ratio <= farQuieter, Bad, Flat),
		when(drowned || loud && ratio >= farLouder, Bad, Noisy),
		when(pops(e.pieces, usual.pieces) >= popShare, Bad, Loose),
		when(apart && quiet, Bad, Loose),
		when(loud, Fair, Noisy),
		when(apart, Fair, Loose),
	)
}

// pops is the share of pieces in which an electrode jumps and its neighbours don't.
func pops(pieces, usual []float64) float64 {
	count := 0.0
	for i, level := range pieces {
		if level >= popLevel && level >= popRatio*usual[i] {
			count++
		}
	}
	return count / float64(len(pieces))
}
