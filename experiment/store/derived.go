package store

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"

	"headstart/internal/atomicfile"
	"headstart/model"
)

// ModelPath is where a visit's model is, if it has one.
func (s *Store) ModelPath(id ID) string { return filepath.Join(s.visitDir(id), "model.json") }

// RecalibratedPath is where a model goes that was fitted to a visit afterwards.
func (s *Store) RecalibratedPath(id ID, decoder string) string {
	return filepath.Join(s.visitDir(id), "model-"+decoder+".json")
}

// ProtocolPath is where a visit's protocol is.
func (s *Store) ProtocolPath(id ID) string { return filepath.Join(s.visitDir(id), "protocol.toml") }

func (s *Store) spectraPath(id ID) string { return filepath.Join(s.visitDir(id), "spectra.json") }

// SaveModel stores a visit's model and its spectra, and removes the one that is nil.
func (s *Store) SaveModel(id ID, m *model.Model, spectra *model.Spectra) error {
	if m == nil {
		return errors.Join(os.RemoveAll(s.ModelPath(id)), os.RemoveAll(s.spectraPath(id)))
	}
	if spectra == nil {
		return errors.Join(m.Save(s.ModelPath(id)), os.RemoveAll(s.spectraPath(id)))
	}
	return cmp.Or(m.Save(s.ModelPath(id)), s.SaveSpectra(id, *spectra))
}

type spectraFile struct {
	Version int           `json:"version"`
	Spectra model.Spectra `json:"spectra"`
}

// SaveSpectra stores a visit's spectra per class.
func (s *Store) SaveSpectra(id ID, spectra model.Spectra) error {
	return atomicfile.WriteJSON(s.spectraPath(id), spectraFile{version, spectra})
}

// Spectra reads what SaveSpectra stored. A visit without them gives fs.ErrNotExist.
func (s *Store) Spectra(id ID) (model.Spectra, error) {
	var file spectraFile
	err := readJSON(s.spectraPath(id), &file)
	return file.Spectra, err
}
