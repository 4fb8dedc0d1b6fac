// Package sidecar reads and writes the small tables that describe a recording's channels and
// events from beside it: those of BIDS, and those that go with an exported CSV file.
package sidecar

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
	"headstart/internal/textfile"
)

// Paths names the two tables of a recording.
type Paths struct{ Channels, Events string }

// OfBIDS names the tables of a BIDS recording, if path is named like one.
func OfBIDS(path string) (Paths, bool) {
	stem, found := strings.CutSuffix(strings.TrimSuffix(path, filepath.Ext(path)), "_eeg")
	return Paths{stem + "_channels.tsv", stem + "_events.tsv"}, found
}

// OfTable names the tables that go with a CSV recording.
func OfTable(path string) Paths {
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	return Paths{stem + ".channels.csv", stem + ".events.csv"}
}

// Channel is what a table says of a channel.
type Channel struct {
	drivers.Channel
	Bad bool
}

// ReadChannels returns nothing if there is no such table.
func ReadChannels(path string, open eegfile.Opener) ([]Channel, error) {
	var channels []Channel
	err := eachRow(path, open, "name", func(cell func(string) string) error {
		channel := drivers.Channel{Name: cell("name"), Unit: cell("units"), Kind: eegfile.TypedKind(cell("type"))}
		channels = append(channels, Channel{channel, strings.EqualFold(cell("status"), "bad")})
		return eegfile.CheckChannels(int64(len(channels)))
	})
	return channels, err
}

// ReadEvents adds the events of a table, if there is one. start is the time of the first sample.
func ReadEvents(f *eegfile.File, path string, start float64, open eegfile.Opener) error {
	return eachRow(path, open, "onset", func(cell func(string) string) error {
		onset, err := eegfile.ParseFloat(cell("onset"))
		if err != nil || math.IsNaN(onset) {
			f.Warnf("events without a readable onset in %s were left out", filepath.Base(path))
			return nil
		}
		duration, _ := eegfile.ParseFloat(cell("duration"))
		label := cmp.Or(cell("label"), cell("trial_type"), cell("value"))
		return f.AddEvent(drivers.Event{Sample: f.ToSamples(onset - start), Duration: f.ToSamples(duration), Label: label})
	})
}

// eachRow lets visit look up the cells of each row by their column's name.
func eachRow(path string, open eegfile.Opener, required string, visit func(cell func(string) string) error) error {
	source, err := open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	if err := walk(source, required, visit); err != nil {
		return fmt.Errorf("%s: %w", filepath.Base(path), err)
	}
	return nil
}

func walk(source *io.SectionReader, required string, visit func(cell func(string) string) error) error {
	const maxSize = 64 << 20
	if source.Size() > maxSize {
		return fmt.Errorf("it is larger than the limit of %d MB", maxSize>>20)
	}
	lines := textfile.NewScanner(source, source.Size())
	lines.Scan()
	heading := strings.ToLower(string(lines.Bytes()))
	separator := ','
	if at := strings.IndexAny(heading, "\t;,"); at >= 0 {
		separator = rune(heading[at])
	}
	columns := strings.Split(strings.NewReplacer(`"`, "", " ", "").Replace(heading), string(separator))
	if !slices.Contains(columns, required) {
		return fmt.Errorf("line 1 has no column %q; mend the file or move it away", required)
	}
	rows := csv.NewReader(&lineReader{lines: lines})
	rows.Comma, rows.FieldsPerRecord, rows.LazyQuotes, rows.ReuseRecord = separator, -1, true, true
	for {
		row, err := rows.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(row, func(cell string) bool { return strings.TrimSpace(cell) != "" }) {
			continue
		}
		err = visit(func(column string) string {
			if at := slices.Index(columns, column); at >= 0 && at < len(row) && (row[at] != "n/a" || column == "label") {
				return strings.Clone(eegfile.Unguard(row[at]))
			}
			return ""
		})
		if err != nil {
			return err
		}
	}
}

// lineReader gives the rest of a file as UTF-8 with plain line ends.
type lineReader struct {
	lines  *textfile.Scanner
	unread []byte
}

func (l *lineReader) Read(dst []byte) (int, error) {
	if len(l.unread) == 0 {
		if !l.lines.Scan() {
			return 0, cmp.Or(l.lines.Err(), io.EOF)
		}
		l.unread = append(slices.Clip(l.lines.Bytes()), '\n')
	}
	n := copy(dst, l.unread)
	l.unread = l.unread[n:]
	return n, nil
}
