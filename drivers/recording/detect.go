package recording

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"headstart/drivers/internal/brainvision"
	"headstart/drivers/internal/edf"
	"headstart/drivers/internal/eegfile"
	"headstart/drivers/internal/ftsaved"
	"headstart/drivers/internal/gdf"
	"headstart/drivers/internal/table"
	"headstart/drivers/internal/xdf"
	"headstart/internal/textfile"
)

// readAny opens the recording that path is, or is a part of.
func readAny(path string, opts Options, open eegfile.Opener) (*eegfile.File, error) {
	if folder, found := savedBuffer(path, open); found {
		return ftsaved.Read(folder, open)
	}
	source, err := open(path)
	if err != nil {
		return nil, unreadableError{err}
	}
	if source.Size() == 0 && !isBrainVisionPart(path) {
		return nil, errors.New("it is empty; copy it again from its source")
	}
	head := make([]byte, min(source.Size(), 512))
	if err := eegfile.ReadFull(source, head, 0); err != nil {
		return nil, err
	}
	switch {
	case edf.Recognise(head):
		return edf.Read(source)
	case gdf.Recognise(head):
		return gdf.Read(source)
	case xdf.Recognise(head):
		return xdf.Read(source, opts.Stream)
	}
	return readText(source, head, path, opts, open)
}

// readText opens a table, or the BrainVision recording that a file belongs to.
func readText(source *io.SectionReader, head []byte, path string, opts Options, open eegfile.Opener) (*eegfile.File, error) {
	lines := textfile.NewScanner(bytes.NewReader(head), int64(len(head)))
	for lines.Scan() && len(bytes.TrimSpace(lines.Bytes())) == 0 {
		continue
	}
	isHeader, isMarkers := brainvision.Recognise(string(lines.Bytes()))
	if isHeader {
		return brainvision.Read(source, path, open)
	}
	if isMarkers || isBrainVisionPart(path) {
		path := strings.TrimSuffix(path, filepath.Ext(path)) + ".vhdr"
		if header, err := open(path); err == nil {
			return brainvision.Read(header, path, open)
		}
	}
	if isMarkers || bytes.IndexByte(lines.Bytes(), 0) >= 0 {
		return nil, unknownFormat(path, head)
	}
	f, err := readTable(source, path, opts.Rate, open)
	if errors.Is(err, table.ErrNotATable) {
		if _, binary := textfile.Decode(head); binary != nil {
			return nil, unknownFormat(path, head)
		}
		return nil, fmt.Errorf("%w; %s", err, knownFormats)
	}
	return f, err
}

// unreadableError already names its file.
type unreadableError struct{ error }

func (e unreadableError) Unwrap() error { return e.error }

func readTable(source *io.SectionReader, path string, rate float64, open eegfile.Opener) (*eegfile.File, error) {
	if dataPath, isEvents := table.KaggleData(path); isEvents {
		if data, err := open(dataPath); err == nil {
			source, path = data, dataPath
		}
	}
	return table.Read(source, path, rate, open)
}

func isBrainVisionPart(path string) bool {
	return slices.Contains([]string{".eeg", ".vmrk", ".dat", ".seg"}, strings.ToLower(filepath.Ext(path)))
}

// savedBuffer finds the folder of a saved FieldTrip buffer from any of its files, from the
// folder itself, or from the one above if that holds only one.
func savedBuffer(path string, open eegfile.Opener) (string, bool) {
	holdsSamples := func(folder string) bool {
		_, err := open(filepath.Join(folder, "samples"))
		return err == nil
	}
	if slices.Contains(ftsaved.Files, filepath.Base(path)) && holdsSamples(filepath.Dir(path)) {
		return filepath.Dir(path), true
	}
	if holdsSamples(path) {
		return path, true
	}
	entries, _ := readFolder(path)
	var found []string
	for _, entry := range entries {
		if folder := filepath.Join(path, entry.Name()); entry.IsDir() && len(found) < 2 && holdsSamples(folder) {
			found = append(found, folder)
		}
	}
	if len(found) != 1 {
		return "", false
	}
	return found[0], true
}

// readFolder looks first, since opening a pipe would block.
func readFolder(path string) ([]os.DirEntry, error) {
	if stat, err := os.Stat(path); err != nil || !stat.IsDir() {
		return nil, err
	}
	return os.ReadDir(path)
}

const knownFormats = "Headstart reads EDF, BDF, GDF, BrainVision, XDF, saved FieldTrip buffers and text tables"

// foreignFormats are those that people are likely to bring, by their first bytes.
var foreignFormats = []struct{ start, advice string }{
	{"\x1f\x8b", "it is compressed with gzip; unpack it first"},
	{"PK\x03\x04", "it is a zip archive or a spreadsheet; unpack it, or save the sheet as CSV"},
	{"\xd0\xcf\x11\xe0", "it is a spreadsheet or another Office file; save the sheet as CSV"},
	{"MATLAB", "it is a MATLAB or EEGLAB file; export it as BrainVision or EDF"},
	{"\x00\x00\x00\x64\x00\x00\x00\x1f", "it is a FIF file; export it from MNE as BrainVision or EDF"},
}

func unknownFormat(path string, head []byte) error {
	for _, format := range foreignFormats {
		if bytes.HasPrefix(head, []byte(format.start)) {
			return errors.New(format.advice)
		}
	}
	if isBrainVisionPart(path) {
		return errors.New("it seems part of a BrainVision recording, but no .vhdr of the same name is beside it; open the .vhdr file")
	}
	return errors.New("its format is unknown; " + knownFormats)
}
