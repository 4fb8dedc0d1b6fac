package table

import (
	"bufio"
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"

	"headstart/drivers/internal/eegfile"
	"headstart/internal/spreadsheet"
)

const timeHeading = "time"

// Write stores a header, then the time in seconds and a column for each channel.
func Write(dst io.Writer, source eegfile.Export) error {
	out := bufio.NewWriterSize(dst, 256<<10)
	header := []string{timeHeading}
	for _, channel := range source.Channels {
		header = append(header, spreadsheet.Text(channel.Name))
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

// appendValue always writes six decimals, which is far below any amplifier's noise in µV, and
// lets a reader see whether the file's last value is whole.
func appendValue(row []byte, value float64) []byte {
	switch size := math.Abs(value); {
	case math.IsNaN(value):
		return append(row, "NaN"...)
	case size >= 1e9:
		return strconv.AppendFloat(row, value, 'e', 16, 64)
	case size < 1e-3 && size > 0:
		return strconv.AppendFloat(row, value, 'e', 6, 64)
	case value < 0:
		row = append(row, '-')
	}
	// Whole millionths print several times as fast as a float.
	const million = 1_000_000
	millionths := int64(math.Round(math.Abs(value) * million))
	row = strconv.AppendInt(row, millionths/million, 10)
	point := len(row)
	row = strconv.AppendInt(row, million+millionths%million, 10)
	row[point] = '.'
	return row
}
