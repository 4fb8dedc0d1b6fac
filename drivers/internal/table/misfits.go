package table

import (
	"bytes"
	"fmt"
	"slices"

	"headstart/drivers/caps"
)

const transposeAdvice = "each channel must be a column, and each sample a row: transpose the table, as with numpy.savetxt(name, data.T)"

// checkUpright refuses a table with a row for each channel, which would otherwise read as a few samples of many channels.
func (s *shape) checkUpright() error {
	const narrow = 32 // columns
	namesSite := func(name string) bool {
		_, known := caps.Locate(name)
		return known
	}
	namedRows := 0
	for _, row := range s.rows {
		if namesSite(string(row.cells[0])) {
			namedRows++
		}
	}
	wide := s.width > narrow && s.width > 2*len(s.rows) && !slices.ContainsFunc(s.names, namesSite)
	if wide || 2*namedRows > len(s.rows) && s.width > len(s.rows) {
		return fmt.Errorf("it seems to have a row for each channel, with %d values in each; %s", s.width, transposeAdvice)
	}
	return nil
}

// checkWholeNumbers refuses decimal commas between commas where no header gives them away: the 05 of 3,05 is no number by itself.
func (s *shape) checkWholeNumbers() error {
	if s.names != nil || s.separator != ',' || s.spaced || bytes.ContainsRune(s.rows[0].text, '.') {
		return nil
	}
	for _, row := range s.rows {
		for c, cell := range row.cells {
			digits := len(bytes.Trim(cell, "0123456789")) == 0
			if c > 0 && digits && len(cell) > 1 && cell[0] == '0' {
				return fmt.Errorf("line %d: %s,%s looks like a number with a decimal comma, but commas also separate the columns; "+
					"save the table with semicolons or decimal points", row.number, row.cells[c-1], cell)
			}
		}
	}
	return nil
}
