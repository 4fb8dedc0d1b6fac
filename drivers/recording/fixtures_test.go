package recording

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"headstart/drivers"
)

// The fixtures hold one small recording, each built from its format's specification and
// without our writers, so that a mistake shared by a reader and a writer cannot hide.
const (
	fixtureRate    = 250
	fixtureWidth   = 4
	fixtureSamples = 5000
	fixtureRecord  = 50 // samples
)

var (
	fixtureNames = []string{"TP9", "AF7", "AF8", "TP10"}
	fixtureMarks = []int{100, 4321} // where the events lie, labelled 1 and 2
)

// stored is a value in steps of half a µV.
func stored(sample, channel int) int { return (sample*(7+2*channel)+channel*31)%401 - 200 }

func value(sample, channel int) float64 { return float64(stored(sample, channel)) / 2 }

func markAt(sample int) int {
	for i, at := range fixtureMarks {
		if at == sample {
			return i + 1
		}
	}
	return 0
}

// files is a folder in memory.
type files map[string][]byte

func (f files) open(path string) (*io.SectionReader, error) {
	content, found := f[path]
	if !found {
		return nil, fs.ErrNotExist
	}
	return io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))), nil
}

func (f files) read(path string, opts Options) (*Reader, error) {
	r := &Reader{path: path}
	return r, r.open(opts, f.open)
}

func (f files) save(tb testing.TB) (folder string) {
	tb.Helper()
	folder = tb.TempDir()
	for name, content := range f {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o644); err != nil {
			tb.Fatal(err)
		}
	}
	return folder
}

// fixture is the recording in one format.
type fixture struct {
	format  string
	main    string // the file to open
	signals string // the file with the samples
	files   files
	label   string // what precedes an event's number
	rate    float64
	unnamed bool // the format does not name the sites
	// eventless says that the format has no events, and lateEvents that they follow the last sample.
	eventless, lateEvents bool
}

func single(format, name string, content []byte) fixture {
	return fixture{format: format, main: name, signals: name, files: files{name: content}, rate: fixtureRate}
}

// fixtures have misleading names where the format allows that.
func fixtures(samples int) map[string]fixture {
	all := map[string]fixture{
		"EDF+":       single("EDF+C", "a.txt", edfFile(samples, "EDF+C", nil)),
		"BDF":        single("BDF", "a.edf", edfFile(samples, "BDF", nil)),
		"GDF 1":      single("GDF 1.25", "a.edf", gdfFile(samples, "1.25")),
		"GDF 2":      single("GDF 2.51", "a.dat", gdfFile(samples, "2.51")),
		"XDF":        single("XDF", "a.csv", xdfFile(samples, evenly)),
		"table":      single("table", "a.gdf", []byte(plainTable(samples))),
		"OpenBCI 4":  single("OpenBCI", "a.csv", oldOpenBCIFile(samples)),
		"OpenBCI 5":  single("OpenBCI", "a.txt", openBCIFile(samples)),
		"BrainFlow":  single("BrainFlow", "a.csv", brainFlowFile(samples)),
		"muse-lsl":   single("muse-lsl", "a.csv", museFile(samples)),
		"vhdr":       {format: "BrainVision", main: "a.vhdr", signals: "a.eeg", files: brainVisionFiles(samples, false), rate: fixtureRate},
		"vhdr ASCII": {format: "BrainVision", main: "a.vmrk", signals: "a.eeg", files: brainVisionFiles(samples, true), rate: fixtureRate},
		"FieldTrip":  {format: "FieldTrip buffer", main: "header", signals: "samples", files: bufferFiles(samples), rate: fixtureRate, label: "cue="},
		"Kaggle":     {format: "Grasp-and-Lift", main: "s_events.csv", signals: "s_data.csv", files: kaggleFiles(samples), rate: 500, label: "Phase"},
	}
	for name, f := range all {
		f.unnamed = strings.HasPrefix(name, "OpenBCI") || name == "BrainFlow"
		f.eventless, f.lateEvents = name == "OpenBCI 4", strings.HasPrefix(name, "GDF")
		switch name {
		case "BrainFlow":
			f.rate = 200
		case "muse-lsl":
			f.rate = 256
		}
		all[name] = f
	}
	return all
}

func (f fixture) events() []drivers.Event {
	if f.eventless {
		return nil
	}
	return []drivers.Event{{Sample: int64(fixtureMarks[0]), Label: f.label + "1"}, {Sample: int64(fixtureMarks[1]), Label: f.label + "2"}}
}

