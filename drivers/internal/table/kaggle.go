package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"

	"headstart/drivers/internal/cues"
	"headstart/drivers/internal/eegfile"
	"headstart/internal/textfile"
)

const (
	kaggleFormat = "Grasp-and-Lift"
	kaggleRate   = 500
	kaggleData   = "_data.csv"
	kaggleEvents = "_events.csv"
)

var kaggleID = regexp.MustCompile(`(?i)series\d+_\d+$`)

func isKaggle(s *shape) bool {
	return s.names != nil && strings.EqualFold(s.names[0], "id") && kaggleID.Match(s.rows[0].cells[0])
}

// KaggleData names the signals that go with a file of Grasp-and-Lift events, if path is named like one.
func KaggleData(path string) (string, bool) {
	stem, found := strings.CutSuffix(path, kaggleEvents)
	return stem + kaggleData, found
}

// readKaggleEvents makes an event of each run of ones, named after its column.
func readKaggleEvents(f *eegfile.File, path string, open eegfile.Opener) error {
	path = strings.TrimSuffix(strings.TrimSuffix(path, filepath.Ext(path)), "_data") + kaggleEvents
	source, err := open(path)
	if errors.Is(err, fs.ErrNotExist) {
		f.Warnf("there are no events, since %s is missing", filepath.Base(path))
		return nil
	}
	if err != nil {
		return err
	}
	if err := addKaggleEvents(f, source); err != nil {
		return fmt.Errorf("%s: %w", filepath.Base(path), err)
	}
	return nil
}

func addKaggleEvents(f *eegfile.File, source *io.SectionReader) error {
	lines := textfile.NewScanner(source, source.Size())
	s, err := sniff(lines)
	if err != nil {
		return err
	}
	if !isKaggle(s) {
		return errors.New(`it does not start with a column "id" of names such as subj1_series1_0`)
	}
	columns := make([]column, len(s.names))
	var markers []markerColumn
	for c := 1; c < len(columns); c++ {
		columns[c].role, columns[c].Name = signal, s.names[c]
		markers = append(markers, markerColumn{Track: &cues.Track{Name: s.names[c], Style: cues.Markers, Lasting: true}, column: c})
	}
	r := newRows(s, columns, lines)
	flags := make([]float64, len(markers))
	sample := int64(0)
	for ; r.scan() && r.isWhole(); sample++ {
		if err := r.parse(flags); err != nil {
			return err
		}
		for i := range markers {
			markers[i].take(r, sample)
		}
	}
	if sample != f.Samples {
		f.Warnf("the signals have %d whole rows and the events %d; one of the two files is cut off or from another series", f.Samples, sample)
	}
	return cmp.Or(lines.Err(), cues.AddSwitches(f, tracksOf(markers)))
}
