package eegfile

import (
	"bytes"
	"strconv"
	"strings"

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
