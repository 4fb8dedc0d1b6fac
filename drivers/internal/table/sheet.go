package table

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"headstart/drivers/internal/eegfile"
	"headstart/internal/spreadsheet"
	"headstart/internal/textfile"
)

// Sheet is a small table with named columns, such as a list of events, saved in any of the ways that a recording may be.
type Sheet struct {
	// Headings are in lower case, with _ for a space, and without the Units that they give in brackets.
	Headings, Units []string

	shape
}

// ErrNoHeading says that no line names a column that the sheet must have.
var ErrNoHeading = errors.New("no heading")

// ReadSheet starts at the first line that has one of the keys among its headings. What stands above that is a title.
func ReadSheet(lines *textfile.Scanner, keys []string) (*Sheet, error) {
	s := &Sheet{}
	for lines.Scan() {
		text := bytes.Clone(bytes.TrimRight(wholeRow(lines), "\x00\x1a"))
		switch {
		case isBlank(text) || isRule(line{text: text}):
		case s.Headings == nil:
			s.takeHeadings(text, keys)
		case len(s.rows) == eegfile.MaxEvents:
			return nil, fmt.Errorf("it has more than the limit of %d rows", eegfile.MaxEvents)
		default:
			s.takeRow(line{number: lines.Line(), text: text, cells: s.split(nil, text)})
		}
	}
	if lines.Err() != nil {
		return nil, lines.Err()
	}
	if s.Headings == nil {
		return nil, ErrNoHeading
	}
	return s, nil
}

var headingUnit = regexp.MustCompile(`^(.+?)(?:_*[(\[](?:in_)?(.+)[)\]]|_(?:in_)?(s|sec|seconds|ms|msec|samples))$`)

func (s *Sheet) takeHeadings(text []byte, keys []string) {
	if isComment(text) {
		text = bytes.TrimLeft(text, "#%/")
	}
	for _, separator := range []byte("\t;|, ") {
		d := dialect{separator: separator}
		headings := texts(d.split(nil, bytes.ToLower(text)))
		units := make([]string, len(headings))
		for c, heading := range headings {
			headings[c] = strings.Join(strings.Fields(plainText([]byte(heading))), "_")
			if match := headingUnit.FindStringSubmatch(headings[c]); match != nil {
				headings[c], units[c] = match[1], match[2]+match[3]
			}
		}
		// A title may have a key among its words, but a heading between spaces starts with one.
		at := slices.IndexFunc(headings, func(heading string) bool { return slices.Contains(keys, heading) })
		if at == 0 || at > 0 && separator != ' ' {
			s.dialect, s.Headings, s.Units, s.preamble = d, headings, units, string(text)
			return
		}
	}
}

func (s *Sheet) takeRow(row line) {
	repeatsHeadings := string(row.text) == s.preamble
	isRemark := isComment(row.text) && filled(row.cells) < len(s.Headings)
	if !repeatsHeadings && !isRemark && !summaryName.Match(row.cells[0]) {
		s.rows = append(s.rows, row)
	}
}

// Len counts the rows.
func (s *Sheet) Len() int { return len(s.rows) }

// Line is a row's line in the file.
func (s *Sheet) Line(row int) int { return s.rows[row].number }

// Find gives the column of the first of some headings that the sheet has, or -1.
func (s *Sheet) Find(headings ...string) int {
	for _, heading := range headings {
		if c := slices.Index(s.Headings, strings.Join(strings.Fields(strings.ToLower(heading)), "_")); c >= 0 {
			return c
		}
	}
	return -1
}

// Text is a cell without its padding. In the last column, it takes in what follows unquoted separators.
func (s *Sheet) Text(row, column int) string {
	cells := s.rows[row].cells
	if column < 0 || column >= len(cells) {
		return ""
	}
	cell := cells[column]
	if column == len(s.Headings)-1 && filled(cells) > len(s.Headings) {
		cell = bytes.Join(cells[column:filled(cells)], []byte{s.separator})
	}
	return spreadsheet.Plain(string(cell))
}

// UseNumbers learns the decimal mark from the columns that hold numbers. It refuses one that could be read in two ways.
func (s *Sheet) UseNumbers(columns ...int) error {
	s.types = make([]cellType, len(s.Headings))
	for _, c := range columns {
		if c >= 0 {
			s.types[c] = numeric
		}
	}
	last := len(s.Headings) - 1
	for _, row := range s.rows {
		if s.separator == ',' && filled(row.cells) > len(s.Headings) && (s.types[last] == numeric || typeOf(row.cells[last]) != text) {
			return fmt.Errorf("line %d has more cells than there are headings; if numbers have decimal commas, separate the columns with semicolons",
				row.number)
		}
	}
	return s.findDecimalMark()
}

// Number reads a number or a clock time, as seconds. A missing value is NaN.
func (s *Sheet) Number(row, column int) (value float64, ok bool) {
	return s.time([]byte(s.Text(row, column)))
}

// Tick is the seconds in a unit of time, such as "ms", or 0 for any other word.
func Tick(unit string) float64 { return ticks[unit] }
