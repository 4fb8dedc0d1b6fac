package lsl

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"headstart/drivers/internal/wire"
)

const (
	tagDeduced = 1
	tagStamped = 2

	patternTime  = 123456.789
	patternText  = "10"
	mostHeaders  = 64
	largestStamp = 1e15
)

var (
	errPattern = errors.New("its test pattern came through wrong")
	errHungUp  = errors.New("it hung up on our request, as a program with an old liblsl does: update it, or its liblsl, to 1.10 or newer")
)

// format is a numeric channel format, and the base of its test pattern.
type format struct {
	wire.Number
	base int64
}

var formats = map[string]format{
	"float32":  {wire.Number{Size: 4, Float: true}, 0},
	"double64": {wire.Number{Size: 8, Float: true}, 1<<24 + 1},
	"int8":     {wire.Number{Size: 1, Signed: true}, 1},
	"int16":    {wire.Number{Size: 2, Signed: true}, 1<<8 + 1},
	"int32":    {wire.Number{Size: 4, Signed: true}, 1<<16 + 1},
	"int64":    {wire.Number{Size: 8, Signed: true}, 1<<31 + 1},
}

// feedRequest lets the outlet queue six minutes for us, and counts 100 markers to the second, as liblsl does.
func feedRequest(d description) string {
	queued := int(360 * cmp.Or(d.Rate, 100))
	return fmt.Sprintf("LSL:streamfeed/110 %s\r\nNative-Byte-Order: 1234\r\nEndian-Performance: 0\r\n"+
		"Has-IEEE754-Floats: 1\r\nSupports-Subnormals: 1\r\nValue-Size: %d\r\nData-Protocol-Version: 110\r\n"+
		"Max-Buffer-Length: %d\r\nMax-Chunk-Length: 0\r\n\r\n", d.UID, formats[d.Format].Size, queued)
}

// readLine is bounded by the reader's buffer. With an error it still returns what came.
func readLine(r *bufio.Reader) (string, error) {
	line, err := r.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		return "", errGarbled
	}
	return strings.TrimSpace(string(line)), err
}

// readHeaders calls visit with each name, in lower case, and value, up to the empty line.
func readHeaders(r *bufio.Reader, visit func(name, value string)) error {
	for range mostHeaders {
		line, err := readLine(r)
		if err != nil || line == "" {
			return err
		}
		name, value, _ := strings.Cut(line, ":")
		visit(strings.ToLower(strings.TrimSpace(name)), strings.TrimSpace(value))
	}
	return errGarbled
}

// feed reads the samples of one connection.
type feed struct {
	r        *bufio.Reader
	channels int
	text     bool
	format   format // unless it is text
	order    binary.ByteOrder
	raw      []byte // the values of one sample
}

// openFeed reads the answer to feedRequest, up to the first real sample.
func openFeed(r *bufio.Reader, d description) (*feed, error) {
	status, err := readLine(r) // a refusal has no line ending
	switch parts := strings.Fields(status); {
	case errors.Is(err, os.ErrDeadlineExceeded), errors.Is(err, errGarbled):
		return nil, err
	case status == "" && err != nil:
		return nil, errHungUp
	case len(parts) < 2 || !strings.HasPrefix(parts[0], "LSL/1"):
		return nil, errGarbled
	case parts[1] != "200":
		return nil, fmt.Errorf("it refused with %.40q", status)
	}
	f := &feed{r: r, channels: d.ChannelCount, text: d.Format == textFormat, format: formats[d.Format], order: binary.LittleEndian}
	f.raw = make([]byte, d.ChannelCount*f.format.Size)
	dataVersion, uid := "110", d.UID
	err = readHeaders(r, func(name, value string) {
		switch {
		case name == "byte-order" && value == "4321":
			f.order = binary.BigEndian
		case name == "data-protocol-version":
			dataVersion = value
		case name == "uid":
			uid = value
		}
	})
	switch {
	case err != nil:
		return nil, err
	case dataVersion != "110":
		return nil, fmt.Errorf("it sends data in protocol %.8q, and only 110 (liblsl 1.10 or newer) can be read", dataVersion)
	case uid != d.UID:
		return nil, errors.New("another stream took its place")
	case f.text:
		return f, f.checkTextPattern()
	}
	return f, f.checkPattern()
}

func (f *feed) checkPattern() error {
	for _, offset := range []int64{4, 2} {
		values, stamp, _, err := f.next()
		if err != nil {
			return err
		}
		for k, got := range values {
			want := f.format.base + offset + int64(k)
			if !f.format.Float {
				want %= math.MaxInt64 >> (64 - 8*f.format.Size)
			}
			if k%2 == 1 {
				want = -want
			}
			if got != float64(want) || stamp != patternTime {
				return errPattern
			}
		}
	}
	return nil
}

// nextStamp reads the start of a sample. The feed has no framing to recover by, so a wrong tag ends it.
func (f *feed) nextStamp() (stamp float64, stamped bool, err error) {
	tag, err := f.r.ReadByte()
	if err != nil || tag == tagDeduced {
		return 0, false, err
	}
	if tag != tagStamped {
		return 0, false, errGarbled
	}
	var bits [8]byte
	if _, err := io.ReadFull(f.r, bits[:]); err != nil {
		return 0, false, err
	}
	stamp = math.Float64frombits(f.order.Uint64(bits[:]))
	if !(math.Abs(stamp) < largestStamp) {
		return 0, false, errGarbled
	}
	return stamp, true, nil
}

// next reads one sample of numbers.
func (f *feed) next() (values []float64, stamp float64, stamped bool, err error) {
	stamp, stamped, err = f.nextStamp()
	if err != nil {
		return nil, 0, false, err
	}
	if _, err := io.ReadFull(f.r, f.raw); err != nil {
		return nil, 0, false, err
	}
	values = make([]float64, len(f.raw)/f.format.Size)
	for i := range values {
		values[i] = f.format.Decode(f.raw[i*f.format.Size:], f.order)
	}
	return values, stamp, stamped, nil
}

// ready is true when next will not wait.
func (f *feed) ready() bool {
	if f.r.Buffered() == 0 {
		return false
	}
	need := 1 + len(f.raw)
	if tag, _ := f.r.Peek(1); tag[0] == tagStamped {
		need += 8
	}
	return f.r.Buffered() >= need
}
