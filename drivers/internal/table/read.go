// Package table reads text with a column for each channel and a row for each sample: the exports of
// headsets' own programs, Kaggle's Grasp-and-Lift, and any plain table. It also reads small sheets, and writes CSV.
package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"headstart/drivers"
	"headstart/drivers/internal/catalogue"
	"headstart/drivers/internal/cues"
	"headstart/drivers/internal/eegfile"
	"headstart/internal/textfile"
)

// Options supply what a table does not state.
type Options struct {
	Rate     float64 // 0 if the file tells it
	Cues     cues.Choice
	CodePage textfile.CodePage
	// Described is the list of channels that lies beside a table that Write wrote.
	Described []drivers.Channel
}

// Read opens a table, and checks every row.
func Read(source *io.SectionReader, path string, open eegfile.Opener, opts Options) (*eegfile.File, error) {
	lines := opts.CodePage.NewScanner(source, source.Size())
	s, err := sniff(lines)
	if err != nil {
		return nil, err
	}
	f := &eegfile.File{MayMissValues: true, CodesListed: true}
	l := exportedLayout(s, opts.Described)
	if l == nil {
		l, err = findLayout(f, s, path, open)
	}
	if err != nil {
		return nil, err
	}
	l.describe(f, opts.Cues)
	if len(f.Channels) == 0 {
		return nil, errors.New("its rows hold no channels")
	}
	r := newRows(s, l.columns, lines)
	r.needed, r.ragged = cmp.Or(l.required, r.needed), l.required > 0
	s.dropCueRows(*r)
	timing := newTiming(s, l)
	if opts.Rate == 0 && l.rate == 0 && l.rates == nil && timing.clock == nil {
		return nil, eegfile.ErrNoRate
	}
	f.Decoder = r
	markers := newMarkerColumns(l.columns)
	if err := survey(f, s, r, timing, markers); err != nil {
		return nil, err
	}
	if err := timing.settleRate(f, opts.Rate); err != nil {
		return nil, err
	}
	if err := cues.Add(f, tracksOf(markers)); err != nil {
		return nil, err
	}
	if err := timing.markBreaks(f); err != nil {
		return nil, err
	}
	if l.format == kaggleFormat {
		return f, readKaggleEvents(f, path, open)
	}
	return f, nil
}

// describe settles which columns hold the cues, and tells f what the columns are.
func (l *layout) describe(f *eegfile.File, choice cues.Choice) {
	device, _ := catalogue.Find(l.device)
	switch {
	case len(choice) > 0:
		l.choose(choice, true)
	case slices.ContainsFunc(l.columns, func(col column) bool { return cues.Choice(device.Cues).Has(col.Name) }):
		l.choose(device.Cues, false)
	}
	f.Format, f.Device, f.UsuallyMicrovolts = l.format, l.device, l.microvolts
	for _, col := range l.columns {
		switch {
		case col.role == signal || col.role == trigger:
			f.Channels = append(f.Channels, col.Channel)
			if col.chosen {
				f.Columns = append(f.Columns, col.Name)
			}
		case col.role != stamp && col.Name != "":
			f.Columns = append(f.Columns, col.Name)
		}
	}
}

// exportedLayout is that of a table which still has the list of its channels beside it, or nil.
func exportedLayout(s *shape, described []drivers.Channel) *layout {
	if len(s.names) < 2 || s.names[0] != timeHeading {
		return nil
	}
	l := &layout{format: "table", tick: 1, microvolts: true, columns: []column{{role: stamp}}}
	for _, name := range s.names[1:] {
		at := slices.IndexFunc(described, func(d drivers.Channel) bool { return d.Name == name })
		if at < 0 {
			return nil
		}
		channel := described[at]
		if channel.Kind == eegfile.CalledEEG {
			channel.Kind = drivers.EEG // this list is ours, or the user's word
		}
		l.columns = append(l.columns, column{role: signal, Channel: channel})
	}
	return l
}

// dropCueRows leaves only samples among the first rows, unless there are none.
func (s *shape) dropCueRows(r rows) {
	samples := slices.DeleteFunc(slices.Clone(s.rows), func(row line) bool {
		r.cells = row.cells
		return r.timed && r.isCueRow()
	})
	if len(samples) > 0 {
		s.rows = samples
	}
}

// survey reads every row once, to count and check them and to follow the columns of cues.
func survey(f *eegfile.File, s *shape, r *rows, timing *timing, markers []markerColumn) error {
	r.between = func() {
		for i := range markers {
			if len(r.cell(markers[i].column)) > 0 {
				markers[i].take(r, f.Samples)
			}
		}
	}
	defer func() { r.between = nil }()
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
		whole := r.isWhole()
		if !whole {
			broken, firstBroken = broken+1, cmp.Or(firstBroken, r.lines.Line())
			r.cells = r.cells[:0]
		}
		if err := timing.take(r, f.Samples); err != nil {
			return err
		}
		for i := 0; i < len(markers) && whole; i++ {
			markers[i].take(r, f.Samples)
		}
		f.Samples++
	}
	if broken > 1 && int64(broken) > f.Samples/10 {
		return fmt.Errorf("line %d and %d more do not have the table's %d columns; "+
			"if numbers have decimal commas, separate the columns with semicolons", firstBroken, broken-1, len(r.columns))
	}
	if broken > 0 {
		f.Warnf("%s without the table's %d columns, the first on line %d, were read as missing values",
			eegfile.Count(broken, "row"), len(r.columns), firstBroken)
	}
	r.warn(f)
	return r.lines.Err()
}

func (r *rows) warn(f *eegfile.File) {
	f.Warn(r.lines.Warning("the table"))
	if r.unended {
		f.Warnf("the last line has no line end; if the file is cut off, its last value may be incomplete")
	}
	if r.remark > 0 {
		f.Warnf("text among or below the rows was passed over, first on line %d", r.remark)
	}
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
