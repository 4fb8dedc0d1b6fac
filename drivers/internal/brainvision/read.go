package brainvision

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
	"headstart/internal/textfile"
)

type header struct {
	path     string
	open     eegfile.Opener
	settings map[setting]string
}

func (h header) get(section, key string) string {
	return strings.TrimSpace(h.settings[setting{section, strings.ToLower(key)}])
}

func (h header) common(key string) string { return h.get("common infos", key) }

// Read opens the recording whose header is source, which lies at path.
func Read(source *io.SectionReader, path string, open eegfile.Opener, page textfile.CodePage) (*eegfile.File, error) {
	if source.Size() > textfile.MaxSize {
		return nil, fmt.Errorf("the header is larger than the limit of %d MB", textfile.MaxSize>>20)
	}
	h := header{path: path, open: open, settings: map[setting]string{}}
	err := eachSetting(page.NewScanner(source, source.Size()), func(name setting, value string, _ bool) error {
		h.settings[name] = value
		return nil
	})
	if err != nil {
		return nil, err
	}
	if kind := h.common("DataType"); kind != "" && !strings.EqualFold(kind, "TIMEDOMAIN") {
		return nil, fmt.Errorf("it holds %s data; export the signals in the time domain", kind)
	}
	interval, err := eegfile.ParseFloat(h.common("SamplingInterval"))
	if err != nil {
		return nil, fmt.Errorf("its SamplingInterval is %q; it must be a number of microseconds", h.common("SamplingInterval"))
	}
	f := &eegfile.File{Format: "BrainVision", Rate: eegfile.TidyRate(1e6/interval, 1e-7)}
	if err := eegfile.CheckRate(f.Rate); err != nil {
		return nil, fmt.Errorf("its SamplingInterval is wrong: %w", err)
	}
	gains, err := h.readChannels(f)
	if err != nil {
		return nil, err
	}
	data, err := h.companion(f, "DataFile", ".eeg", ".dat")
	if err != nil {
		return nil, fmt.Errorf("%w; keep the .vhdr, .vmrk and .eeg files together", err)
	}
	if strings.EqualFold(h.common("DataFormat"), "ASCII") {
		err = h.attachText(f, data, gains)
	} else {
		err = h.attachBinary(f, data, gains)
	}
	if err != nil {
		return nil, err
	}
	markers, err := h.companion(f, "MarkerFile", ".vmrk", ".amrk")
	if err != nil {
		if h.common("MarkerFile") != "" {
			f.Warnf("there are no events: %v", err)
		}
		return f, nil
	}
	lines := page.NewScanner(markers, markers.Size())
	err = readMarkers(f, lines)
	f.Warn(lines.Warning("the marker file"))
	ours := f.Channels[0].Kind != "" // nobody else states kinds
	f.CodesListed = ours && slices.ContainsFunc(f.Events, func(e drivers.Event) bool { return e.Label != drivers.GapLabel })
	return f, err
}

