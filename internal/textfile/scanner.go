package textfile

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

// MaxLine is the longest line that a Scanner accepts, in bytes of the file.
const MaxLine = 1 << 20

// ErrLongLine is why a Scanner stops at a line beyond MaxLine.
var ErrLongLine = fmt.Errorf("longer than the limit of %d MB", MaxLine>>20)

// Position is the start of a line, to which a Scanner can return.
type Position struct {
	offset int64
	line   int
}

// Scanner streams the lines of a file of any size as UTF-8.
type Scanner struct {
	source io.ReaderAt
	size   int64
	wide   binary.ByteOrder // nil unless the file is UTF-16
	page   CodePage

	next    Position
	buffer  []byte
	unread  []byte // the file from next.offset on, as far as it is buffered
	line    []byte
	decoded []byte
	guessed int // the first line whose code page was a guess
	ended   bool
	err     error
}

// NewScanner recognises the encoding of source and stands before its first line.
func NewScanner(source io.ReaderAt, size int64) *Scanner { return CodePage{}.NewScanner(source, size) }

// NewScanner is like the function NewScanner, with this code page for lines that are not Unicode.
func (p CodePage) NewScanner(source io.ReaderAt, size int64) *Scanner {
	s := &Scanner{source: source, size: size, page: p, buffer: make([]byte, min(size+1, 64<<10))}
	s.fill()
	head := s.unread[:min(len(s.unread), 256)]
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		s.skip(3)
	case bytes.HasPrefix(head, []byte("\xff\xfe")):
		s.wide = binary.LittleEndian
		s.skip(2)
	case bytes.HasPrefix(head, []byte("\xfe\xff")):
		s.wide = binary.BigEndian
		s.skip(2)
	default:
		s.wide = unmarkedOrder(head)
	}
	return s
}

// unmarkedOrder recognises UTF-16 without a byte-order mark by the zero in each ASCII character.
func unmarkedOrder(head []byte) binary.ByteOrder {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[0] == 0 && zeros[1] > len(head)/4:
		return binary.LittleEndian
	case zeros[1] == 0 && zeros[0] > len(head)/4:
		return binary.BigEndian
	}
	return nil
}

// Scan moves to the next line, and reports whether there is one.
func (s *Scanner) Scan() bool {
	for s.err == nil {
		length, ending := s.findEnd()
		if length > MaxLine {
			s.err = fmt.Errorf("line %d is %w", s.next.line+1, ErrLongLine)
			break
		}
		// A CR at the end of the buffer may be half of a CRLF.
		if length+ending+2 > len(s.unread) && s.next.offset+int64(len(s.unread)) < s.size {
			s.fill()
			continue
		}
		if length+ending == 0 {
			break
		}
		s.line, s.ended = s.decode(s.unread[:length]), ending > 0
		s.skip(length + ending)
		s.next.line++
		return true
	}
	return false
}

// Bytes is the current line without its end. The next Scan overwrites it.
func (s *Scanner) Bytes() []byte { return s.line }

// Line is the number of the current line, from 1.
func (s *Scanner) Line() int { return s.next.line }

// Ended reports whether the current line had a line end; the last of a cut-off file has none.
func (s *Scanner) Ended() bool { return s.ended }

// Warning names the first line so far whose code page was a guess, if there is one. name is the file's.
func (s *Scanner) Warning(name string) string {
	if s.guessed == 0 {
		return ""
	}
	return GuessWarning(fmt.Sprintf("line %d of %s", s.guessed, name))
}

// Err is the reason why Scan stopped before the end of the file, if it did.
func (s *Scanner) Err() error { return s.err }

// Position is where the next Scan starts.
func (s *Scanner) Position() Position { return s.next }

// MoveTo returns to a position taken earlier.
func (s *Scanner) MoveTo(p Position) { s.next, s.unread, s.err = p, nil, nil }

func (s *Scanner) skip(n int) {
	s.unread = s.unread[n:]
	s.next.offset += int64(n)
}

func (s *Scanner) fill() {
	if len(s.unread) == len(s.buffer) {
		s.buffer = make([]byte, 2*len(s.buffer))
	}
	want := int(min(int64(len(s.buffer)), s.size-s.next.offset))
	n, err := s.source.ReadAt(s.buffer[:want], s.next.offset)
	s.unread = s.buffer[:n]
	if errors.Is(err, io.EOF) {
		s.size = s.next.offset + int64(n)
	} else {
		s.err = err
	}
}

// findEnd measures the next line and its line end, in bytes.
func (s *Scanner) findEnd() (length, ending int) {
	data := s.unread
	if s.wide != nil {
		for i := 0; i+1 < len(data); i += 2 {
			switch unit := s.wide.Uint16(data[i:]); {
			case unit == '\r' && i+3 < len(data) && s.wide.Uint16(data[i+2:]) == '\n':
				return i, 4
			case unit == '\r' || unit == '\n':
				return i, 2
			}
		}
		return len(data), 0
	}
	// Searching in short stretches keeps a file without any LF from taking quadratic time.
	const stretch = 512
	for from := 0; from < len(data); from += stretch {
		part := data[from:min(from+stretch, len(data))]
		lf := bytes.IndexByte(part, '\n')
		if lf >= 0 {
			part = part[:lf]
		}
		if cr := bytes.IndexByte(part, '\r'); cr >= 0 {
			if bytes.HasPrefix(data[from+cr:], []byte("\r\n")) {
				return from + cr, 2
			}
			return from + cr, 1
		}
		if lf >= 0 {
			return from + lf, 1
		}
	}
	return len(data), 0
}

func (s *Scanner) decode(raw []byte) []byte {
	if s.wide == nil {
		if utf8.Valid(raw) {
			return raw
		}
		if s.page.Guesses(raw) {
			s.guessed = cmp.Or(s.guessed, s.next.line+1)
		}
		s.decoded = s.page.appendDecoded(s.decoded[:0], raw)
		return s.decoded
	}
	s.decoded = s.decoded[:0]
	for ; len(raw) >= 2; raw = raw[2:] {
		r := rune(s.wide.Uint16(raw))
		if utf16.IsSurrogate(r) && len(raw) >= 4 {
			raw = raw[2:]
			r = utf16.DecodeRune(r, rune(s.wide.Uint16(raw)))
		}
		s.decoded = utf8.AppendRune(s.decoded, r)
	}
	return s.decoded
}
