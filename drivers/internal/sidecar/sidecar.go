// Package sidecar reads and writes the small tables that describe a recording's channels and
// events from beside it: those of BIDS, and those that go with a CSV file.
package sidecar

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
	"headstart/drivers/internal/table"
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

// Reader reads the tables. One that is not there holds nothing.
type Reader struct {
	Open     eegfile.Opener
	CodePage textfile.CodePage
}

// Channel is what a table says of a channel.
type Channel struct {
	drivers.Channel
	Bad bool
}

// Channels reads a list of channels.
func (r Reader) Channels(path string) (channels []Channel, warning string, err error) {
	sheet, warning, err := r.read(path, []string{"name"})
	if sheet == nil {
		return nil, "", err
	}
	if sheet.Len() > eegfile.MaxChannels {
		return nil, "", fmt.Errorf("%s: %w", filepath.Base(path), eegfile.CheckChannels(int64(sheet.Len())))
	}
	name, kind, unit, status := sheet.Find("name"), sheet.Find("type"), sheet.Find("units", "unit"), sheet.Find("status")
	for row := range sheet.Len() {
		channel := drivers.Channel{Name: sheet.Text(row, name), Unit: given(sheet.Text(row, unit)), Kind: eegfile.TypedKind(sheet.Text(row, kind))}
		channels = append(channels, Channel{channel, strings.EqualFold(sheet.Text(row, status), "bad")})
	}
	return channels, warning, nil
}

// given is empty for BIDS's word for a missing value.
func given(cell string) string {
	if strings.EqualFold(cell, "n/a") {
		return ""
	}
	return cell
}

// read gives no sheet and no error if there is no such file.
func (r Reader) read(path string, keys []string) (sheet *table.Sheet, warning string, err error) {
	const maxSize = 64 << 20
	source, err := r.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, "", nil
	}
	if err != nil {
		return nil, "", err
	}
	name := filepath.Base(path)
	if source.Size() > maxSize {
		return nil, "", fmt.Errorf("%s is larger than the limit of %d MB", name, maxSize>>20)
	}
	lines := r.CodePage.NewScanner(source, source.Size())
	sheet, err = table.ReadSheet(lines, keys)
	if errors.Is(err, table.ErrNoHeading) {
		return nil, "", fmt.Errorf("%s has no column headed %q; mend the file or move it away", name, keys[0])
	}
	if err != nil {
		return nil, "", fmt.Errorf("%s: %w", name, err)
	}
	return sheet, lines.Warning(name), nil
}
