package table

import (
	"slices"
	"strconv"

	"headstart/drivers/internal/catalogue"
)

// brainFlowLayout is that of BrainFlow's array, as it saves it or as pandas does: with numbers for names, after a column of row numbers.
func brainFlowLayout(s *shape) *layout {
	width, index := len(s.types), 0
	if width < 4 {
		return nil
	}
	if s.names != nil {
		index = max(0, slices.Index(s.names, "0"))
	} else if s.counts(0) && s.counts(1) {
		index = 1
	}
	if s.names != nil && s.names[width-1] != strconv.Itoa(width-1-index) {
		return nil
	}
	l := &layout{format: "BrainFlow", tick: 1, logged: true, columns: make([]column, width)}
	switch {
	case isUnixTime(s.typical(width - 2)):
		l.columns[width-2].role, l.columns[width-1] = stamp, markerCodes()
	case isUnixTime(s.typical(width - 1)): // from before there were markers
		l.columns[width-1].role = stamp
		width++
	default:
		return nil
	}
	for _, device := range catalogue.Devices() {
		at := slices.IndexFunc(device.BrainFlow, func(row catalogue.BrainFlowRow) bool { return row.Columns == width-index })
		if at >= 0 {
			l.asBrainFlow(l.columns[index:], device, device.BrainFlow[at])
			return l
		}
	}
	return nil
}

func (l *layout) asBrainFlow(columns []column, device catalogue.Device, row catalogue.BrainFlowRow) {
	l.device, l.rates = device.ID, device.Rates
	if row.Rate != 0 {
		l.rates = []float64{row.Rate}
	}
	for i := range device.ElectrodeCount() {
		columns[row.First+i] = exg(i)
		if device.Sites != nil && !device.Convention {
			columns[row.First+i] = electrode(device.Sites[i])
		}
	}
	for i := 0; i < 3 && row.Accelerometer; i++ {
		columns[row.First+device.ElectrodeCount()+i] = accelerometer(i)
	}
	if device.Counter {
		columns[0].role = counter
	}
}
