package xdf

import (
	"bytes"
	"encoding/xml"
	"io"
	"math"
	"strconv"
	"strings"

	"headstart/drivers/internal/cues"
	"headstart/drivers/internal/eegfile"
	"headstart/internal/textfile"
)

var numbers = map[string]eegfile.Number{
	"int8": eegfile.Int8, "int16": eegfile.Int16, "int32": eegfile.Int32, "int64": eegfile.Int64,
	"float32": eegfile.Float32, "double64": eegfile.Float64,
}

type description struct {
	Name     string                  `xml:"name"`
	Type     string                  `xml:"type"`
	Count    int                     `xml:"channel_count"`
	Rate     string                  `xml:"nominal_srate"`
	Format   string                  `xml:"channel_format"`
	Channels []eegfile.StreamChannel `xml:"desc>channels>channel"`
}

type stream struct {
	description
	id      uint32
	rate    float64 // 0 for a stream without a regular rate
	isText  bool
	number  eegfile.Number
	samples int64
	offsets []offset
	clocks  []clockFit
	latest  float64 // stamp, for the samples that have none
	marker  string  // the latest
	scratch [1]float64
}

// parseStream returns nil for a header that cannot be used.
func parseStream(id uint32, header []byte) *stream {
	s := &stream{id: id}
	decoder := xml.NewDecoder(strings.NewReader(textfile.String(header)))
	decoder.Strict = false
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	if decoder.Decode(&s.description) != nil || eegfile.CheckChannels(int64(s.Count)) != nil {
		return nil
	}
	s.Format = strings.TrimSpace(s.Format)
	number, isNumber := numbers[s.Format]
	s.number, s.isText = number, s.Format == "string"
	if !isNumber && !s.isText {
		return nil
	}
	if rate, _ := eegfile.ParseFloat(s.Rate); eegfile.CheckRate(rate) == nil {
		s.rate = rate
	}
	return s
}

func (s *stream) isSignal() bool { return !s.isText && s.rate > 0 && s.samples > 0 && !s.isMarkers() }

func (s *stream) isMarkers() bool {
	typed := strings.Contains(strings.ToLower(s.Type), "marker") || cues.StyleOf(s.Type) != cues.None
	return s.isText || typed || s.rate == 0 && s.Count == 1
}

// isNews tells a marker from what a stream sends while nothing happens: a blank, or at a regular rate a zero or the last code again.
func (s *stream) isNews(label string) bool {
	previous := s.marker
	s.marker = label
	if s.rate > 0 && !s.isText {
		return label != previous && strings.Trim(label, "0 ") != ""
	}
	return strings.TrimSpace(label) != ""
}

// eachSample visits the whole samples of a chunk, and reports whether those were all that it claims.
// A stamp that the file leaves out is NaN.
func (s *stream) eachSample(content []byte, visit func(stamp float64, values []byte)) (whole bool) {
	count, rest, ok := cutCount(content)
	for ; ok && count > 0; count-- {
		if len(rest) == 0 || rest[0] != 0 && (rest[0] != 8 || len(rest) < 9) {
			return false
		}
		stamp := math.NaN()
		if rest[0] == 8 {
			eegfile.Float64.Decode(s.scratch[:], rest[1:])
			stamp = s.scratch[0]
		}
		rest = rest[1+rest[0]:]
		size := s.sampleSize(rest)
		if size > len(rest) {
			return false
		}
		visit(stamp, rest[:size])
		rest = rest[size:]
	}
	return ok
}

// sampleSize measures the values at the start of raw. It exceeds len(raw) if they are cut off.
func (s *stream) sampleSize(raw []byte) int {
	if !s.isText {
		return s.Count * s.number.Size()
	}
	rest := raw
	for range s.Count {
		length, text, ok := cutCount(rest)
		if !ok || length > uint64(len(text)) {
			return len(raw) + 1
		}
		rest = text[length:]
	}
	return len(raw) - len(rest)
}

// eachTimed visits the samples of a chunk with their time on the recorder's clock.
func (s *stream) eachTimed(c *chunks, visit func(time float64, values []byte)) {
	s.eachSample(c.content, func(stamp float64, values []byte) {
		if !math.IsNaN(stamp) {
			s.latest = stamp
		} else if s.rate > 0 {
			s.latest += 1 / s.rate
		}
		visit(synchronise(s.clocks, s.latest, c.offset), values)
	})
}

// label renders a marker, with spaces between its channels.
func (s *stream) label(values []byte) []byte {
	var words [][]byte
	for range s.Count {
		if s.isText {
			length, text, _ := cutCount(values)
			words, values = append(words, bytes.TrimSpace(text[:length])), text[length:]
			continue
		}
		s.number.Decode(s.scratch[:], values)
		bits := 64
		if s.number == eegfile.Float32 {
			bits = 32
		}
		words, values = append(words, strconv.AppendFloat(nil, s.scratch[0], 'f', -1, bits)), values[s.number.Size():]
	}
	return bytes.Join(words, []byte(" "))
}