// companion opens a file that the header names. People rename the three files without editing
// the header, so one with the header's own name will do.
func (h header) companion(f *eegfile.File, key string, extensions ...string) (*io.SectionReader, error) {
	stem := strings.TrimSuffix(h.path, filepath.Ext(h.path))
	named := strings.ReplaceAll(h.common(key), "$b", filepath.Base(stem))
	named = cmp.Or(named[strings.LastIndexAny(named, `/\`)+1:], filepath.Base(stem)+extensions[0])
	file, err := h.open(filepath.Join(filepath.Dir(h.path), named))
	if !errors.Is(err, fs.ErrNotExist) {
		return file, err
	}
	for _, extension := range append(extensions, strings.ToUpper(extensions[0])) {
		if file, err := h.open(stem + extension); err == nil {
			f.Warnf("the header names %s, which is missing; %s was read instead", named, filepath.Base(stem)+extension)
			return file, nil
		}
	}
	return nil, err
}

func (h header) readChannels(f *eegfile.File) (gains []float64, err error) {
	count, err := strconv.ParseInt(h.common("NumberOfChannels"), 10, 64)
	if err != nil {
		return nil, fmt.Errorf("its NumberOfChannels is %q; it must be a whole number", h.common("NumberOfChannels"))
	}
	if err := eegfile.CheckChannels(count); err != nil {
		return nil, err
	}
	for i := range int(count) {
		key := "Ch" + strconv.Itoa(i+1)
		line := h.get("channel infos", key)
		if line == "" {
			return nil, fmt.Errorf("it claims %d channels, but [Channel Infos] lacks %s; the header is cut off or damaged", count, key)
		}
		fields := append(strings.Split(line, ","), "", "", "")
		gain, err := eegfile.ParseFloat(cmp.Or(strings.TrimSpace(fields[2]), "1"))
		if err != nil || math.IsNaN(gain) || math.IsInf(gain, 0) {
			return nil, fmt.Errorf("the resolution of %s is %q; it must be a number", key, fields[2])
		}
		channel := drivers.Channel{Name: unescaper.Replace(fields[0]), Unit: cmp.Or(strings.TrimSpace(fields[3]), drivers.Microvolt)}
		kind, fullScale, _ := strings.Cut(h.get("comment", kindPrefix+key), ",")
		channel.Kind = eegfile.StatedKind(kind)
		if limit, err := eegfile.ParseFloat(fullScale); err == nil && limit > 0 {
			channel.FullScale = limit
		}
		f.Channels, gains = append(f.Channels, channel), append(gains, gain)
	}
	return gains, nil
}

func (h header) vectorized() (bool, error) {
	switch orientation := strings.ToUpper(h.common("DataOrientation")); orientation {
	case "", "MULTIPLEXED":
		return false, nil
	case "VECTORIZED":
		return true, nil
	default:
		return false, fmt.Errorf("its DataOrientation is %q; it must be MULTIPLEXED or VECTORIZED", orientation)
	}
}

func (h header) attachBinary(f *eegfile.File, data *io.SectionReader, gains []float64) error {
	name := cmp.Or(strings.ToUpper(h.get("binary infos", "BinaryFormat")), "INT_16")
	number, known := map[string]eegfile.Number{
		"INT_16": eegfile.Int16, "UINT_16": eegfile.Uint16, "INT_32": eegfile.Int32,
		"IEEE_FLOAT_32": eegfile.Float32, "IEEE_FLOAT_64": eegfile.Float64,
	}[name]
	if !known {
		return fmt.Errorf("its BinaryFormat is %q; export it as INT_16, INT_32 or IEEE_FLOAT_32", name)
	}
	vectorized, err := h.vectorized()
	if err != nil {
		return err
	}
	offset, _ := strconv.ParseInt(h.get("binary infos", "DataOffset"), 10, 32)
	trailer, _ := strconv.ParseInt(h.get("binary infos", "TrailerSize"), 10, 32)
	size := data.Size() - offset - trailer
	if offset < 0 || trailer < 0 || size < 0 {
		return errors.New("its DataOffset and TrailerSize do not fit the data file")
	}
	matrix := &eegfile.Matrix{
		Source: io.NewSectionReader(data, offset, size), Number: number, Gains: gains,
		// The byte order applies to integers only.
		BigEndian: strings.EqualFold(h.get("binary infos", "UseBigEndianOrder"), "YES") && number < eegfile.Float32,
	}
	f.Decoder, f.MayMissValues = matrix, number >= eegfile.Float32
	if h.hasSpareChannel(size/int64(number.Size()), int64(len(gains))) {
		matrix.Gains = append(gains, 0)
		f.Decoder = &withoutSpare{matrix: matrix}
	}
	return h.countSamples(f, matrix, size, int64(len(matrix.Gains)*number.Size()), vectorized)
}

// countSamples compares the header's claim with the size of the data, in bytes or in values.
func (h header) countSamples(f *eegfile.File, matrix *eegfile.Matrix, size, sampleSize int64, vectorized bool) error {
	f.Samples = size / sampleSize
	claimed, _ := strconv.ParseInt(h.common("DataPoints"), 10, 64)
	switch {
	case vectorized && (claimed > f.Samples || claimed <= 0 && size%sampleSize != 0):
		return errors.New("the data file is cut off, and as it stores one channel after another, no sample is whole; copy it again from its source")
	case claimed > f.Samples:
		f.Warnf("the data file is cut off: the header claims %d samples, and the %d that are whole were read", claimed, f.Samples)
	case vectorized && claimed > 0:
		f.Samples = claimed
	case size%sampleSize != 0:
		f.Warnf("the data file is cut off within a sample; the %d that are whole were read", f.Samples)
	}
	if vectorized {
		matrix.ChannelLength = f.Samples
	}
	return nil
}
