package sidecar

import (
	"encoding/csv"
	"io"
	"strconv"

	"headstart/drivers"
	"headstart/internal/spreadsheet"
)

// WriteChannels writes the table that Reader.Channels reads.
func WriteChannels(dst io.Writer, channels []drivers.Channel) error {
	rows := [][]string{{"name", "type", "units"}}
	for _, channel := range channels {
		rows = append(rows, []string{spreadsheet.Text(channel.Name), string(channel.Kind), spreadsheet.Text(channel.Unit)})
	}
	return csv.NewWriter(dst).WriteAll(rows)
}

// WriteEvents writes the table that Reader.Events reads.
func WriteEvents(dst io.Writer, events []drivers.Event, rate float64) error {
	seconds := func(samples int64) string { return strconv.FormatFloat(float64(samples)/rate, 'f', -1, 64) }
	rows := csv.NewWriter(dst)
	// The writer keeps its first error until the end.
	_ = rows.Write([]string{"onset", "duration", "label"})
	for _, event := range events {
		_ = rows.Write([]string{seconds(event.Sample), seconds(event.Duration), spreadsheet.Text(event.Label)})
	}
	rows.Flush()
	return rows.Error()
}
