// Package table reads text with a column for each channel and a row for each sample: the files
// of OpenBCI, BrainFlow, muse-lsl and Kaggle's Grasp-and-Lift, and any plain table. It also writes CSV.
package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
	"headstart/drivers/internal/sidecar"
	"headstart/internal/textfile"
)

// Read opens a table, and checks every row. The rate may be 0 if the file tells it.
func Read(source *io.SectionReader, path string, rate float64, open eegfile.Opener) (*eegfile.File, error) {
	lines := textfile.NewScanner(source, source.Size())
	s, err := sniff(lines)
	if err != nil {
		return nil, err
	}
	f := &eegfile.File{MayMissValues: true}
	l, err := exportedLayout(s, path, open)
	exported := l != nil
	if err == nil && !exported {
		l, err = findLayout(f, s)
	}
	if err != nil {
		return nil, err
	}
	f.Format, f.Device = l.format, l.device
	f.UsuallyMicrovolts = l.microvolts
	r := newRows(s, l.columns, lines)
	r.needed, r.ragged = cmp.Or(l.required, r.needed), l.required > 0
	for _, c := range r.signals {
		f.Channels = append(f.Channels, l.columns[c].Channel)
	}
	if len(f.Channels) == 0 {
		return nil, errors.New("its rows hold no channels")
	}
	timing := newTiming(s, l)
	if rate == 0 && l.rate == 0 && l.rates == nil && timing.clock == nil {
		return nil, eegfile.ErrNoRate
	}
	f.Decoder = r
	if err := survey(f, s, r, timing); err != nil {
		return nil, err
	}
	if err := timing.settle(f, rate); err != nil {
		return nil, err
	}
	if l.format == kaggleFormat {
		return f, readKaggleEvents(f, path, open)
	}
	if !isCSV(path) || len(f.Events) > 0 && !exported {
		return f, nil
	}
	// The onsets go by the time column, which starts later if someone cut off the first rows.
	start := 0.0
	if exported {
		start = s.values(0)[0]
	}
	return f, sidecar.ReadEvents(f, sidecar.OfTable(path).Events, start, open)
}

// isCSV keeps a.txt from taking the tables that belong to its conversion a.csv.
func isCSV(path string) bool { return strings.EqualFold(filepath.Ext(path), ".csv") }

// exportedLayout is that of a table which still has the list of its channels beside it, or nil.
func exportedLayout(s *shape, path string, open eegfile.Opener) (*layout, error) {
	if !isCSV(path) || len(s.names) < 2 || s.names[0] != timeHeading {
		return nil, nil
	}
	described, err := sidecar.ReadChannels(sidecar.OfTable(path).Channels, open)
	if err != nil {
		return nil, err
	}
	l := &layout{format: "table", tick: 1, microvolts: true, columns: []column{{role: stamp}}}
	for _, name := range s.names[1:] {
		at := slices.IndexFunc(described, func(d sidecar.Channel) bool { return d.Name == name })
		if at < 0 {
			return nil, nil
		}
		channel := described[at].Channel
		if channel.Kind == eegfile.CalledEEG {
			channel.Kind = drivers.EEG // this list is ours, or the user's word
		}
		l.columns = append(l.columns, column{signal, channel})
	}
	return l, nil
}

// survey reads every row once, to count and check them and to find the events.
func survey(f *eegfile.File, s *shape, r *rows, timing *timing) error {
	markers := newMarkerColumns(r.columns)
	values := make([]float64, len(r.signals))
	var broken, firstBroken int
	for r.scan() {
		if !r.lines.Ended() && r.isCutOff(s) {
			f.Warnf("the file is cut off in line %d, which was left out", r.lines.Line())
			break
		}
		if err := r.parse(values); err != nil {
			return err
		}
		if !r.isWhole() {
			broken, firstBroken = broken+1, cmp.Or(firstBroken, r.lines.Line())
			r.cells = r.cells[:0]
		}
		if err := timing.take(r, f.Samples); err != nil {
			return err
		}
		for i := range markers {
			if err := markers[i].take(f, r, f.Samples); err != nil {
				return err
			}
		}
		f.Samples++
	}
	if broken > 1 && int64(broken) > f.Samples/10 {
		return fmt.Errorf("line %d and %d more do not have the table's %d columns; if numbers have decimal commas, separate the columns with semicolons",
			firstBroken, broken-1, len(r.columns))
	}
	if broken > 0 {
		f.Warnf("%s without the table's %d columns, the first on line %d, were read as missing values", eegfile.Count(broken, "row"), len(r.columns), firstBroken)
	}
	if line := r.lines.FirstLatin1(); line > 0 {
		f.Warnf("line %d is not UTF-8, and was read as Latin-1; if names or labels look wrong, save the file as UTF-8", line)
	}
	if r.unended {
		f.Warnf("the last line has no line end; if the file is cut off, its last value may be incomplete")
	}
	if r.remark > 0 {
		f.Warnf("text among or below the rows was passed over, first on line %d", r.remark)
	}
	return r.lines.Err()
}

// isCutOff judges a last row without a line end, which many programs write on purpose.
func (r *rows) isCutOff(s *shape) bool {
	last := len(r.cells) - 1
	if last+1 < min(len(r.columns), len(s.rows[0].cells)) {
		return true
	}
	if last != r.needed-1 {
		return false
	}
	if kind := typeOf(r.cells[last]); kind == text || len(r.cells[last]) <= 1 && kind == empty {
		return true
	}
	decimals := func(cell []byte) int {
		if mark := bytes.LastIndexAny(cell, ".,"); mark >= 0 {
			return len(cell) - mark - 1
		}
		return 0
	}
	fewest := math.MaxInt
	for _, row := range s.rows[:len(s.rows)-1] {
		if last < len(row.cells) && typeOf(row.cells[last]) == numeric {
			fewest = min(fewest, decimals(row.cells[last]))
		}
	}
	// Only a column that always has its decimals can show that some are lost.
	const enoughRows = 40
	if fewest < math.MaxInt && len(s.rows) >= enoughRows && decimals(r.cells[last]) < fewest {
		return true
	}
	r.unended = true
	return false
}
