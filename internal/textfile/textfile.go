// Package textfile reads text however it was saved: as UTF-8, UTF-16 or a code page, with or
// without a byte-order mark, and with LF, CRLF or CR line ends.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// MaxSize is the largest file that Read accepts, in bytes.
const MaxSize = 8 << 20

// Read returns a small text file as UTF-8 with \n line ends.
func Read(path string) (string, error) {
	text, _, err := CodePage{}.Read(path)
	return text, err
}

// Read is like the function Read, and also warns if it had to guess.
func (p CodePage) Read(path string) (text, warning string, err error) {
	file, err := os.Open(path)
	if err != nil {
		return "", "", ReadError(path, err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, MaxSize+1))
	if err != nil {
		return "", "", ReadError(path, err)
	}
	if len(data) > MaxSize {
		return "", "", fmt.Errorf("%s is larger than %d MB; check that it is the file you meant", path, MaxSize>>20)
	}
	lines := p.NewScanner(bytes.NewReader(data), int64(len(data)))
	text, err = join(lines)
	if err != nil {
		return "", "", fmt.Errorf("%s: %w", path, err)
	}
	return text, lines.Warning(filepath.Base(path)), nil
}

// Decode is Read for text that is already in memory.
func Decode(data []byte) (string, error) {
	return join(NewScanner(bytes.NewReader(data), int64(len(data))))
}

func join(lines *Scanner) (string, error) {
	var text strings.Builder
	for lines.Scan() {
		if bytes.IndexByte(lines.Bytes(), 0) >= 0 {
			return "", fmt.Errorf("line %d is not text; save the file as plain text", lines.Line())
		}
		text.Write(lines.Bytes())
		text.WriteByte('\n')
	}
	return text.String(), lines.Err()
}

// String takes bytes as UTF-8 if they are valid as such, and otherwise as Windows' Latin-1.
func String(raw []byte) string { return CodePage{}.String(raw) }

// ReadError words a failure to open or read path without the name of the system call.
func ReadError(path string, err error) error {
	return fmt.Errorf("cannot read %s: %w", path, Cause(err))
}

// Cause strips an error of the system call and path that it names.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
