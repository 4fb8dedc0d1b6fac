package recording

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"headstart/drivers/internal/brainvision"
	"headstart/drivers/internal/edf"
	"headstart/drivers/internal/eegfile"
	"headstart/drivers/internal/ftsaved"
	"headstart/drivers/internal/gdf"
	"headstart/drivers/internal/sidecar"
	"headstart/drivers/internal/table"
	"headstart/drivers/internal/xdf"
	"headstart/internal/textfile"
)

// opener reads the files of one recording.
type opener struct {
	Options
	sidecar.Reader
}

// readAny opens the recording that path is, or is a part of.
func (o opener) readAny(path string) (*eegfile.File, error) {
	if folder, found := savedBuffer(path, o.Open); found {
		return ftsaved.Read(folder, o.Open)
	}
	source, err := o.Open(path)
	if err != nil {
		if foreign := foreignByName(path); foreign != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, foreign // some are folders
		}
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
	case gdf.Recognise(head):
		return gdf.Read(source)
	case edf.Recognise(head):
		return edf.Read(source, o.CodePage)
	case xdf.Recognise(head):
		return xdf.Read(source, o.Stream, o.CodePage)
	}
	return o.readText(source, head, path)
}

// readText opens a table, or the BrainVision recording that a file belongs to.
func (o opener) readText(source *io.SectionReader, head []byte, path string) (*eegfile.File, error) {
	lines := textfile.NewScanner(bytes.NewReader(head), int64(len(head)))
	for lines.Scan() && len(bytes.TrimSpace(lines.Bytes())) == 0 {
		continue
	}
	isHeader, isMarkers := brainvision.Recognise(string(lines.Bytes()))
	if isHeader {
		return brainvision.Read(source, path, o.Open, o.CodePage)
	}
	if isMarkers || isBrainVisionPart(path) {
		for _, extension := range []string{".vhdr", ".ahdr"} {
			path := strings.TrimSuffix(path, filepath.Ext(path)) + extension
			if header, err := o.Open(path); err == nil {
				return brainvision.Read(header, path, o.Open, o.CodePage)
			}
		}
	}
	if err := foreignByContent(head); err != nil {
		return nil, err
	}
	if isMarkers || bytes.IndexByte(lines.Bytes(), 0) >= 0 {
		return nil, unknownFormat(path)
	}
	f, err := o.readTable(source, path)
	if errors.Is(err, table.ErrNotATable) {
		if _, binary := textfile.Decode(head); binary != nil || foreignByName(path) != nil {
			return nil, unknownFormat(path)
		}
		return nil, fmt.Errorf("%w; %s", err, knownFormats)
	}
	return f, err
}

// unreadableError already names its file.
type unreadableError struct{ error }

func (e unreadableError) Unwrap() error { return e.error }

func isBrainVisionPart(path string) bool {
	return slices.Contains([]string{".eeg", ".vmrk", ".amrk", ".dat", ".seg"}, strings.ToLower(filepath.Ext(path)))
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
