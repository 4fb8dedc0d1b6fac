package table

import (
	"bytes"
	"math"
	"strconv"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
)

// markerColumn makes an event of each run of rows with the same mark. Zero and an empty cell are no mark.
type markerColumn struct {
	column int
	label  string // of all its events; empty if the cells give it
	// held says that the column is a trigger port, whose first code is its resting state.
	held     bool
	previous []byte
	event    int // the index of the running event, or -1
}

func newMarkerColumns(columns []column) []markerColumn {
	var markers []markerColumn
	for c, col := range columns {
		if col.role == marker || col.role == trigger {
			markers = append(markers, markerColumn{column: c, held: col.role == trigger, event: -1})
		}
	}
	return markers
}

func (m *markerColumn) take(f *eegfile.File, r *rows, sample int64) error {
	cell := r.cell(m.column)
	if bytes.Equal(cell, m.previous) {
		if m.event >= 0 {
			f.Events[m.event].Duration = sample + 1 - f.Events[m.event].Sample
		}
		return nil
	}
	m.previous, m.event = append(m.previous[:0], cell...), -1
	label := m.label
	code, isNumber := r.number(cell)
	switch {
	case isNumber && (code == 0 || math.IsNaN(code) && len(cell) <= len("#N/A") && !bytes.EqualFold(cell, []byte("none"))), m.held && sample == 0:
		return nil
	case label != "":
	case isNumber && !math.IsNaN(code):
		label = strconv.FormatFloat(code, 'f', -1, 64)
	default:
		label = eegfile.Unguard(string(cell))
	}
	m.event = len(f.Events)
	return f.AddEvent(drivers.Event{Sample: sample, Label: label})
}
