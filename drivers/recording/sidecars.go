package recording

import (
	"cmp"
	"slices"
	"strings"

	"headstart/drivers/internal/eegfile"
	"headstart/drivers/internal/sidecar"
)

// readBIDS takes what the tables of a BIDS data set add to one of its recordings.
// A damaged table costs only its own content.
func (r *Reader) readBIDS(path string, open eegfile.Opener) {
	paths, isBIDS := sidecar.OfBIDS(path)
	if !isBIDS {
		return
	}
	channels, err := sidecar.ReadChannels(paths.Channels, open)
	if err != nil {
		r.file.Warnf("the channels' types and status may be missing: %v", err)
	}
	r.bad = describeChannels(r.file, channels)
	if len(r.file.Events) > 0 {
		return // the table repeats them
	}
	if err := sidecar.ReadEvents(r.file, paths.Events, 0, open); err != nil {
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
