package table

import (
	"bufio"
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"

	"headstart/drivers/internal/eegfile"
)

const timeHeading = "time"

// Write stores a header, then the time in seconds and a column for each channel.
func Write(dst io.Writer, source eegfile.Export) error {
	out := bufio.NewWriterSize(dst, 256<<10)
	header := []string{timeHeading}
	for _, channel := range source.Channels {
		header = append(header, eegfile.Guard(channel.Name))
	}
	if err := csv.NewWriter(out).WriteAll([][]string{header}); err != nil {
		return err
	}
	var row []byte
	sample := 0.0
	err := source.Stream(func(block []float64) error {
		for values := range slices.Chunk(block, len(source.Channels)) {
			row = strconv.AppendFloat(row[:0], sample/source.Rate, 'f', -1, 64)
			for _, value := range values {
				row = appendValue(append(row, ','), value)
			}
			if _, err := out.Write(append(row, '\n')); err != nil {
				return err
			}
			sample++
		}
		return nil
	})
	if err != nil {
		return err
	}
	return out.Flush()
}

// appendValue keeps six decimals, which is far below any amplifier's noise in µV, and at
// least seven digits of what is smaller than one.
func appendValue(row []byte, value float64) []byte {
	switch size := math.Abs(value); {
	case math.IsNaN(value):
		return append(row, "NaN"...)
	case size >= 1e9:
		return strconv.AppendFloat(row, value, 'g', -1, 64)
	case size < 1:
		return strconv.AppendFloat(row, value, 'g', 7, 64)
	}
	// Whole millionths print several times as fast as a float.
	row = strconv.AppendInt(row, int64(math.Round(value*1e6)), 10)
	row = slices.Insert(row, len(row)-6, '.')
	for row[len(row)-1] == '0' {
		row = row[:len(row)-1]
	}
	if row[len(row)-1] == '.' {
		row = row[:len(row)-1]
	}
	return row
}
