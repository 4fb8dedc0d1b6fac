package eegfile

import (
	"bytes"
	"strconv"
	"strings"

	"headstart/drivers"
	"headstart/internal/textfile"
)

// Field decodes a fixed-width text field, padded with spaces or ended by a zero.
func Field(raw []byte) string {
	raw, _, _ = bytes.Cut(raw, []byte{0})
	return strings.TrimSpace(textfile.String(raw))
}

// Shorten cuts text to a number of bytes without splitting a character.
func Shorten(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	return strings.ToValidUTF8(text[:limit], "")
}

// ParseFloat reads a number with a decimal point or comma.
func ParseFloat(text string) (float64, error) {
	return strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
}

// List joins names for a message, and counts those beyond the first few.
func List(names []string) string {
	const shown = 6
	if len(names) > shown {
		return strings.Join(names[:shown], ", ") + " and " + strconv.Itoa(len(names)-shown) + " more"
	}
	return strings.Join(names, ", ")
}

// Count writes "1 gap" or "3 gaps".
func Count[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.FormatInt(int64(n), 10) + " " + noun + "s"
}

// Microvolts gives the µV in one of unit, if unit is a voltage.
func Microvolts(unit string) (float64, bool) {
	// Besides the micro sign and mu, these are its forms after a trip through the wrong code page.
	unit = micro.Replace(strings.ToLower(strings.TrimSpace(unit)))
	switch strings.TrimSuffix(unit, "s") {
	case "uv", "uvolt", "muv", "microv", "microvolt", "mikrovolt":
		return 1, true
	case "mv", "mvolt", "millivolt":
		return 1e3, true
	case "v", "volt":
		return 1e6, true
	case "nv", "nanovolt":
		return 1e-3, true
	}
	return 1, false
}

var micro = strings.NewReplacer("âµ", "u", "î¼", "u", "ƒê", "u", "µ", "u", "μ", "u", "æ", "u", "\ufffd", "u", "?", "u")

// StatedKind understands a file's word for what a channel carries, and is empty for any other text.
func StatedKind(word string) drivers.Kind {
	switch kind := drivers.Kind(strings.ToLower(strings.TrimSpace(word))); kind {
	case drivers.EEG, drivers.EMG, drivers.EOG, drivers.Trigger, drivers.Other, drivers.Unused:
		return kind
	}
	return ""
}

// TypedKind understands the channel types of BIDS and XDF, and is empty where none is given.
func TypedKind(word string) drivers.Kind {
	if kind := StatedKind(word); kind != "" {
		return kind
	}
	switch strings.ToLower(strings.TrimSpace(word)) {
	case "", "n/a", "unknown", "exg":
		return ""
	case "heog", "veog":
		return drivers.EOG
	case "trig", "stim", "marker", "markers":
		return drivers.Trigger
	}
	return drivers.Other
}

// formulaStarts are the characters with which a spreadsheet takes a cell for a formula, and the guard itself.
const formulaStarts = "=+-@\t\r'"

// Guard keeps text from running as a formula in a spreadsheet.
func Guard(text string) string {
	if text != "" && strings.Contains(formulaStarts, text[:1]) {
		return "'" + text
	}
	return text
}

// Unguard undoes Guard.
func Unguard(cell string) string {
	if len(cell) > 1 && cell[0] == '\'' && strings.Contains(formulaStarts, cell[1:2]) {
		return cell[1:]
	}
	return cell
}
