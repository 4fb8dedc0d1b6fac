// Package store keeps visits in a data folder that is a BIDS-EEG data set. Signals lie where BIDS
// puts them, models and results under derivatives/headstart, and what BIDS has no place for, such
// as nicknames, under .headstart.
package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/gofrs/flock"

	"headstart/internal/atomicfile"
	"headstart/internal/textfile"
)

// version is the newest format of the JSON files that this program understands.
const version = 1

// Store is a data folder. Its methods suit any goroutine.
type Store struct {
	dir  string
	lock *flock.Flock // nil when only viewing

	mu    sync.Mutex
	state *state // a pointer keeps Store comparable, as it was released
}

// state is what the folder's names cannot tell.
type state struct {
	Version int `json:"version"`
	// LastVisitor only grows, so a forgotten visitor's number never goes to another person.
	LastVisitor int `json:"last_visitor"`
	Open        ID  `json:"open,omitzero"`
	// Forgetting lists the visitors of whom files may be left.
	Forgetting []int `json:"forgetting,omitempty"`
}

// DefaultDir is the data folder of someone who names none.
func DefaultDir() string {
	home, err := os.UserHomeDir()
	if err != nil {
		return "Headstart"
	}
	return filepath.Join(home, "Headstart")
}

// Open makes or opens a data folder, and keeps other copies of the program from writing to it.
func Open(dir string) (*Store, error) {
	s := &Store{dir: dir, state: &state{Version: version}}
	if err := os.MkdirAll(s.private(), 0o755); err != nil {
		return nil, folderError(dir, err)
	}
	s.lock = flock.New(s.private("lock"))
	switch locked, err := s.lock.TryLock(); {
	case err != nil:
		return nil, folderError(dir, err)
	case !locked:
		return nil, fmt.Errorf("another copy of Headstart is using the data folder %s; close it, or choose another folder with --data", dir)
	}
	err := s.loadState()
	if err == nil {
		s.tidy(s.state.Open)
		s.finishForgetting()
		err = s.describeDataset()
	}
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// View opens a data folder for reading, even while a booth is using it.
func View(dir string) (*Store, error) {
	s := &Store{dir: dir, state: &state{}}
	if _, err := os.Stat(s.derivatives()); err != nil {
		return nil, fmt.Errorf("%s is not a Headstart data folder; name the folder that holds derivatives/headstart", dir)
	}
	return s, nil
}

// Close lets other copies use the folder.
func (s *Store) Close() error {
	if s.lock == nil {
		return nil
	}
	return s.lock.Close()
}

// Dir is the folder itself.
func (s *Store) Dir() string { return s.dir }

// LogPath is where the program keeps its log.
func (s *Store) LogPath() string { return s.private("headstart.log") }

func (s *Store) private(parts ...string) string {
	return filepath.Join(s.dir, ".headstart", filepath.Join(parts...))
}

func (s *Store) derivatives(parts ...string) string {
	return filepath.Join(s.dir, "derivatives", "headstart", filepath.Join(parts...))
}

func (s *Store) saveState() error { return atomicfile.WriteJSON(s.private("state.json"), s.state) }

// writePrivate stores a JSON file in a folder that may not exist yet.
func writePrivate[T any](s *Store, path string, value T) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return folderError(s.dir, err)
	}
	return atomicfile.WriteJSON(path, value)
}

func folderError(dir string, err error) error {
	return fmt.Errorf("cannot write to the data folder %s: %w; choose another with --data", dir, textfile.Cause(err))
}

var errDamaged = errors.New("is damaged")

// readJSON decodes one of our versioned files, and refuses a newer one.
func readJSON[T any](path string, value *T) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	switch stated := versionOf(data); {
	case stated > version:
		return fmt.Errorf("%s has format version %d, and this program reads up to %d; update Headstart", path, stated, version)
	case stated < 1:
		err = errors.New("it states no version")
	default:
		err = json.Unmarshal(data, value)
	}
	if err != nil {
		return fmt.Errorf("%s %w: %w", path, errDamaged, err)
	}
	return nil
}

// versionOf gives 0 for a file that states none. Ours state it first, so it seldom reads far.
func versionOf(data []byte) (stated int) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	if open, _ := decoder.Token(); open != json.Delim('{') {
		return 0
	}
	for decoder.More() {
		key, _ := decoder.Token()
		var value json.RawMessage
		if decoder.Decode(&value) != nil || key == "version" {
			_ = json.Unmarshal(value, &stated) // anything but a number leaves 0
			break
		}
	}
	return stated
}
