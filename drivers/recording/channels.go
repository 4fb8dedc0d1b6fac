package recording

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"headstart/drivers"
	"headstart/drivers/internal/catalogue"
	"headstart/drivers/internal/eegfile"
	"headstart/drivers/internal/inputs"
)

// tidyChannels leaves only printable text in names and units, and no word that stands for none.
func tidyChannels(channels []drivers.Channel) {
	printable := func(text string) string {
		return strings.TrimSpace(strings.Join(strings.FieldsFunc(text, unicode.IsControl), " "))
	}
	for i := range channels {
		channel := &channels[i]
		channel.Name, channel.Unit = printable(channel.Name), printable(channel.Unit)
		if slices.Contains([]string{"n/a", "?", "-", "none", "unknown"}, strings.ToLower(channel.Unit)) {
			channel.Unit = ""
		}
	}
}

// nameChannels gives every channel a name of its own and a kind.
func (r *Reader) nameChannels(opts Options) (inputs.Reading, error) {
	f := r.file
	source := inputs.Source{Info: r.Info(), Stream: f.Stream, Type: f.StreamType, Probe: r.probe}
	source.Device, _ = catalogue.Find(f.Device)
	choices := inputs.Choices{
		Device: opts.Device, Cap: opts.Cap, Encoding: opts.Encoding, Wanted: splitList(opts.Wanted), Respell: r.numberRepeats,
	}
	for _, name := range splitList(opts.EEG) {
		choices.Marks = append(choices.Marks, inputs.Mark{Channel: name, Kind: drivers.EEG})
	}
	reading, err := inputs.Read(source, choices)
	if err != nil {
		return reading, err
	}
	f.Channels = reading.Channels
	f.Warnings = append(f.Warnings, reading.Warnings...)
	return reading, nil
}

func splitList(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' })
}

// probe reads stretches from all over the recording, in the file's units. It leaves a fault for Read to report.
func (r *Reader) probe() [][]float64 {
	const count, length = 8, 256
	f := r.file
	var stretches [][]float64
	for first := int64(0); first < f.Samples; first += max(length, f.Samples/count) {
		stretch := make([]float64, int(min(length, f.Samples-first))*len(f.Channels))
		if f.Decode(stretch, first) == nil {
			stretches = append(stretches, stretch)
		}
	}
	return stretches
}

func (r *Reader) numberRepeats(channels []drivers.Channel) {
	uses := map[string]int{}
	for _, channel := range channels {
		uses[channel.Name]++
	}
	var repeated []string
	numbers := map[string]int{}
	for i := range channels {
		name := channels[i].Name
		if uses[name] < 2 {
			continue
		}
		if numbers[name] == 0 {
			repeated = append(repeated, name)
		}
		// Numbered as MNE does, so that both programs speak of the same channel.
		for uses[channels[i].Name] > 0 {
			channels[i].Name = name + "-" + strconv.Itoa(numbers[name])
			numbers[name]++
		}
		uses[channels[i].Name] = 1
	}
	if repeated != nil {
		r.file.Warnf("channels with the same name were numbered: %s", eegfile.List(repeated))
	}
}
