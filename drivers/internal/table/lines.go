package table

import (
	"bytes"

	"headstart/internal/textfile"
)

func isComment(line []byte) bool {
	if len(line) > 1 && line[0] == '#' {
		// A row may start with a spreadsheet's error, such as #N/A.
		if end := bytes.IndexAny(line, ",;\t| "); end > 0 {
			line = line[:end]
		}
		return typeOf(line) != empty
	}
	return bytes.HasPrefix(line, []byte("%")) || bytes.HasPrefix(line, []byte("//"))
}

// wholeRow is the scanner's line, joined with the next few if a quoted cell goes on there.
func wholeRow(lines *textfile.Scanner) []byte {
	const mostLines = 20
	isOpen := func(row []byte) bool { return bytes.Count(row, []byte(`"`))%2 == 1 }
	row := lines.Bytes()
	if !isOpen(row) || !opensCell(row[:bytes.LastIndexByte(row, '"')]) {
		return row
	}
	next, length := lines.Position(), len(row)
	row = bytes.Clone(row)
	for i := 0; i < mostLines && len(row) < textfile.MaxLine && lines.Scan(); i++ {
		row = append(append(row, '\n'), lines.Bytes()...)
		if !isOpen(row) {
			return row
		}
	}
	lines.MoveTo(next)
	return row[:length]
}

// opensCell tells from what precedes a quote whether it starts a cell, unlike the one in 5".
func opensCell(before []byte) bool {
	return len(before) == 0 || bytes.ContainsAny(before[len(before)-1:], ",;\t| ")
}

func isBlank(line []byte) bool {
	for _, b := range line {
		if b > ' ' && b != ',' && b != ';' && b != '|' && b != '"' {
			return false
		}
	}
	return true
}
