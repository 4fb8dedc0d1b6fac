package store

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
)

const reportFolder = "cards-and-reports"

// ReportDir is where cards and reports go unless another folder is named. They show nicknames,
// so it is no part of the data set, and Forget removes those that may show the visitor.
func (s *Store) ReportDir() string { return filepath.Join(s.dir, reportFolder) }

// Files lists what makes a data folder of this visit alone, without its nickname.
// The paths are relative to Dir.
func (s *Store) Files(id ID) ([]string, error) {
	var paths []string
	for _, root := range []string{
		filepath.Join(s.dir, "README"), filepath.Join(s.dir, "dataset_description.json"), filepath.Join(s.dir, "events.json"),
		s.signalDir(id), s.derivatives("dataset_description.json"), s.visitDir(id),
	} {
		err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
				return err
			}
			path, err = filepath.Rel(s.dir, path)
			paths = append(paths, path)
			return err
		})
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	return paths, nil
}
