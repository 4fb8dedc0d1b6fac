package live

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/message"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment"
	"headstart/experiment/capcheck"
)

const (
	traceSeconds  = 5.0
	filterSeconds = 1.5 // of signal before the traces, for their filter to settle on
	tracesShown   = 8
	laneMicrovolt = 120.0
	// The spectrum spans these powers of ten, in µV/√Hz.
	spectrumFloor, spectrumCeiling = -1.0, 2.0
)

// SignalView is the scrolling traces of a group of inputs, and the spectrum of one.
type SignalView struct {
	tr               *message.Printer
	Root             fyne.CanvasObject
	station          *experiment.Station
	info             drivers.Info
	traces, spectrum *scope
	group            *widget.Select
	groups           [][]int // inputs, from 1
	band             capcheck.Band
}

// NewSignalView starts with the motor electrodes.
func NewSignalView(tr *message.Printer, station *experiment.Station) *SignalView {
	info := station.Info()
	v := &SignalView{tr: tr, station: station, info: info, traces: newScope(40, 17), spectrum: newScope(26, 17), band: capcheck.UsualBand}
	v.group = widget.NewSelect(nil, nil)
	var motor, shown []int
	for i, channel := range info.Channels {
		if channel.Kind == drivers.EEG || channel.Kind == drivers.EMG || channel.Kind == drivers.EOG {
			shown = append(shown, i+1)
		}
		if channel.Kind == drivers.EEG && capcheck.OverHandArea(channel.Name) {
			motor = append(motor, i+1)
		}
	}
	if len(motor) > 0 && len(shown) > tracesShown {
		// Of a dense cap, the middle ones are the row through C3 and C4.
		skip := max(0, len(motor)-tracesShown+1) / 2
		v.groups, v.group.Options = [][]int{motor[skip : len(motor)-skip]}, []string{tr.Sprintf("Motor electrodes")}
	}
	for group := range slices.Chunk(shown, tracesShown) {
		v.groups = append(v.groups, group)
		v.group.Options = append(v.group.Options, tr.Sprintf("Inputs %d–%d", group[0], group[len(group)-1]))
	}
	v.group.SetSelectedIndex(0)

	bands := []capcheck.Band{capcheck.UsualBand, {Low: 8, High: 30}, {Low: 0.5, High: 70}}
	var labels []string
	for _, b := range bands {
		labels = append(labels, tr.Sprintf("%v–%v Hz", b.Low, b.High))
	}
	band := ui.Menu(labels, 0, func(i int) { v.band = bands[i] })
	scopes := ui.Columns([]float32{2, 1}, v.traces.root, v.spectrum.root)
	v.Root = container.NewBorder(container.NewGridWithColumns(2, v.group, band), nil, nil, nil, scopes)
	return v
}

// Update draws the latest signal. selected is an input from 1, or 0.
func (v *SignalView) Update(ratings []capcheck.Rating, selected int) {
	if len(v.groups) == 0 {
		return
	}
	samples := v.station.Recent(traceSeconds + filterSeconds)
	inputs := v.groups[v.group.SelectedIndex()]
	if selected > 0 && !slices.Contains(inputs, selected) {
		inputs = append([]int{selected}, inputs[:min(len(inputs), tracesShown-1)]...)
	}
	curves, labels := traces(v.info, samples, inputs, v.band, ratings, selected)
	v.traces.show(curves, append(labels, scopeLabel{v.tr.Sprintf("%.0f s, %.0f µV between lines", traceSeconds, laneMicrovolt), 0.5, 2}))
	if selected == 0 {
		selected = inputs[len(inputs)/2]
	}
	v.showSpectrum(samples, selected)
}

// traces gives each input a lane, in the colour of its rating.
func traces(
	info drivers.Info, samples []float64, inputs []int, band capcheck.Band, ratings []capcheck.Rating, selected int,
) (curves []curve, labels []scopeLabel) {
	length, lane := int(traceSeconds*info.Rate), 1/float64(len(inputs))
	for i, input := range inputs {
		trace := capcheck.Trace(info, samples, input, band)
		trace = trace[max(0, len(trace)-length):]
		c := curve{slices.Repeat([]float64{math.NaN()}, length), assets.Cyan}
		for j, microvolts := range trace {
			c.values[length-len(trace)+j] = 1 - lane*(float64(i)+0.5-min(max(microvolts/laneMicrovolt, -0.6), 0.6))
		}
		at := slices.IndexFunc(ratings, func(r capcheck.Rating) bool { return r.Input == input })
		if at >= 0 && ratings[at].Status != capcheck.Good {
			c.ink = StatusColour(ratings[at].Status)
		} else if input == selected {
			c.ink = assets.Text
		}
		curves = append(curves, c)
		labels = append(labels, scopeLabel{laneName(info.Channels[input-1].Name, input), -1, float32(lane * (float64(i) + 0.5))})
	}
	return curves, labels
}

func (v *SignalView) showSpectrum(samples []float64, input int) {
	hz, density := capcheck.Spectrum(v.info, samples, input, v.band)
	if len(hz) < 2 {
		return
	}
	height := func(power float64) float64 { return (power - spectrumFloor) / (spectrumCeiling - spectrumFloor) }
	for i, value := range density {
		density[i] = height(math.Log10(max(value, 1e-9)))
	}
	low, high := hz[0], hz[len(hz)-1]
	labels := []scopeLabel{
		{ui.Shortened(v.info.Channels[input-1].Name, 10) + ", µV/√Hz ", 1, 0},
		{fmt.Sprintf("%.0f", low), 0, 2}, {fmt.Sprintf("%.0f", (low+high)/2), 0.5, 2}, {fmt.Sprintf("%.0f Hz", high), 1, 2},
	}
	var curves []curve
	for power := spectrumFloor; power <= spectrumCeiling; power++ {
		curves = append(curves, curve{[]float64{height(power), height(power)}, assets.Line})
		labels = append(labels, scopeLabel{v.tr.Sprintf("%v", math.Pow(10, power)), -1, float32(1 - height(power))})
	}
	v.spectrum.show(append(curves, curve{density, assets.Pink}), labels)
}

// laneName falls back on the input's number, since long names such as "Channel 12" all start alike.
func laneName(name string, input int) string {
	if ui.Shortened(name, 5) != name {
		return strconv.Itoa(input)
	}
	return name
}
