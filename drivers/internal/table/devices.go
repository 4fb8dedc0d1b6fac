package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/drivers/internal/catalogue"
	"headstart/drivers/internal/cues"
	"headstart/drivers/internal/eegfile"
)

func findLayout(f *eegfile.File, s *shape, path string, open eegfile.Opener) (*layout, error) {
	if l := easyLayout(s, path, open); l != nil {
		return l, nil
	}
	openBCI := strings.Contains(s.preamble, "openbci raw") || strings.Contains(s.preamble, "obci sd convert")
	if openBCI && s.names == nil {
		return oldOpenBCILayout(s), nil
	}
	if l := brainFlowLayout(s); l != nil {
		return l, nil
	}
	l, err := plainLayout(f, s)
	if err != nil {
		return nil, err
	}
	switch {
	case openBCI || s.hasColumns("Sample Index", "EXG Channel 0"):
		l.asOpenBCI()
	case isKaggle(s):
		l.format, l.rate, l.microvolts = kaggleFormat, kaggleRate, true
	default:
		l.asExportOf(catalogue.Recognise(s.clues()))
	}
	return l, nil
}

// clues describe a table to the catalogue. Without a header, a counter in a known place is all there is to go by.
func (s *shape) clues() catalogue.Clues {
	if s.names != nil {
		return catalogue.Clues{Names: s.names}
	}
	return catalogue.Clues{Names: make([]string, len(s.types)), Counts: s.counts}
}

// asExportOf adds what the catalogue knows of a device's own table. A device that only its montage gave away adds nothing.
func (l *layout) asExportOf(device catalogue.Device) {
	if device.Rates == nil {
		return
	}
	l.device, l.rates = device.ID, device.Rates
	l.format = cmp.Or(device.Format, device.Name)
	if device.Logged {
		l.logged, l.tick = true, 1
	}
	if c := l.find(stamp); c >= 0 && strings.EqualFold(l.columns[c].Name, "TIME_STAMP") {
		l.columns[c].role = skipped // Emotiv's whole seconds, with the milliseconds in another column
	}
}

func (s *shape) hasColumns(names ...string) bool {
	return !slices.ContainsFunc(names, func(name string) bool {
		return !slices.ContainsFunc(s.names, func(column string) bool { return strings.EqualFold(column, name) })
	})
}

func isElectrode(name string) bool {
	kind := caps.KindOf(name)
	return kind == drivers.EEG || kind == drivers.EMG || kind == drivers.EOG
}

// asOpenBCI completes the layout of version 5 and later, which name their columns.
func (l *layout) asOpenBCI() {
	l.format, l.logged = "OpenBCI", true
	electrodes := 0
	for c := range l.columns {
		switch col := &l.columns[c]; {
		case col.role != signal:
		case c > 0 && l.columns[c-1].role == stamp && strings.EqualFold(col.Name, "other"):
			col.role, col.style = marker, cues.Markers // before it had a name of its own
		case strings.HasPrefix(strings.ToLower(col.Name), "other"):
			col.role = skipped // raw bytes of the packet
		case isElectrode(col.Name):
			col.Kind, col.Unit = caps.KindOf(col.Name), drivers.Microvolt
			electrodes++
		}
	}
	l.asOpenBCIBoard(electrodes)
}

// asOpenBCIBoard tells the board from its number of electrodes.
func (l *layout) asOpenBCIBoard(electrodes int) {
	device := catalogue.OpenBCI(electrodes)
	l.device = device.ID
	if device.Counter && l.columns[0].role == skipped {
		l.columns[0].role = counter
	}
}

func electrode(name string) column {
	return column{role: signal, Channel: drivers.Channel{Name: name, Kind: drivers.EEG, Unit: drivers.Microvolt}}
}

func exg(i int) column { return electrode("EXG Channel " + strconv.Itoa(i)) }

func sensor(name string) column {
	return column{role: signal, Channel: drivers.Channel{Name: name, Kind: drivers.Other}}
}

func accelerometer(i int) column { return sensor("Accel Channel " + strconv.Itoa(i)) }

func markerCodes() column {
	return column{role: marker, style: cues.Markers, Channel: drivers.Channel{Name: "Marker"}}
}

var statedChannels = regexp.MustCompile(`number of channels\W+(\d+)`)

// oldOpenBCILayout is that of versions 1 to 4: the counter, the electrodes, auxiliary values,
// and perhaps the time of day and the time since 1970.
func oldOpenBCILayout(s *shape) *layout {
	l := &layout{format: "OpenBCI", rate: s.statedRate(), logged: true, columns: make([]column, len(s.types))}
	values := 1
	for values < len(s.types) && s.types[values] == numeric && s.tickOf(values, column{}) != 1e-3 {
		values++
	}
	electrodes := values - 1
	for _, inputs := range []int{4, 8, 16} {
		if inputs < values {
			electrodes = inputs
		}
	}
	if match := statedChannels.FindStringSubmatch(s.preamble); match != nil {
		stated, _ := strconv.Atoi(match[1])
		electrodes = min(stated, values-1)
	}
	l.required = 1 + electrodes
	for c := 1; c < values; c++ {
		switch aux := c - 1 - electrodes; {
		case aux < 0:
			l.columns[c] = exg(c - 1)
		case aux < 3:
			l.columns[c] = accelerometer(aux)
		default:
			l.columns[c] = sensor("Aux Channel " + strconv.Itoa(aux-3))
		}
	}
	if last := len(s.types) - 1; last >= values {
		l.tick = s.tickOf(last, column{})
		if l.tick != 0 {
			l.columns[last].role = stamp
		}
	}
	l.asOpenBCIBoard(electrodes)
	return l
}