func pack[T int16 | uint16 | int32 | uint32 | int64 | float32 | float64](dst []byte, values ...T) []byte {
	dst, _ = binary.Append(dst, binary.LittleEndian, values)
	return dst
}

// edfFile has an annotation signal, or as BDF a status channel. onset, if not nil, dates each record.
func edfFile(samples int, variant string, onset func(record int) float64) []byte {
	version, last, size, records := "0", "EDF Annotations", 2, samples/fixtureRecord
	if variant == "BDF" {
		version, last, size, variant = "\xffBIOSEMI", "Status", 3, "24BIT"
	}
	raw := append([]byte(version), bytes.Repeat([]byte(" "), 168-len(version))...)
	raw = fmt.Appendf(raw, "21.12.2611.30.00%-8d%-44s%-8d%-8s%-4d", 256*6, variant, records, "0.2", 5)
	raw = fmt.Appendf(raw, "%-16s%-16s%-16s%-16s%-16s", "EEG TP9-REF", "af7", "AF8..", "TP10", last)
	for _, field := range []struct {
		width int
		text  string
	}{{80, ""}, {8, "mV"}, {8, "-0.5"}, {8, "0.5"}, {8, "-1000"}, {8, "1000"}, {80, ""}, {8, "50"}, {32, ""}} {
		raw = append(raw, strings.Repeat(fmt.Sprintf("%-*s", field.width, field.text), 5)...)
	}
	for record := range records {
		first, start := record*fixtureRecord, float64(record)/5
		if onset != nil {
			start = onset(record)
		}
		for i := range fixtureWidth * fixtureRecord {
			raw = append(raw, pack(nil, int32(stored(first+i%fixtureRecord, i/fixtureRecord)))[:size]...)
		}
		extra := fmt.Appendf(nil, "+%g\x14\x14\x00", start)
		if size == 3 {
			extra = nil
		}
		for i := range fixtureRecord {
			if mark := markAt(first + i); size == 3 {
				extra = append(extra, byte(mark), 0, 0x1c) // the high byte tells of the amplifier
			} else if mark != 0 {
				extra = fmt.Appendf(extra, "+%.3f\x14%d\x14\x00", start+float64(i)/fixtureRate, mark)
			}
		}
		raw = append(append(raw, extra...), make([]byte, size*fixtureRecord-len(extra))...)
	}
	return raw
}

const gdfHeaderSize = 256 * (fixtureWidth + 1)

func gdfFile(samples int, version string) []byte {
	raw := append(make([]byte, 0, gdfHeaderSize), "GDF "+version...)[:gdfHeaderSize]
	put := func(offset int, field []byte) { copy(raw[offset:], field) }
	each := func(offset int, field []byte) { put(256+offset*fixtureWidth, bytes.Repeat(field, fixtureWidth)) }
	put(236, pack(nil, int64(samples/fixtureRecord)))
	put(252, pack(nil, uint32(fixtureWidth)))
	for c, name := range fixtureNames {
		put(256+16*c, []byte(name))
	}
	each(104, pack(nil, -500.0))
	each(112, pack(nil, 500.0))
	each(216, pack(nil, uint32(fixtureRecord)))
	each(220, pack(nil, uint32(3)))
	var table []byte
	if version < "2" {
		put(184, pack(nil, int64(gdfHeaderSize)))
		put(244, pack[uint32](nil, 1, 5))
		each(96, []byte("\xb5V      "))
		each(120, pack[int64](nil, -1000))
		each(128, pack[int64](nil, 1000))
		table = pack[uint32]([]byte{1, fixtureRate, 0, 0}, 2, uint32(fixtureMarks[0]+1), uint32(fixtureMarks[1]+1))
		table = pack[uint16](table, 1, 2)
	} else {
		put(184, pack(nil, uint16(gdfHeaderSize/256+1)))
		put(244, pack(nil, 0.2))
		each(102, pack[uint16](nil, 4275))
		each(120, pack(nil, -1000.0))
		each(128, pack(nil, 1000.0))
		// The events have a rate of their own, and their codes are described the other way round.
		raw = append(raw, append(make([]byte, 0, 256), "\x01\x06\x00\x00\x002\x001\x00\x00"...)[:256]...)
		table = pack[uint32](pack[float32]([]byte{3, 2, 0, 0}, 2*fixtureRate), uint32(2*fixtureMarks[0]+1), uint32(2*fixtureMarks[1]+1))
		table = pack[uint32](pack[uint16](table, 2, 1, 0, 0), 0, 0)
	}
	for i := range samples * fixtureWidth {
		record, within := i/(fixtureWidth*fixtureRecord), i%(fixtureWidth*fixtureRecord)
		raw = pack(raw, int16(stored(record*fixtureRecord+within%fixtureRecord, within/fixtureRecord)))
	}
	return append(raw, table...)
}

