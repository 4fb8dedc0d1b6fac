package brainvision

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"headstart/drivers/internal/eegfile"
)

// valuesPerMark is the distance between the values whose place in the file is remembered.
const valuesPerMark = 4096

// place is where a reader of text stands.
type place struct {
	offset       int64
	line, column int
}

// textValues reads numbers that are separated by white space. It does not go by lines, since
// a line may hold a whole channel.
type textValues struct {
	source                 *io.SectionReader
	in                     *bufio.Reader
	skipLines, skipColumns int
	place
	next  int64
	marks []place
	word  []byte
}

func (h header) attachText(f *eegfile.File, data *io.SectionReader, gains []float64) error {
	vectorized, err := h.vectorized()
	if err != nil {
		return err
	}
	values := &textValues{source: data, in: bufio.NewReader(data)}
	values.skipLines, _ = strconv.Atoi(h.get("ascii infos", "SkipLines"))
	values.skipColumns, _ = strconv.Atoi(h.get("ascii infos", "SkipColumns"))
	for err == nil {
		_, err = values.scan()
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	matrix := &eegfile.Matrix{Gains: gains, Values: values.read}
	f.Decoder, f.MayMissValues = matrix, true
	return h.countSamples(f, matrix, values.next, int64(len(gains)), vectorized)
}

func (t *textValues) scan() (float64, error) {
	if t.next == int64(len(t.marks))*valuesPerMark {
		t.marks = append(t.marks, t.place)
	}
	for {
		line, column, err := t.scanWord()
		if err != nil {
			return 0, err
		}
		if line < t.skipLines || column < t.skipColumns {
			continue
		}
		value, err := eegfile.ParseFloat(string(t.word))
		if err != nil || math.IsInf(value, 0) {
			return 0, fmt.Errorf("line %d of the data file: %.40q is not a number; check SkipLines and SkipColumns in the header", line+1, t.word)
		}
		t.next++
		return value, nil
	}
}

// scanWord reads the next word, and says where it stood.
func (t *textValues) scanWord() (line, column int, err error) {
	const longest = 256
	t.word = t.word[:0]
	for {
		b, err := t.in.ReadByte()
		if err != nil && (len(t.word) == 0 || !errors.Is(err, io.EOF)) {
			return 0, 0, err
		}
		if err == nil {
			t.offset++
		}
		if b > ' ' && b != ';' {
			if len(t.word) < longest {
				t.word = append(t.word, b)
			}
			continue
		}
		line, column = t.line, t.column
		if b == '\n' {
			t.line, t.column = t.line+1, 0
		} else if len(t.word) > 0 {
			t.column++
		}
		if len(t.word) > 0 {
			return line, column, nil
		}
	}
}

func (t *textValues) read(dst []float64, first int64) error {
	if mark := first / valuesPerMark; first < t.next || mark > t.next/valuesPerMark {
		t.place, t.next = t.marks[mark], mark*valuesPerMark
		t.in.Reset(io.NewSectionReader(t.source, t.offset, t.source.Size()-t.offset))
	}
	for t.next < first+int64(len(dst)) {
		value, err := t.scan()
		if errors.Is(err, io.EOF) {
			return eegfile.ErrChanged
		}
		if err != nil {
			return err
		}
		if t.next > first {
			dst[t.next-1-first] = value
		}
	}
	return nil
}
