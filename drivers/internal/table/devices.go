package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/drivers/internal/eegfile"
)

// cytonFullScale is where the ADS1299 rails at the gain of 24 that OpenBCI's programs start with.
const cytonFullScale = 187500

func findLayout(f *eegfile.File, s *shape) (*layout, error) {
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
	case s.hasColumns("timestamps", "TP9", "AF7", "AF8", "TP10"):
		l.format, l.rates, l.tick, l.logged = "muse-lsl", []float64{256, 220}, 1, true
		for c := range l.columns {
			l.columns[c].Unit = drivers.Microvolt
		}
	case isKaggle(s):
		l.format, l.rate, l.microvolts = kaggleFormat, kaggleRate, true
	}
	return l, nil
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
			col.role = marker // before it had a name of its own
		case strings.HasPrefix(strings.ToLower(col.Name), "other"):
			col.role = skipped // raw bytes of the packet
		case isElectrode(col.Name):
			col.Unit = drivers.Microvolt
			electrodes++
		}
	}
	if l.columns[0].role == skipped {
		l.asCyton(electrodes)
	}
}

// asCyton adds what is known of the Cyton. The Ganglion, with four inputs, numbers its packets
// in several ways, so its counter is of no use.
func (l *layout) asCyton(electrodes int) {
	if electrodes != 8 && electrodes != 16 {
		return
	}
	l.columns[0].role = counter
	for c := range l.columns {
		if l.columns[c].Unit == drivers.Microvolt {
			l.columns[c].FullScale = cytonFullScale
		}
	}
}

func electrode(name string) column {
	return column{signal, drivers.Channel{Name: name, Kind: drivers.EEG, Unit: drivers.Microvolt}}
}

func exg(i int) column { return electrode("EXG Channel " + strconv.Itoa(i)) }

func accelerometer(i int) column {
	return column{signal, drivers.Channel{Name: "Accel Channel " + strconv.Itoa(i), Kind: drivers.Other}}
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
			l.columns[c] = column{signal, drivers.Channel{Name: "Aux Channel " + strconv.Itoa(aux-3), Kind: drivers.Other}}
		}
	}
	if last := len(s.types) - 1; last >= values {
		if l.tick = s.tickOf(last, column{}); l.tick != 0 {
			l.columns[last].role = stamp
		}
	}
	l.asCyton(electrodes)
	return l
}

// brainFlowBoard is a device's row in a BrainFlow file, which ends in the time and a marker.
type brainFlowBoard struct {
	first, electrodes int
	names             string // empty where the user chooses the sites
	accelerometer     bool   // follows the electrodes
	rates             []float64
}

// brainFlowBoards are known by the number of columns, as the file has no header.
var brainFlowBoards = map[int]brainFlowBoard{
	8:  {1, 4, "TP9 AF7 AF8 TP10", false, []float64{256}},         // Muse
	15: {1, 4, "", true, []float64{200}},                          // Ganglion
	19: {0, 8, "Fz C3 Cz C4 Pz PO7 Oz PO8", true, []float64{250}}, // Unicorn
	24: {1, 8, "", true, []float64{250, 500, 1000}},               // Cyton
	25: {1, 4, "", true, []float64{1600}},                         // Ganglion over Wi-Fi
	32: {1, 16, "", true, []float64{125, 250, 500, 1000}},         // Cyton with Daisy, and the synthetic board
	35: {1, 32, "", false, []float64{512}},                        // FreeEEG32
}

func brainFlowLayout(s *shape) *layout {
	width := len(s.types)
	if width < 4 || s.names != nil && s.names[width-1] != strconv.Itoa(width-1) {
		return nil
	}
	l := &layout{format: "BrainFlow", tick: 1, logged: true, columns: make([]column, width)}
	switch {
	case isUnixTime(s.typical(width - 2)):
		l.columns[width-2].role, l.columns[width-1].role = stamp, marker
	case isUnixTime(s.typical(width - 1)): // from before there were markers
		l.columns[width-1].role = stamp
		width++
	default:
		return nil
	}
	board, known := brainFlowBoards[width]
	if !known {
		return nil
	}
	l.rates = board.rates
	for i := range board.electrodes {
		l.columns[board.first+i] = exg(i)
	}
	for i, name := range strings.Fields(board.names) {
		l.columns[board.first+i] = electrode(name)
	}
	for i := 0; i < 3 && board.accelerometer; i++ {
		l.columns[board.first+board.electrodes+i] = accelerometer(i)
	}
	if board.names == "" {
		l.asCyton(board.electrodes)
	}
	return l
}