func xdfChunk(dst []byte, tag uint16, stream uint32, content []byte) []byte {
	return append(pack(pack(pack(append(dst, 4), uint32(len(content)+6)), tag), stream), content...)
}

func xdfHeader(dst []byte, stream uint32, name, kind, format string, channels int, rate float64, more string) []byte {
	return xdfChunk(dst, 2, stream,
		fmt.Appendf(nil, `<?xml version="1.0" encoding="ISO-8859-1"?><info><name>%s</name><type>%s</type><channel_count>%d</channel_count>`+
			`<nominal_srate>%g</nominal_srate><channel_format>%s</channel_format><desc>%s</desc></info>`, name, kind, channels, rate, format, more))
}

func evenly(sample int) float64 { return float64(sample) / fixtureRate }

// xdfFile takes each sample's true time. The markers' computer has a clock that is 50 s behind.
func xdfFile(samples int, timeOf func(sample int) float64) []byte {
	channels := ""
	for _, name := range fixtureNames {
		channels += "<channel><label>" + name + "</label><unit>microvolts</unit><type>EEG</type></channel>"
	}
	raw := xdfHeader([]byte("XDF:"), 9, "Cues", "Markers", "string", 1, 0, "")
	raw = xdfHeader(raw, 7, "Amp", "EEG", "float32", fixtureWidth, fixtureRate, "<channels>"+channels+"</channels>")
	raw = xdfChunk(raw, 4, 9, pack(nil, 50.0, 50.0))
	for first := 0; first < samples; first += fixtureRecord {
		content := []byte{1, fixtureRecord}
		for sample := first; sample < first+fixtureRecord; sample++ {
			if sample == first {
				content = pack(append(content, 8), 100+timeOf(sample))
			} else {
				content = append(content, 0)
			}
			for c := range fixtureWidth {
				content = pack(content, float32(value(sample, c)))
			}
			if mark := markAt(sample); mark != 0 {
				raw = xdfChunk(raw, 3, 9, append(pack([]byte{1, 1, 8}, 50+timeOf(sample)), 1, 1, byte('0'+mark)))
			}
		}
		raw = xdfChunk(raw, 3, 7, content)
		raw = append(raw, "\x01\x12\x05\x00\x43\xA5\x46\xDC\xCB\xF5\x41\x0F\xB3\x0E\xD5\x46\x73\x83\xCB\xE4"...)
	}
	return raw
}

// rowsOf writes a line for each sample, from its values with a separator between them.
func rowsOf(samples int, separator string, line func(sample int, values string) string) string {
	var text strings.Builder
	for sample := range samples {
		cells := make([]string, fixtureWidth)
		for c := range cells {
			cells[c] = fmt.Sprintf("%.2f", value(sample, c))
		}
		text.WriteString(line(sample, strings.Join(cells, separator)) + "\n")
	}
	return text.String()
}

func plainTable(samples int) string {
	return "time,marker,TP9 (µV),AF7 (µV),AF8 (µV),TP10 (µV)\n" + rowsOf(samples, ",", func(i int, values string) string {
		return fmt.Sprintf("%.3f,%d,%s", evenly(i), markAt(i), values)
	})
}

func oldOpenBCIFile(samples int) []byte {
	return []byte("%OpenBCI Raw EEG Data\n%\n%Sample Rate = 250.0 Hz\n%First Column = SampleIndex\n" + rowsOf(samples, ", ",
		func(i int, values string) string {
			return fmt.Sprintf("%d, %s, 0.00, 0.50, 0.75, 12:00:%06.3f", i%201, values, evenly(i/10*10))
		}))
}

