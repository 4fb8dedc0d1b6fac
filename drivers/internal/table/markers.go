package table

import (
	"bytes"
	"math"

	"headstart/drivers/internal/cues"
	"headstart/internal/spreadsheet"
)

// markerColumn feeds a column's cells to a track.
type markerColumn struct {
	*cues.Track
	column   int
	previous []byte
}

func newMarkerColumns(columns []column) []markerColumn {
	var markers []markerColumn
	for c, col := range columns {
		if col.role == marker || col.role == trigger {
			markers = append(markers, markerColumn{Track: &cues.Track{Name: col.Name, Style: col.style, Chosen: col.chosen, Lasting: true}, column: c})
		}
	}
	return markers
}

func (m *markerColumn) take(r *rows, sample int64) {
	cell := r.cell(m.column)
	if sample > 0 && bytes.Equal(cell, m.previous) {
		return
	}
	m.previous = append(m.previous[:0], cell...)
	code, isNumber := r.number(cell)
	// Of the words for a missing value, some are also names for a class.
	isWord := math.IsNaN(code) && (len(cell) > len("#N/A") || bytes.EqualFold(cell, []byte("none")))
	if isNumber && !isWord {
		m.Number(sample, code)
	} else {
		m.Text(sample, spreadsheet.Plain(string(cell)))
	}
}

func tracksOf(markers []markerColumn) []*cues.Track {
	tracks := make([]*cues.Track, len(markers))
	for i, m := range markers {
		tracks[i] = m.Track
	}
	return tracks
}
