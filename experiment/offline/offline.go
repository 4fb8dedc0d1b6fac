// Package offline presents recordings on disk to package model.
package offline

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/drivers/recording"
	"headstart/model"
)

// blockValues bounds the memory that streaming a file takes.
const blockValues = 1 << 14

type file struct {
	path    string
	opts    recording.Options
	layout  model.Layout
	events  []model.Event
	samples int64
}

// Open describes a recording and holds nothing open: each Stream reads the file anew, as far as
// it went at this moment. Electrodes that a BIDS data set marks as bad are ignored, and so are
// the trials that were discarded during a visit.
func Open(path string, opts recording.Options) (rec model.Recording, warnings []string, err error) {
	reader, err := recording.Open(path, opts)
	if err != nil {
		return nil, nil, err
	}
	defer reader.Close()
	events, err := reader.Cues()
	if err != nil {
		return nil, nil, err
	}
	f := &file{path: path, opts: opts, layout: LayoutOf(reader.Info(), reader.BadChannels()), samples: reader.Samples()}
	discarded := discardedBefore(path)
	for _, event := range events {
		isTrial := strings.HasPrefix(event.Label, "train/") || strings.HasPrefix(event.Label, "test/")
		if !isTrial || event.Sample >= discarded {
			f.events = append(f.events, model.Event(event))
		}
	}
	warnings = reader.Warnings()
	if count := len(events) - len(f.events); count > 0 {
		warnings = append(warnings, fmt.Sprintf("%d trials that the operator discarded are left out", count))
	}
	return f, warnings, nil
}

var runName = regexp.MustCompile(`^(sub-\d+)_(ses-\d+)_task-\w+_run-(\d+)_`)

// discardedBefore reads, from the visit.json of a data folder's recording, up to which sample the
// operator discarded its trials. It is 0 for any other recording.
func discardedBefore(path string) int64 {
	name := runName.FindStringSubmatch(filepath.Base(path))
	if name == nil {
		return 0
	}
	var record struct {
		Discarded struct{ Run, Sample int64 } `json:"discarded_before"`
	}
	data, _ := os.ReadFile(filepath.Join(path, "../../../../derivatives/headstart", name[1], name[2], "visit.json"))
	_ = json.Unmarshal(data, &record) // a missing or damaged record must not lock away the signal
	switch run, _ := strconv.ParseInt(name[3], 10, 64); {
	case run < record.Discarded.Run:
		return math.MaxInt64
	case run == record.Discarded.Run:
		return record.Discarded.Sample
	}
	return 0
}

// LayoutOf describes a signal to a model, which is to ignore the channels named in leftOut.
func LayoutOf(info drivers.Info, leftOut []string) model.Layout {
	roles := map[drivers.Kind]model.Role{drivers.EEG: model.EEG, drivers.EMG: model.EMG, drivers.EOG: model.EOG}
	layout := model.Layout{Rate: info.Rate}
	for _, channel := range info.Channels {
		name := caps.Canonical(channel.Name)
		role, known := roles[channel.Kind]
		if !known || slices.ContainsFunc(leftOut, func(left string) bool { return caps.Canonical(left) == name }) {
			role = model.Ignored
		}
		at, _ := caps.Locate(name)
		layout.Channels = append(layout.Channels, model.Channel{Name: name, Role: role, Position: [3]float64{at.X, at.Y, at.Z}})
	}
	return layout
}

func (f *file) Name() string          { return f.path }
func (f *file) Layout() model.Layout  { return f.layout }
func (f *file) Events() []model.Event { return f.events }

func (f *file) Stream(each func(samples []float64) error) error {
	reader, err := recording.Open(f.path, f.opts)
	if err != nil {
		return err
	}
	defer reader.Close()
	width := len(f.layout.Channels)
	if len(reader.Info().Channels) != width {
		return errors.New(f.path + " changed while it was being read; try again")
	}
	block := make([]float64, max(1, blockValues/width)*width)
	for left := f.samples; left > 0; {
		n, err := reader.Read(block[:min(int64(len(block)), left*int64(width))])
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := each(block[:n*width]); err != nil {
			return err
		}
		left -= int64(n)
	}
	return nil
}
