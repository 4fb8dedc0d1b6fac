// Package atomicfile replaces files so that a crash leaves the old content or the new, never a mix.
package atomicfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"

	"headstart/internal/textfile"
)

// Write stores data under a temporary name beside path, syncs it, and renames it.
func Write(path string, data []byte) error {
	err := replace(path, data)
	if err == nil {
		return nil
	}
	// The temporary name means nothing to the user.
	if renameErr, ok := errors.AsType[*os.LinkError](err); ok {
		if isHeldOpen(renameErr.Err) {
			return fmt.Errorf("cannot replace %s (%w); close the program that has it open, such as Excel, and try again", path, renameErr.Err)
		}
		err = renameErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, textfile.Cause(err))
}

// WriteJSON writes value as indented JSON.
func WriteJSON[T any](path string, value T) error {
	data, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return Write(path, append(data, '\n'))
}

func replace(path string, data []byte) error {
	file, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*.tmp")
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	err = errors.Join(err, file.Chmod(0o644), file.Sync(), file.Close())
	if err == nil {
		err = rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name())
		return err
	}
	// The new name survives a power cut once its folder is synced, which not every system can do.
	if dir, err := os.Open(filepath.Dir(path)); err == nil {
		_, _ = dir.Sync(), dir.Close()
	}
	return nil
}

// rename waits out a reader that has the old file open for a moment, such as a virus scanner.
func rename(from, to string) error {
	const tries, interval = 10, 50 * time.Millisecond
	err := os.Rename(from, to)
	for try := 1; try < tries && isHeldOpen(err); try++ {
		time.Sleep(interval)
		err = os.Rename(from, to)
	}
	return err
}

// isHeldOpen recognises how Windows refuses to replace a file that is open.
func isHeldOpen(err error) bool {
	const sharingViolation = syscall.Errno(32)
	return runtime.GOOS == "windows" && (errors.Is(err, fs.ErrPermission) || errors.Is(err, sharingViolation))
}

// IsTemporary tells whether a file name is one that Write leaves behind when it is killed.
func IsTemporary(name string) bool {
	return strings.HasPrefix(name, ".") && strings.HasSuffix(name, ".tmp")
}
