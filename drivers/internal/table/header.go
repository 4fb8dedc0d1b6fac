package table

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"headstart/drivers/caps"
	"headstart/drivers/internal/eegfile"
	"headstart/internal/spreadsheet"
)

// readHeader takes the lines above the first row.
func (s *shape) readHeader(above []line) error {
	var preamble strings.Builder
	for _, l := range above {
		preamble.Write(bytes.ToLower(l.text))
		preamble.WriteByte('\n')
	}
	s.preamble = preamble.String()
	width := len(s.types)
	for width > 1 && s.types[width-1] == empty {
		width--
	}
	if names := listedNames(above); len(names) >= width {
		s.names, s.types = names[:width], s.types[:width]
		return nil
	}
	if n := len(above); n >= 2 && isUnitLine(above[n-1].cells, above[n-2].cells) {
		s.units, above = texts(above[n-1].cells), above[:n-1]
	}
	// Remarks may stand between the header and the rows.
	for n := len(above); n >= 2 && isComment(above[n-1].text) &&
		slices.ContainsFunc(above, func(l line) bool { return !isComment(l.text) && filled(l.cells) >= width }); n-- {
		above = above[:n-1]
	}
	if len(above) == 0 {
		s.types = s.types[:width]
		return nil
	}
	header := above[len(above)-1]
	if isComment(header.text) {
		header.cells = s.split(nil, bytes.TrimLeft(header.text, "#%/"))
	}
	if s.spaced && filled(header.cells) < width {
		header.cells = dialect{separator: ','}.split(nil, header.text)
	}
	named := filled(header.cells)
	switch {
	case named >= width && (named == width || !isComment(header.text)) && named <= eegfile.MaxChannels:
		s.names = texts(header.cells[:named])
		s.types = append(s.types, make([]cellType, named)...)[:named]
	case isComment(header.text) || named == 1 && (width > 2 || s.separator != ','):
		s.types = s.types[:width] // only a title
	case len(header.cells) >= width && 2*named > width:
		s.names, s.types = texts(header.cells[:width]), s.types[:width]
	default:
		return fmt.Errorf(
			"line %d names %s, but line %d has %d values; name every column, and if numbers have decimal commas, separate the columns with semicolons",
			header.number, eegfile.Count(named, "column"), s.rows[0].number, width)
	}
	return nil
}

var nameList = regexp.MustCompile(`(?i)\blabels:([^,;\t"]+)`)

// listedNames finds the columns' names where Emotiv's older programs put them: in one cell of the only line above the rows.
func listedNames(above []line) []string {
	if len(above) != 1 {
		return nil
	}
	match := nameList.FindSubmatch(above[0].text)
	if match == nil {
		return nil
	}
	return strings.Fields(string(match[1]))
}

// isUnitLine tells a line of units below the header from a header below a title.
func isUnitLine(cells, above [][]byte) bool {
	hasNames := func(cells [][]byte) bool {
		return slices.ContainsFunc(cells, func(cell []byte) bool {
			first, _, _ := strings.Cut(string(cell), " ")
			_, onScalp := caps.Locate(first)
			return onScalp || len(first) > len("sec") && timeName.MatchString(first)
		})
	}
	voltages := 0
	for _, cell := range cells {
		if _, voltage := eegfile.Microvolts(strings.Trim(string(cell), "()[]")); voltage {
			voltages++
		}
	}
	return filled(above) >= filled(cells) && !hasNames(cells) && (voltages > 0 || hasNames(above) && len(above) == len(cells))
}

func texts(cells [][]byte) []string {
	all := make([]string, len(cells))
	for i, cell := range cells {
		all[i] = strings.Trim(spreadsheet.Plain(string(cell)), " \ufeff\u200b\u00a0")
	}
	return all
}
