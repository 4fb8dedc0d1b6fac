package table

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/width"

	"headstart/drivers/internal/eegfile"
)

// dialect is how a table separates its cells and writes its numbers.
type dialect struct {
	separator byte // a space stands for any run of spaces and tabs
	decimal   byte // '.', ',', or 0 if the table uses both
	grouped   bool // the other of the two marks separates thousands
	spaced    bool // only a comma before a space separates cells, as in "1,5, 2,5"
}

// split appends the cells of a line, without their padding and quotes.
func (d dialect) split(cells [][]byte, line []byte) [][]byte {
	if d.separator == ' ' {
		line = bytes.Trim(line, " \t")
	}
	for {
		for len(line) > 0 && (line[0] == ' ' || line[0] == '\t' && d.separator != '\t') {
			line = line[1:]
		}
		end := 0
		if len(line) > 0 && line[0] == '"' {
			end = closingQuote(line)
		}
		for end < len(line) && line[end] != d.separator && (d.separator != ' ' || line[end] != '\t') {
			end++
		}
		if d.spaced {
			end = spacedEnd(line, end)
		}
		cell := line[:end]
		if end > 0 && (cell[end-1] <= '"' || cell[end-1] >= 0x80 || cell[0] >= 0x80) {
			cell = unquote(bytes.TrimSpace(cell))
		}
		cells = append(cells, cell)
		if end == len(line) {
			return cells
		}
		line = line[end+1:]
	}
}

// spacedEnd moves the end of a cell past its decimal commas.
func spacedEnd(line []byte, end int) int {
	if more := bytes.Index(line[end:], []byte(", ")); more >= 0 {
		return end + more
	}
	return max(end, len(bytes.TrimSuffix(line, []byte(","))))
}

// closingQuote finds the end of the quoted cell that starts line, or returns 0 if it has none.
func closingQuote(line []byte) int {
	for i := 1; i < len(line); i++ {
		if line[i] != '"' {
			continue
		}
		if i+1 == len(line) || line[i+1] != '"' {
			return i
		}
		i++
	}
	return 0
}

func unquote(cell []byte) []byte {
	if len(cell) < 2 || cell[0] != '"' || cell[len(cell)-1] != '"' {
		return cell
	}
	cell = cell[1 : len(cell)-1]
	if bytes.IndexByte(cell, '"') >= 0 {
		cell = bytes.ReplaceAll(cell, []byte(`""`), []byte(`"`))
	}
	return bytes.TrimSpace(cell)
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// number reads a cell. A missing value is NaN.
func (d dialect) number(cell []byte) (value float64, ok bool) {
	// Up to 15 digits and a power of ten are both exact, so their quotient is correctly rounded.
	digits := cell
	if len(digits) > 0 && digits[0] == '-' {
		digits = digits[1:]
	}
	if len(digits) == 0 || len(digits) > 15 {
		return d.unusualNumber(cell)
	}
	whole, decimals := int64(0), 0
	for i, b := range digits {
		switch {
		case b-'0' <= 9:
			whole = whole*10 + int64(b-'0')
		case b == d.decimal && decimals == 0 && i+1 < len(digits):
			decimals = len(digits) - i - 1
		default:
			return d.unusualNumber(cell)
		}
	}
	value = float64(whole) / powersOfTen[decimals]
	if len(digits) < len(cell) {
		value = -value
	}
	return value, true
}

var (
	missingWords = []string{"", "nan", "-nan", "-nan(ind)", "na", "n/a", "n.a.", "#n/a", "#n/b", "#nv", "#num!", "#value!", "#div/0!", "#ref!", "#name?",
		"null", "none", "nil", "missing", "<na>", "-", "--", ".", "?", "inf", "-inf", "+inf", "infinity", "-infinity"}
	typography = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", " ", "'", " ", "\u200b", "", "\ufeff", "")
	// thousands matches a number whose digits are grouped, and captures the mark between the groups.
	thousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:(,)\d{3}(?:,\d{3})*(?:\.\d+)?|(\.)\d{3}(?:\.\d{3})*(?:,\d+)?|( )\d{3}(?: \d{3})*(?:[.,]\d+)?)$`)
)

func plainText(cell []byte) string {
	text := strings.TrimSpace(typography.Replace(width.Fold.String(string(cell))))
	// Spreadsheets have two more ways to write a negative number.
	if n := len(text); n > 2 && text[0] == '(' && text[n-1] == ')' {
		return "-" + text[1:n-1]
	} else if n > 1 && text[n-1] == '-' && text[0] != '-' {
		return "-" + text[:n-1]
	}
	return text
}

func (d dialect) unusualNumber(cell []byte) (float64, bool) {
	if d.decimal != ',' {
		if value, ok := parseDecimal(string(cell)); ok {
			return value, true
		}
	}
	text := plainText(cell)
	if slices.Contains(missingWords, strings.ToLower(text)) {
		return math.NaN(), true
	}
	if mark := groupMark(text); mark != 0 && mark != d.decimal {
		switch {
		case mark == ' ' || d.grouped || strings.Count(text, ".")+strings.Count(text, ",") > 1:
			text = strings.ReplaceAll(text, string(mark), "")
		case d.decimal != 0:
			return 0, false // 1.234 among decimal commas may be a thousand times as much
		}
	}
	return parseDecimal(strings.Replace(text, ",", ".", 1))
}

// groupMark is the mark that may be separating thousands in text, or 0.
func groupMark(text string) byte {
	if match := thousands.FindStringSubmatch(text); match != nil {
		return (match[1] + match[2] + match[3])[0]
	}
	return 0
}

// parseDecimal leaves out the hexadecimal numbers and the words that strconv also takes.
func parseDecimal(text string) (float64, bool) {
	if text == "" || text[len(text)-1] > '9' || strings.IndexByte(text, 'x') >= 0 || strings.IndexByte(text, '_') >= 0 {
		return 0, false
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil
}

// clockTime reads "12:00:53.329", perhaps after a date, as seconds.
func clockTime(cell []byte) (float64, bool) {
	colon := bytes.IndexByte(cell, ':')
	if colon < 1 || len(cell) < colon+6 || cell[colon+3] != ':' {
		return 0, false
	}
	start, end := colon-1, colon+4
	if start > 0 && cell[start-1]-'0' <= 9 {
		start--
	}
	for end < len(cell) && (cell[end]-'0' <= 9 || cell[end] == '.' || cell[end] == ',') {
		end++
	}
	hours, hoursErr := strconv.Atoi(string(cell[start:colon]))
	minutes, minutesErr := strconv.Atoi(string(cell[colon+1 : colon+3]))
	seconds, err := eegfile.ParseFloat(string(cell[colon+4 : end]))
	if start > len(time.DateOnly) {
		if date, err := time.Parse(time.DateOnly, string(cell[:len(time.DateOnly)])); err == nil {
			seconds += float64(date.Unix())
		}
	}
	return float64(hours*3600+minutes*60) + seconds, hoursErr == nil && minutesErr == nil && err == nil
}

// cellType is what a cell looks like before the dialect's decimal mark is known.
type cellType int

const (
	empty cellType = iota // or missing
	numeric
	clock
	text
)

func typeOf(cell []byte) cellType {
	value, isNumber := dialect{}.number(cell)
	_, isClock := clockTime(cell)
	switch {
	case isNumber && math.IsNaN(value):
		return empty
	case isNumber:
		return numeric
	case isClock && len(cell) <= len(time.RFC3339Nano) && !bytes.ContainsAny(cell, ";\t|") && bytes.Count(cell, []byte(",")) <= 1:
		return clock
	}
	return text
}
