package store

import (
	"errors"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"strings"

	"headstart/internal/atomicfile"
)

// loadState starts afresh from a damaged file: the folder's names tell nearly all that it held,
// and a booth that won't open is the greater harm.
func (s *Store) loadState() error {
	err := readJSON(s.private("state.json"), s.state)
	if errors.Is(err, errDamaged) {
		slog.Warn("starting from the folder's names", "problem", err)
		s.state = &state{Version: version}
		return nil
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// tidy removes what a crash can leave of a visit that other programs would trip over: temporary
// files, and a run that never got a sample. It does its best; neither stands in our own way.
func (s *Store) tidy(id ID) {
	for _, dir := range []string{s.private(), s.signalDir(id), s.visitDir(id)} {
		entries, _ := os.ReadDir(dir)
		for _, entry := range entries {
			path := filepath.Join(dir, entry.Name())
			if atomicfile.IsTemporary(entry.Name()) {
				_ = os.Remove(path)
			}
			if stem, isRun := strings.CutSuffix(path, "_eeg.json"); isRun && dir == s.signalDir(id) {
				if signal, err := os.Stat(stem + "_eeg.eeg"); errors.Is(err, fs.ErrNotExist) || err == nil && signal.Size() == 0 {
					removeRun(stem)
				}
			}
		}
	}
	// Remove takes only empty folders.
	for dir, depth := s.signalDir(id), 0; depth < 3 && os.Remove(dir) == nil; depth++ {
		dir = filepath.Dir(dir)
	}
}

// removeRun takes the sidecar last, since tidy finds a run by it.
func removeRun(stem string) {
	for _, suffix := range []string{"_eeg.vhdr", "_eeg.vmrk", "_eeg.eeg", "_events.tsv", "_channels.tsv", "_eeg.json"} {
		_ = os.Remove(stem + suffix)
	}
}
