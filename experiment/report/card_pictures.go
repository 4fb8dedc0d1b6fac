package report

import (
	"image/color"
	"math"
	"slices"

	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/internal/scalp"
	"headstart/experiment/robot"
	"headstart/internal/stats"
	"headstart/model"
)

const (
	wavesRight = cardRight - sideWidth - 50
	sideLeft   = cardRight - sideWidth
)

func drawWaves(pen *cardPen, tr *message.Printer, visit Visit) {
	const width = wavesRight - cardMargin
	trace := visit.Trace
	if len(trace.channels) == 0 {
		reason := tr.Sprintf("There is no recording of this visit to show.")
		if !visit.Consent.Stored {
			reason = tr.Sprintf("Your brain waves stayed yours: as you asked, we kept none of them.")
		}
		pen.paragraph(reason, cardMargin, wavesTop+180, width, 60, 3)
		return
	}
	duration := float64(len(trace.values[0])) / trace.rate
	toX := func(seconds float64) float64 { return cardMargin + width*seconds/duration }
	if trace.hasCue() {
		pen.SetColor(inkWash)
		pen.DrawRoundedRectangle(toX(trace.cueFrom), wavesTop-10, toX(trace.cueTo)-toX(trace.cueFrom), wavesBottom-wavesTop+10, 16)
		pen.Fill()
		pen.write(textLine{text: tr.Sprintf("cue to move"), x: toX(trace.cueFrom) + 18, y: wavesTop + 28, size: 32, bold: true}, inkPink)
	}
	row := float64(wavesBottom-wavesTop-45) / float64(len(trace.channels))
	reach := min(row, 90)
	gain := reach * 0.25 / typicalSize(trace.values)
	inks := []color.Color{inkBlue, inkViolet, inkPink}
	pen.SetLineWidth(3.5)
	for i, values := range trace.values {
		y := wavesTop + 40 + row*(float64(i)+0.5)
		// More than a point to the pixel adds nothing.
		for at := 0; at < len(values); at += max(len(values)/cardWidth, 1) {
			// A blink or a pop is squeezed to fit between its neighbours.
			pen.LineTo(toX(float64(at)/trace.rate), y-reach*math.Tanh(values[at]*gain/reach))
		}
		pen.SetColor(inks[i*len(inks)/len(trace.values)])
		pen.Stroke()
	}
	caption := tr.Sprintf("%.0f seconds of your own brain waves", duration)
	if visit.Origin != drivers.Live {
		caption = tr.Sprintf("%.0f seconds of the signal", duration)
	}
	pen.write(textLine{text: caption, x: cardMargin, y: captionLine, size: 34}, inkMuted)
}

// typicalSize is the median magnitude of the signal, times two; never zero.
func typicalSize(channels [][]float64) float64 {
	sizes := slices.Concat(channels...)
	for i, value := range sizes {
		sizes[i] = math.Abs(value)
	}
	return max(2*stats.Median(sizes), 0.1)
}

func sideCaption(pen *cardPen, text string) {
	line := pen.fit(textLine{text: text, y: captionLine, size: 34}, sideWidth)
	line.x = sideLeft + (sideWidth-pen.measure(line))/2
	pen.write(line, inkMuted)
}

// changes is how strongly each electrode's rhythms followed the cues, from 0 to 1.
// It is empty unless the calibration on those trials beat chance, since noise alone would paint a map too.
func changes(visit Visit) []scalp.Electrode {
	if !measured(visit.Calibration) || visit.Calibration.Verdict == model.Unusable {
		return nil
	}
	electrodes := scalp.Place(visit.Spectra.Channels, scalp.MotorContrast(visit.Spectra))
	sides, peak := slices.Contains(visit.Spectra.Classes, "left"), math.SmallestNonzeroFloat64
	for i, e := range electrodes {
		// Movement weakens the rhythms. Between the hands, either may be the weaker.
		electrodes[i].Value = max(-e.Value, 0)
		if sides {
			electrodes[i].Value = math.Abs(e.Value)
		}
		peak = max(peak, electrodes[i].Value)
	}
	for i := range electrodes {
		electrodes[i].Value /= peak
	}
	return electrodes
}

// drawHead shows a head from above. It glows where the rhythms followed the cues, or else wears a wave.
func drawHead(pen *cardPen, tr *message.Printer, visit Visit) {
	const radius = 180
	const x, y = sideLeft + sideWidth/2, wavesBottom - radius - 5
	pen.SetLineWidth(6)
	pen.SetColor(inkMuted)
	pen.MoveTo(x-26, y-radius+2)
	pen.LineTo(x, y-radius-34)
	pen.LineTo(x+26, y-radius+2)
	pen.Stroke()
	for _, side := range []float64{-1, 1} {
		pen.MoveTo(x+side*(radius-3), y-34)
		pen.CubicTo(x+side*(radius+32), y-50, x+side*(radius+32), y+46, x+side*(radius-4), y+40)
		pen.Stroke()
	}
	if electrodes := changes(visit); len(electrodes) > 0 {
		pen.DrawImage(scalp.Paint(electrodes, 2*radius, glow), x-radius, y-radius)
		sideCaption(pen, tr.Sprintf("Where moving showed"))
	} else {
		for at := -130.0; at <= 130; at++ {
			pen.LineTo(x+at, y-110*math.Exp(-at*at/4700)*math.Sin(at/14.5))
		}
		pen.SetColor(inkPink)
		pen.Stroke()
	}
	pen.SetColor(inkMuted)
	pen.DrawCircle(x, y, radius)
	pen.Stroke()
}

func glow(strength float64) color.NRGBA {
	ink := assets.Pink
	ink.A = uint8(255 * strength * math.Sqrt(strength))
	return ink
}

// drawReadiness shows the mean slow wave around a player's presses.
func drawReadiness(pen *cardPen, tr *message.Printer, waves *robot.Waves) {
	const top, bottom = wavesTop + 55, wavesBottom - 15
	count := min(len(waves.Seconds), len(waves.Readiness))
	if count < 2 {
		return
	}
	low, high := slices.Min(waves.Readiness), slices.Max(waves.Readiness)
	toX := func(seconds float64) float64 {
		return sideLeft + sideWidth*(seconds-waves.Seconds[0])/(waves.Seconds[count-1]-waves.Seconds[0])
	}
	pen.SetColor(inkMuted)
	pen.SetLineWidth(3)
	pen.DrawLine(toX(0), wavesTop+42, toX(0), wavesBottom)
	pen.Stroke()
	label := textLine{text: tr.Sprintf("press"), y: wavesTop + 28, size: 32, bold: true}
	label.x = toX(0) - pen.measure(label)/2
	pen.write(label, inkPink)
	for i, value := range waves.Readiness[:count] {
		pen.LineTo(toX(waves.Seconds[i]), bottom-(bottom-top)*(value-low)/max(high-low, 1e-9))
	}
	pen.SetColor(inkBlue)
	pen.SetLineWidth(7)
	pen.Stroke()
	sideCaption(pen, tr.Sprintf("The wave around a press"))
}
