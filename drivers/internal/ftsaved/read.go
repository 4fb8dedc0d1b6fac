// Package ftsaved reads the folder in which a FieldTrip buffer was saved: the files header,
// samples and events, each in the buffer's own binary form, and header.txt.
package ftsaved

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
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

// Files are the names in a saved buffer's folder.
var Files = []string{"samples", "header", "header.txt", "events", "timing", "contents.txt"}

// numbers are the buffer's data types, by their code. The first is a character.
var (
	numbers = []eegfile.Number{eegfile.Uint8, eegfile.Uint8, eegfile.Uint16, eegfile.Uint32, eegfile.Uint64,
		eegfile.Int8, eegfile.Int16, eegfile.Int32, eegfile.Int64, eegfile.Float32, eegfile.Float64}
	numberNames = []string{"char", "uint8", "uint16", "uint32", "uint64", "int8", "int16", "int32", "int64", "float32", "float64"}
)

type header struct {
	order    binary.ByteOrder
	channels int64
	samples  int64
	rate     float64
	dataType int
	names    []string
	gains    []float64 // to µV; nil if the header has none
}

// Read opens the saved buffer in a folder.
func Read(folder string, open eegfile.Opener) (*eegfile.File, error) {
	f := &eegfile.File{Format: "FieldTrip buffer", UsuallyMicrovolts: true}
	h, err := readHeader(folder, open)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(eegfile.CheckChannels(h.channels), eegfile.CheckRate(h.rate)); err != nil {
		return nil, fmt.Errorf("its header is damaged: %w", err)
	}
	if h.dataType < 0 || h.dataType >= len(numbers) {
		return nil, errors.New("its header is damaged: it names no known data type")
	}
	samples, err := open(filepath.Join(folder, "samples"))
	if err != nil {
		return nil, err
	}
	h.attach(f, samples)
	events, err := open(filepath.Join(folder, "events"))
	if errors.Is(err, fs.ErrNotExist) {
		f.Warnf("there are no events, since the file \"events\" is missing")
		return f, nil
	}
	if err != nil {
		return nil, err
	}
	return f, readEvents(f, bufio.NewReader(events), h.order)
}

// attach trusts the size of the files, since the header's counts are only written at a clean end.
func (h header) attach(f *eegfile.File, samples *io.SectionReader) {
	matrix := &eegfile.Matrix{Source: samples, Number: numbers[h.dataType], BigEndian: h.order == binary.BigEndian, Gains: h.gains}
	f.Rate, f.Decoder, f.MayMissValues = h.rate, matrix, matrix.Number >= eegfile.Float32
	f.Channels = make([]drivers.Channel, h.channels)
	for i := range f.Channels {
		if i < len(h.names) {
			f.Channels[i].Name = h.names[i]
		}
		if h.gains != nil {
			f.Channels[i].Unit = drivers.Microvolt
		}
	}
	if h.gains == nil {
		matrix.Gains = slices.Repeat([]float64{1}, len(f.Channels))
	}
	sampleSize := h.channels * int64(matrix.Number.Size())
	f.Samples = samples.Size() / sampleSize
	if f.Samples < h.samples || samples.Size()%sampleSize != 0 {
		f.Warnf("the samples are cut off; the %d that are whole were read", f.Samples)
	}
}

// readHeader prefers the binary header, and takes from the text what that lacks.
func readHeader(folder string, open eegfile.Opener) (header, error) {
	const fixedSize = 24
	text, textErr := readSmall(filepath.Join(folder, "header.txt"), open)
	described := parseTextHeader(text)
	raw, err := readSmall(filepath.Join(folder, "header"), open)
	if len(raw) < fixedSize {
		if textErr != nil {
			return described, cmp.Or(err, errors.New("its header is cut off; copy it again from its source"))
		}
		return described, nil
	}
	h := header{order: binary.LittleEndian}
	if raw[0] == 0 && raw[1] == 0 { // no count of channels reaches the upper bytes
		h.order = binary.BigEndian
	}
	h.channels, h.samples, h.dataType = int64(h.order.Uint32(raw)), int64(h.order.Uint32(raw[4:])), int(h.order.Uint32(raw[16:]))
	h.rate = eegfile.TidyRate(float64(math.Float32frombits(h.order.Uint32(raw[12:]))), 1e-7)
	h.names = described.names
	h.readChunks(raw[fixedSize:])
	return h, nil
}

func readSmall(path string, open eegfile.Opener) ([]byte, error) {
	source, err := open(path)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(source, textfile.MaxSize))
}

func (h *header) readChunks(raw []byte) {
	const namesChunk, resolutionsChunk = 1, 3
	for len(raw) >= 8 && int64(h.order.Uint32(raw[4:])) <= int64(len(raw)-8) {
		content := raw[8:][:h.order.Uint32(raw[4:])]
		switch kind := h.order.Uint32(raw); {
		case kind == namesChunk:
			h.names = nil
			for _, name := range bytes.SplitN(content, []byte{0}, eegfile.MaxChannels+1) {
				h.names = append(h.names, eegfile.Field(name))
			}
		case kind == resolutionsChunk && int64(len(content)) == 8*h.channels:
			h.gains = decode(content, eegfile.Float64, h.order)
		}
		raw = raw[8+len(content):]
	}
}

func parseTextHeader(raw []byte) header {
	h := header{order: binary.LittleEndian, dataType: -1}
	text, _ := textfile.Decode(raw)
	for line := range strings.Lines(text) {
		number, name, _ := strings.Cut(line, ":")
		if n, err := strconv.Atoi(number); err == nil && n == len(h.names)+1 {
			h.names = append(h.names, strings.TrimSpace(name))
		}
		key, value, _ := strings.Cut(strings.ToLower(strings.TrimSpace(line)), "=")
		switch key {
		case "endian":
			if value == "big" {
				h.order = binary.BigEndian
			}
		case "datatype":
			h.dataType = slices.Index(numberNames, value)
		case "fsample":
			h.rate, _ = eegfile.ParseFloat(value)
		case "nchans":
			h.channels, _ = strconv.ParseInt(value, 10, 64)
		case "nsamples":
			h.samples, _ = strconv.ParseInt(value, 10, 64)
		}
	}
	return h
}

func decode(raw []byte, number eegfile.Number, order binary.ByteOrder) []float64 {
	if order == binary.BigEndian {
		number.Swap(raw)
	}
	values := make([]float64, len(raw)/number.Size())
	number.Decode(values, raw)
	return values
}
