package store

import (
	"errors"
	"fmt"
	"os"
)

// CheckSpace fails if the folder cannot be written, or has room for fewer bytes than needed.
func (s *Store) CheckSpace(needed int64) error {
	probe, err := os.CreateTemp(s.private(), "probe")
	if err != nil {
		return folderError(s.dir, err)
	}
	_, err = probe.WriteString("probe")
	if err := errors.Join(err, probe.Close(), os.Remove(probe.Name())); err != nil {
		return folderError(s.dir, err)
	}
	// A file system that does not tell its size is given the benefit of the doubt.
	if free, err := freeBytes(s.dir); err == nil && free < uint64(needed) {
		return fmt.Errorf("the disk of %s is nearly full: %d MB are free and a visit needs about %d MB; "+
			"make room, or choose another folder with --data", s.dir, free>>20, needed>>20)
	}
	return nil
}
