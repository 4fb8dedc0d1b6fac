package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"headstart/drivers/internal/eegfile"
	"headstart/internal/textfile"
)

// ErrNotATable says that a file holds no rows of numbers at all.
var ErrNotATable = errors.New("it holds no rows of numbers")

type line struct {
	number int
	start  textfile.Position
	text   []byte
	cells  [][]byte
}

// shape is what the start of a table shows of the whole.
type shape struct {
	dialect
	preamble string   // the lines above the header, in lower case
	names    []string // nil without a header
	units    []string // nil without a second header line
	types    []cellType
	width    int    // of the usual row, which may lack the last columns
	rows     []line // the first rows of values
}

func sniff(lines *textfile.Scanner) (*shape, error) {
	sample, err := firstLines(lines)
	if err != nil {
		return nil, err
	}
	// The end of the sample is free of titles, and its very last line may be cut off.
	var body []line
	for _, l := range sample {
		if !isComment(l.text) {
			body = append(body, l)
		}
	}
	body = body[max(len(body)/2, len(body)-50):]
	s := &shape{dialect: findDialect(body)}
	s.types = columnTypes(s.dialect, body)
	s.width = len(s.types)
	if !slices.Contains(s.types, numeric) {
		return nil, ErrNotATable
	}
	if s.width > eegfile.MaxChannels {
		return nil, fmt.Errorf("its rows have %d columns, and up to %d are allowed; %s", s.width, eegfile.MaxChannels, transposeAdvice)
	}
	for i := range sample {
		sample[i].cells = s.split(nil, sample[i].text)
	}
	first := s.firstRow(sample)
	if first < 0 {
		return nil, ErrNotATable
	}
	s.rows = slices.DeleteFunc(slices.Clone(sample[first:]), func(l line) bool { return isComment(l.text) })
	// Notes and settings hold a line with a number now and then.
	if others := slices.DeleteFunc(slices.Clone(s.rows), s.holdsValues); len(others) > 2+len(s.rows)/2 {
		return nil, ErrNotATable
	}
	err = s.readHeader(slices.DeleteFunc(sample[:first], isRule))
	if err := cmp.Or(s.checkUpright(), err, s.checkWholeNumbers()); err != nil {
		return nil, err
	}
	s.typeSparseColumns()
	return s, s.findDecimalMark()
}

func firstLines(lines *textfile.Scanner) ([]line, error) {
	const enoughBytes = 1 << 20
	var sample []line
	for size := 0; len(sample) < eegfile.ClockSample && (size < enoughBytes || len(sample) < 4); {
		start := lines.Position()
		if !lines.Scan() {
			break
		}
		if bytes.IndexByte(lines.Bytes(), 0) >= 0 {
			break // the zeros that a crash leaves, or no text at all
		}
		if !isBlank(lines.Bytes()) {
			l := line{number: lines.Line(), start: start}
			l.text = bytes.Clone(wholeRow(lines))
			sample, size = append(sample, l), size+len(l.text)
		}
	}
	if errors.Is(lines.Err(), textfile.ErrLongLine) {
		return nil, fmt.Errorf("%w; %s", lines.Err(), transposeAdvice)
	}
	return sample, lines.Err()
}

// spacedDecimals starts a row that has a comma both within its numbers and, with a space, between them.
var spacedDecimals = regexp.MustCompile(`^(?:[^,]*, )*-?\d+,\d+(?:[eE][-+]?\d+)?, +-?\d+,\d+(?:[eE][-+]?\d+)?(?:, |,?\s*$)`)

func findDialect(body []line) dialect {
	spaced := 0
	for _, l := range body {
		if spacedDecimals.Match(l.text) {
			spaced++
		}
	}
	if 2*spaced > len(body) {
		return dialect{separator: ',', spaced: true}
	}
	return dialect{separator: findSeparator(body)}
}

// findSeparator prefers the separator that cannot be part of a number.
func findSeparator(body []line) byte {
	best, bestShare := byte(','), 0.0
	for _, separator := range []byte("\t;|, ") {
		var cells [][]byte
		divided := 0
		for _, l := range body {
			before := len(cells)
			cells = (dialect{separator: separator}).split(cells, l.text)
			if len(cells) > before+1 {
				divided++
			}
		}
		if 2*divided < len(body) || divided == 0 {
			continue
		}
		numbers := 0
		for _, cell := range cells {
			if typeOf(cell) == numeric {
				numbers++
			}
		}
		if numbers > 0 && separator != ',' && separator != ' ' {
			return separator
		}
		if share := float64(numbers) / float64(len(cells)); share > bestShare {
			best, bestShare = separator, share
		}
	}
	return best
}

