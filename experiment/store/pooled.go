package store

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
)

// pooledFile lists the model files, outside a visitor's own folders, that learned from their EEG.
type pooledFile struct {
	Version int      `json:"version"`
	Models  []string `json:"models"`
}

func (s *Store) pooledPath(visitor int) string {
	return s.private("pooled", ID{Visitor: visitor}.Subject()+".json")
}

// NotePooled remembers that a model file learned from recordings, so that forgetting one of
// their visitors can name it. Recordings outside any data folder are passed over.
func NotePooled(modelPath string, recordings []string) error {
	modelPath, err := filepath.Abs(modelPath)
	if err != nil {
		return err
	}
	for _, path := range recordings {
		s, visitor, ok := ownerOf(path)
		if !ok {
			continue
		}
		models, err := s.PooledModels(visitor)
		if err != nil {
			return err
		}
		if slices.Contains(models, modelPath) {
			continue
		}
		if err := writePrivate(s, s.pooledPath(visitor), pooledFile{version, append(models, modelPath)}); err != nil {
			return err
		}
	}
	return nil
}

// ownerOf finds the data folder and the visitor of DIR/sub-N/ses-N/eeg/FILE.
func ownerOf(recording string) (s *Store, visitor int, ok bool) {
	recording, err := filepath.Abs(recording)
	if err != nil {
		return nil, 0, false
	}
	subject := filepath.Dir(filepath.Dir(filepath.Dir(recording)))
	if _, err := fmt.Sscanf(filepath.Base(subject), "sub-%d", &visitor); err != nil {
		return nil, 0, false
	}
	s, err = View(filepath.Dir(subject))
	return s, visitor, err == nil
}

// PooledModels names the model files that learned from a visitor, as they were named when written.
func (s *Store) PooledModels(visitor int) ([]string, error) {
	var file pooledFile
	if err := readJSON(s.pooledPath(visitor), &file); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return file.Models, nil
}
