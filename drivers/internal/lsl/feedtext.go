package lsl

import (
	"encoding/binary"
	"io"
	"slices"
	"strconv"
	"strings"
)

const (
	textFormat = "string"
	// longestText is what is kept of one channel's text, in bytes, and largestText what a sound feed may claim.
	longestText = 4 << 10
	largestText = 16 << 20
)

// nextMarker reads one sample of any format as a label: its channels that are not empty, with spaces between them.
func (f *feed) nextMarker() (label string, stamp float64, stamped bool, err error) {
	var texts []string
	if f.text {
		texts, stamp, stamped, err = f.nextTexts()
	} else {
		var values []float64
		values, stamp, stamped, err = f.next()
		for _, value := range values {
			texts = append(texts, f.format.print(value))
		}
	}
	label = strings.Join(strings.Fields(strings.Join(texts, " ")), " ")
	return strings.ToValidUTF8(label, "?"), stamp, stamped, err
}

func (f format) print(value float64) string {
	if f.Float {
		return strconv.FormatFloat(value, 'f', -1, 8*f.Size)
	}
	return strconv.FormatFloat(value, 'f', 0, 64)
}

func (f *feed) nextTexts() (texts []string, stamp float64, stamped bool, err error) {
	stamp, stamped, err = f.nextStamp()
	for len(texts) < f.channels && err == nil {
		var text string
		text, err = f.readText()
		texts = append(texts, text)
	}
	return texts, stamp, stamped, err
}

// readText reads the width of a length, the length, and so many bytes.
func (f *feed) readText() (string, error) {
	width, err := f.r.ReadByte()
	if err != nil {
		return "", err
	}
	if !slices.Contains([]byte{1, 2, 4, 8}, width) {
		return "", errGarbled
	}
	var field [8]byte
	if _, err := io.ReadFull(f.r, field[:width]); err != nil {
		return "", err
	}
	if f.order == binary.BigEndian {
		slices.Reverse(field[:width])
	}
	length := binary.LittleEndian.Uint64(field[:])
	if length > largestText {
		return "", errGarbled
	}
	text := make([]byte, min(length, longestText))
	if _, err := io.ReadFull(f.r, text); err != nil {
		return "", err
	}
	_, err = f.r.Discard(int(length) - len(text))
	return string(text), err
}

func (f *feed) checkTextPattern() error {
	for range 2 {
		texts, stamp, _, err := f.nextTexts()
		if err != nil {
			return err
		}
		if texts[0] != patternText || stamp != patternTime {
			return errPattern
		}
	}
	return nil
}