func openBCIFile(samples int) []byte {
	return []byte("%OpenBCI Raw EXG Data\n%Number of channels = 4\n%Sample Rate = 250 Hz\n%Board = OpenBCI_GUI$BoardGanglionBLE\n" +
		"Sample Index, EXG Channel 0, EXG Channel 1, EXG Channel 2, EXG Channel 3, " +
		"Accel Channel 0, Other, Timestamp, Marker Channel, Timestamp (Formatted)\n" +
		rowsOf(samples, ", ", func(i int, values string) string {
			return fmt.Sprintf("%d.0, %s, 0.5, 192.0, %E, %d.0, 2026-12-21 12:00:%06.3f", i%201, values, 1.7e9+evenly(i), markAt(i), evenly(i))
		}))
}

func brainFlowFile(samples int) []byte {
	return []byte(rowsOf(samples, "\t", func(i int, values string) string {
		return fmt.Sprintf("%d.0\t%s\t%s%.6f\t%d.0", i%201, values, strings.Repeat("0.0\t", 8), 1.7e9+float64(i/8*8)/200, markAt(i))
	}))
}

func museFile(samples int) []byte {
	return []byte("timestamps,TP9,AF7,AF8,TP10,Right AUX,Marker0\n" + rowsOf(samples, ",", func(i int, values string) string {
		return fmt.Sprintf("%.3f,%s,0.000,%d", 151462+float64(i)/256, values, markAt(i))
	}))
}

func kaggleFiles(samples int) files {
	return files{
		"s_data.csv": []byte("id,TP9,AF7,AF8,TP10\n" +
			rowsOf(samples, ",", func(i int, values string) string { return fmt.Sprintf("subj1_series1_%d,%s", i, values) })),
		"s_events.csv": []byte("id,Phase1,Phase2\n" + rowsOf(samples, ",", func(i int, _ string) string {
			return fmt.Sprintf("subj1_series1_%d,%d,%d", i, markAt(i)%2, markAt(i)/2)
		})),
	}
}

func multiplexed(samples int, order binary.ByteOrder) []byte {
	var raw []byte
	for i := range samples * fixtureWidth {
		raw, _ = binary.Append(raw, order, int16(stored(i/fixtureWidth, i%fixtureWidth)))
	}
	return raw
}

func brainVisionFiles(samples int, asText bool) files {
	storage, resolution, data := "DataFormat=BINARY\n[Binary Infos]\nBinaryFormat=INT_16\nUseBigEndianOrder=YES", "0.5", multiplexed(samples,
		binary.BigEndian)
	if asText {
		storage, resolution = "DataFormat=ASCII\n[ASCII Infos]\nDecimalSymbol=,\nSkipLines=1\nSkipColumns=1", ""
		data = []byte("n TP9 AF7 AF8 TP10\n" +
			rowsOf(samples, "  ", func(i int, values string) string { return fmt.Sprint(i, " ", strings.ReplaceAll(values, ".", ",")) }))
	}
	header := "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=a.eeg\nMarkerFile=a.vmrk\n" +
		"NumberOfChannels=4\nSamplingInterval=4000\n" + storage + "\n[Channel Infos]\n"
	for c, name := range fixtureNames {
		header += fmt.Sprintf("Ch%d=%s,,%s\n", c+1, name, resolution)
	}
	markers := fmt.Sprintf("Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n"+
		"Mk1=New Segment,,1,1,0\nMk2=Stimulus,1,%d,1,0\nMk3=2,,%d,1,0\n", fixtureMarks[0]+1, fixtureMarks[1]+1)
	return files{"a.vhdr": []byte(header), "a.vmrk": []byte(markers), "a.eeg": data}
}

// bufferFiles declare no samples and no events, as after a crash.
func bufferFiles(samples int) files {
	names := strings.Join(fixtureNames, "\x00") + "\x00"
	chunks := pack(pack[uint32](append(pack(nil, 1, uint32(len(names))), names...), 3, 32), 0.5, 0.5, 0.5, 0.5)
	events := append(pack(nil, 0, 3, 0, 1, uint32(fixtureMarks[0]), 0, 0, 4), "cue1"...)
	events = pack(append(pack(events, 0, 3, 10, 1, uint32(fixtureMarks[1]), 0, 0, 11), "cue"...), 2.0)
	return files{
		"header":  append(pack(nil, fixtureWidth, 0, 0, math.Float32bits(fixtureRate), 6, uint32(len(chunks))), chunks...),
		"samples": multiplexed(samples, binary.LittleEndian), "events": events,
	}
}
