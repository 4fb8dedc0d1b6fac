package recording

import (
	"cmp"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"headstart/drivers/internal/eegfile"
	"headstart/drivers/internal/sidecar"
	"headstart/drivers/internal/table"
)

// readTable opens a table with the lists that lie beside it.
func (o opener) readTable(source *io.SectionReader, path string) (*eegfile.File, error) {
	if dataPath, isEvents := table.KaggleData(path); isEvents {
		if data, err := o.Open(dataPath); err == nil {
			source, path = data, dataPath
		}
	}
	opts := table.Options{Rate: o.Rate, Cues: splitList(o.Cues), CodePage: o.CodePage}
	// Only a.csv has lists, or a.txt would take those of its conversion.
	if !strings.EqualFold(filepath.Ext(path), ".csv") {
		return table.Read(source, path, o.Open, opts)
	}
	paths := sidecar.OfTable(path)
	channels, warning, err := o.Channels(paths.Channels)
	if err != nil {
		return nil, err
	}
	for _, channel := range channels {
		opts.Described = append(opts.Described, channel.Channel)
	}
	f, err := table.Read(source, path, o.Open, opts)
	if err != nil {
		return nil, err
	}
	f.Warn(warning)
	// The onsets that convert wrote go by the time column, which starts later if someone cut off the first rows.
	return f, o.Events(f, paths.Events, opts.Cues, channels != nil)
}

// readBIDS takes what the tables of a BIDS data set add to one of its recordings.
// A damaged table costs only its own content.
func (r *Reader) readBIDS(o opener) {
	paths, isBIDS := sidecar.OfBIDS(r.path)
	if !isBIDS {
		return
	}
	channels, warning, err := o.Channels(paths.Channels)
	if err != nil {
		r.file.Warnf("the channels' types and status may be missing: %v", err)
	}
	r.file.Warn(warning)
	r.bad = describeChannels(r.file, channels)
	if err := o.Events(r.file, paths.Events, splitList(o.Cues), false); err != nil {
		r.file.Warnf("events may be missing: %v", err)
	}
}

// describeChannels fills in the kinds and units that a file leaves open, and returns the
// indices of the channels that are marked bad.
func describeChannels(f *eegfile.File, described []sidecar.Channel) (bad []int) {
	for i := range f.Channels {
		channel := &f.Channels[i]
		at := slices.IndexFunc(described, func(d sidecar.Channel) bool { return strings.EqualFold(d.Name, channel.Name) })
		if at < 0 {
			continue
		}
		channel.Kind, channel.Unit = cmp.Or(channel.Kind, described[at].Kind), cmp.Or(channel.Unit, described[at].Unit)
		if described[at].Bad {
			bad = append(bad, i)
		}
	}
	return bad
}

// BadChannels names the channels that the recording's BIDS channel table marks as bad,
// as Info spells them. They are read like the others.
func (r *Reader) BadChannels() []string {
	var names []string
	for _, i := range r.bad {
		names = append(names, r.file.Channels[i].Name)
	}
	return names
}