// columnTypes gives each column of the usual row the type of most of its cells.
func columnTypes(d dialect, body []line) []cellType {
	var counts [][text + 1]int
	var widths []int
	for _, l := range body {
		cells := d.split(nil, l.text)
		widths = append(widths, len(cells))
		for c, cell := range cells {
			if c == len(counts) {
				counts = append(counts, [text + 1]int{})
			}
			counts[c][typeOf(cell)]++
		}
	}
	if len(widths) == 0 {
		return nil
	}
	slices.Sort(widths)
	types := make([]cellType, widths[len(widths)/2])
	for c := range types {
		if most := slices.Max(counts[c][numeric:]); most > 0 {
			types[c] = numeric + cellType(slices.Index(counts[c][numeric:], most))
		}
	}
	return types
}

// typeSparseColumns looks further for the type of a column that is mostly empty. One word makes it text.
func (s *shape) typeSparseColumns() {
	for c, kind := range s.types {
		if kind != empty {
			continue
		}
		for _, row := range s.rows {
			if c < len(row.cells) && s.holdsValues(row) {
				s.types[c] = max(s.types[c], typeOf(row.cells[c]))
			}
		}
	}
}

// holdsValues tells a row, even one with a typing error, from a title or a header.
func (s *shape) holdsValues(l line) bool {
	numbers, words, fractions := 0, 0, false
	for c, cell := range l.cells[:min(len(l.cells), len(s.types))] {
		switch kind := typeOf(cell); {
		case kind == numeric || kind == clock:
			numbers++
			fractions = fractions || bytes.ContainsAny(cell, ".,-")
		case kind == text && s.types[c] != text && s.types[c] != empty:
			words++
		}
	}
	// A row may also hold nothing but missing values.
	if numbers == 0 && words == 0 && len(l.cells) >= len(s.types) && !isComment(l.text) &&
		!isRule(l) && filled(l.cells) > 0 && typeOf(l.cells[0]) == empty {
		return true
	}
	return !isComment(l.text) && 2*len(l.cells) > len(s.types) && numbers > 0 && (words == 0 || numbers >= words && fractions)
}

// isRule recognises a line of dashes under the header.
func isRule(l line) bool { return len(bytes.Trim(l.text, "-=_:,;|\" \t")) == 0 }

func (s *shape) firstRow(sample []line) int {
	for i, l := range sample {
		if !s.holdsValues(l) {
			continue
		}
		// A title may be a number, and then the header is still to come.
		if i+2 < len(sample) && !isComment(sample[i+1].text) && !s.holdsValues(sample[i+1]) && filled(sample[i+1].cells) >= filled(l.cells) &&
			!slices.ContainsFunc(sample[i+1].cells, func(cell []byte) bool { return typeOf(cell) == numeric }) {
			continue
		}
		if i+1 < len(sample) && countsColumns(l.cells) && !countsColumns(sample[i+1].cells) && (i == 0 || filled(sample[i-1].cells) < filled(l.cells)) {
			return i + 1
		}
		return i
	}
	return -1
}

// filled counts the cells up to the last that is not empty.
func filled(cells [][]byte) int {
	n := len(cells)
	for n > 0 && len(cells[n-1]) == 0 {
		n--
	}
	return n
}

// countsColumns recognises the header 0,1,2,... that pandas gives columns without names.
func countsColumns(cells [][]byte) bool {
	if len(cells) > 0 && len(cells[0]) == 0 {
		cells = cells[1:]
	}
	for i, cell := range cells {
		if string(cell) != strconv.Itoa(i) {
			return false
		}
	}
	return len(cells) >= 4
}

// findDecimalMark looks for numbers that can be read in only one way.
func (s *shape) findDecimalMark() error {
	var point, comma bool
	var doubtful string
	var doubtfulLine int
	for _, row := range s.rows[:min(len(s.rows), 200)] {
		for c, cell := range row.cells[:min(len(row.cells), len(s.types))] {
			number := plainText(cell)
			last := strings.LastIndexAny(number, ".,")
			if last < 0 || s.types[c] != numeric || typeOf(cell) != numeric {
				continue
			}
			mark, group := number[last], groupMark(number)
			if group == mark && strings.Count(number, string(mark)) == 1 {
				if doubtful == "" || mark == ',' && !strings.Contains(doubtful, ",") {
					doubtful, doubtfulLine = number, row.number
				}
				continue
			}
			s.grouped = s.grouped || group == '.' || group == ','
			isComma := (mark == ',') != (group == mark)
			point, comma = point || !isComma, comma || isComma
		}
	}
	switch doubtfulComma := strings.Contains(doubtful, ","); {
	case point && comma:
		s.grouped = false
	case comma, !point && doubtfulComma && (s.separator == ';' || s.spaced):
		s.decimal = ','
	case !point && doubtfulComma:
		return ambiguousError(doubtfulLine, doubtful)
	default:
		s.decimal = '.'
	}
	return nil
}

func ambiguousError(line int, number string) error {
	mark := cmp.Or(strings.Trim(number, "+-0123456789"), ".")
	return fmt.Errorf("line %d: the %q in %s may mark decimals or thousands; save the table with decimal points and without thousands separators",
		line, mark, number)
}
