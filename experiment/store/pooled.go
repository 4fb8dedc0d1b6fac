package store

import (
	"errors"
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
		s, id, ok := ownerOf(path)
		if !ok {
			continue
		}
		models, err := s.PooledModels(id.Visitor)
		if err != nil {
			return err
		}
		if slices.Contains(models, modelPath) {
			continue
		}
		if err := writePrivate(s, s.pooledPath(id.Visitor), pooledFile{version, append(models, modelPath)}); err != nil {
			return err
		}
	}
	return nil
}

// PooledModels names the model files that learned from a visitor, as they were named when written.
func (s *Store) PooledModels(visitor int) ([]string, error) {
	var file pooledFile
	if err := readJSON(s.pooledPath(visitor), &file); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return file.Models, nil
}
