package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"headstart/drivers"
	"headstart/internal/atomicfile"
)

const bidsVersion = "1.9.0"

const readme = `EEG recorded with Headstart, in the BIDS layout.

Each visitor is a subject and each visit a session. The task is "headstart" for a person's live
EEG, "simulated" for the simulator, "replayed" for an older recording played again, and "spliced"
for pieces of one, joined so that they follow the cues.
Events named train/... and test/... are finished trials, from the cue to move onwards.
BAD_gap marks samples that never arrived and were filled in.

Models and results are under derivatives/headstart. Nicknames are under .headstart
and cards-and-reports: leave those two folders out when you share the data.
`

// eventColumns describes the column that BIDS does not define, for every task.
const eventColumns = `{
  "sample": {"Description": "The event's onset in samples, counted from 0 at the start of the run"}
}
`

type generator struct{ Name string }

type datasetDescription struct {
	Name        string
	BIDSVersion string
	DatasetType string
	GeneratedBy []generator
}

// describeDataset adds the files that BIDS asks for, and leaves alone those that are there.
func (s *Store) describeDataset() error {
	if err := os.MkdirAll(s.derivatives(), 0o755); err != nil {
		return folderError(s.dir, err)
	}
	missing := func(path string) bool {
		_, err := os.Stat(path)
		return errors.Is(err, fs.ErrNotExist)
	}
	var err error
	if path := filepath.Join(s.dir, "README"); missing(path) {
		err = atomicfile.Write(path, []byte(readme))
	}
	if path := filepath.Join(s.dir, "events.json"); missing(path) {
		err = cmp.Or(err, atomicfile.Write(path, []byte(eventColumns)))
	}
	if path := filepath.Join(s.dir, ".bidsignore"); missing(path) {
		err = cmp.Or(err, atomicfile.Write(path, []byte(reportFolder+"/\n")))
	}
	by := []generator{{"Headstart"}}
	if path := filepath.Join(s.dir, "dataset_description.json"); missing(path) {
		err = cmp.Or(err, atomicfile.WriteJSON(path, datasetDescription{"Headstart visits", bidsVersion, "raw", by}))
	}
	if path := s.derivatives("dataset_description.json"); missing(path) {
		err = cmp.Or(err, atomicfile.WriteJSON(path, datasetDescription{"Headstart models and results", bidsVersion, "derivative", by}))
	}
	return err
}

// taskName keeps what is not a person's live EEG from being taken for it.
func taskName(origin drivers.Origin) string {
	if origin == drivers.Live {
		return "headstart"
	}
	return string(origin)
}

type eegSidecar struct {
	TaskName           string
	SamplingFrequency  float64
	EEGReference       string
	PowerLineFrequency string
	SoftwareFilters    string
	RecordingType      string
	EEGChannelCount    int
	EOGChannelCount    int
	EMGChannelCount    int
}

func sidecarOf(info drivers.Info) eegSidecar {
	count := func(kind drivers.Kind) (n int) {
		for _, channel := range info.Channels {
			if channel.Kind == kind {
				n++
			}
		}
		return n
	}
	return eegSidecar{
		TaskName: taskName(info.Origin), SamplingFrequency: info.Rate, RecordingType: "continuous",
		EEGReference: "as the amplifier delivers it", PowerLineFrequency: "n/a", SoftwareFilters: "n/a",
		EEGChannelCount: count(drivers.EEG), EOGChannelCount: count(drivers.EOG), EMGChannelCount: count(drivers.EMG),
	}
}

func channelTable(info drivers.Info, leftOut []string) []byte {
	table := []byte("name\ttype\tunits\tstatus\n")
	for _, channel := range info.Channels {
		kind := "MISC"
		switch channel.Kind {
		case drivers.EEG, drivers.EMG, drivers.EOG:
			kind = strings.ToUpper(string(channel.Kind))
		case drivers.Trigger:
			kind = "TRIG"
		}
		status := "good"
		if slices.Contains(leftOut, channel.Name) {
			status = "bad"
		}
		table = fmt.Appendf(table, "%s\t%s\t%s\t%s\n", cell(channel.Name), kind, cell(channel.Unit), status)
	}
	return table
}

const eventsHeader = "onset\tduration\ttrial_type\tsample\n"

func eventRow(event drivers.Event, rate float64) string {
	return fmt.Sprintf("%.4f\t%.4f\t%s\t%d\n", float64(event.Sample)/rate, float64(event.Duration)/rate, cell(event.Label), event.Sample)
}

var cellBreakers = strings.NewReplacer("\t", " ", "\n", " ", "\r", " ", `"`, "'")

func cell(text string) string { return cmp.Or(strings.TrimSpace(cellBreakers.Replace(text)), "n/a") }
