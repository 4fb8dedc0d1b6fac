package xdf

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"headstart/drivers/internal/eegfile"
)

const magic = "XDF:"

// The kinds of chunk.
const (
	fileHeader = 1 + iota
	streamHeader
	samplesChunk
	clockOffset
	boundary
	streamFooter
)

// boundaryMark is the content of a boundary chunk, by which a reader finds its way after damage.
var boundaryMark = []byte{0x43, 0xA5, 0x46, 0xDC, 0xCB, 0xF5, 0x41, 0x0F, 0xB3, 0x0E, 0xD5, 0x46, 0x73, 0x83, 0xCB, 0xE4}

var le = binary.LittleEndian

// chunks walks those of a file's chunks that belong to a stream.
type chunks struct {
	source *io.SectionReader
	in     *bufio.Reader
	next   int64 // the offset of the next chunk
	buffer []byte

	offset  int64 // of the current chunk
	tag     uint16
	stream  uint32
	content []byte // after the stream's number; valid until the next scan
	damaged bool   // some chunk so far was cut off or passed over
	err     error
}

func newChunks(source *io.SectionReader) *chunks {
	c := &chunks{source: source, in: bufio.NewReaderSize(nil, 64<<10)}
	c.moveTo(int64(len(magic)))
	return c
}

func (c *chunks) moveTo(offset int64) {
	c.next = offset
	c.in.Reset(io.NewSectionReader(c.source, offset, c.source.Size()-offset))
}

// cutCount reads a number that is preceded by its size in bytes.
func cutCount(raw []byte) (count uint64, rest []byte, ok bool) {
	if len(raw) == 0 || raw[0] != 1 && raw[0] != 4 && raw[0] != 8 || len(raw) <= int(raw[0]) {
		return 0, nil, false
	}
	var wide [8]byte
	copy(wide[:], raw[1:1+raw[0]])
	return le.Uint64(wide[:]), raw[1+raw[0]:], true
}

// scan moves to the next chunk, and reports whether there is one. The last may be cut off.
func (c *chunks) scan() bool {
	for c.next < c.source.Size() && c.err == nil {
		head, _ := c.in.Peek(11)
		size, rest, ok := cutCount(head)
		if ok && size > eegfile.MaxRecord && size < uint64(c.source.Size()-c.next) && bytes.HasPrefix(rest, []byte{samplesChunk, 0}) {
			c.err = fmt.Errorf("it has a chunk larger than the limit of %d MB; save it again in smaller chunks", eegfile.MaxRecord>>20)
			break
		}
		if !ok || size < 2 || size > eegfile.MaxRecord {
			c.skipToBoundary()
			continue
		}
		headSize, _ := c.in.Discard(len(head) - len(rest))
		available := c.source.Size() - c.next - int64(headSize)
		c.damaged = c.damaged || int64(size) > available
		c.buffer = eegfile.Resize(c.buffer, int(min(int64(size), available)))
		_, c.err = io.ReadFull(c.in, c.buffer)
		c.offset, c.next = c.next, c.next+int64(headSize+len(c.buffer))
		if c.err != nil || len(c.buffer) < 6 {
			continue
		}
		c.tag = le.Uint16(c.buffer)
		if c.tag >= streamHeader && c.tag <= clockOffset {
			c.stream, c.content = le.Uint32(c.buffer[2:]), c.buffer[6:]
			return true
		}
	}
	return false
}

func (c *chunks) skipToBoundary() {
	c.damaged = true
	for {
		window, err := c.in.Peek(c.in.Size())
		skip := len(window) - len(boundaryMark) + 1
		at := bytes.Index(window, boundaryMark)
		switch {
		case at >= 0:
			skip = at + len(boundaryMark)
		case errors.Is(err, io.EOF):
			skip = len(window)
		case err != nil:
			c.err = err
			return
		}
		_, _ = c.in.Discard(skip)
		c.next += int64(skip)
		if at >= 0 || err != nil {
			if skip == 0 {
				c.err = io.ErrUnexpectedEOF // the file shrank
			}
			return
		}
	}
}
