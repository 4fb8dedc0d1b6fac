package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"headstart/internal/atomicfile"
)

// NewVisit numbers a visit, for a returning visitor or, given 0, for a new one.
// It counts as unfinished until a record with an end is saved.
func (s *Store) NewVisit(visitor int) (ID, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if visitor == 0 {
		visitor = 1 + max(s.state.LastVisitor, highest(s.dir, "sub-%d"), highest(s.derivatives(), "sub-%d"))
		s.state.LastVisitor = visitor
	}
	id := ID{Visitor: visitor}
	id.Session = 1 + max(highest(s.derivatives(id.Subject()), "ses-%d"), highest(filepath.Join(s.dir, id.Subject()), "ses-%d"))
	if err := os.MkdirAll(s.visitDir(id), 0o755); err != nil {
		return ID{}, folderError(s.dir, err)
	}
	s.state.Open = id
	return id, s.saveState()
}

// Reopen makes an earlier visit the one under way, so that it is offered again after a crash.
func (s *Store) Reopen(id ID) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.state.Open = id
	return s.saveState()
}

// numbered lists the numbers of a folder's entries whose names fit a pattern.
func numbered(dir, pattern string) []int {
	entries, _ := os.ReadDir(dir) // a missing folder holds none
	var numbers []int
	for _, entry := range entries {
		var number int
		if _, err := fmt.Sscanf(entry.Name(), pattern, &number); err == nil {
			numbers = append(numbers, number)
		}
	}
	// A stray "sub-0007 copy" must not count twice.
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

func highest(dir, pattern string) int { return slices.Max(append(numbered(dir, pattern), 0)) }

// visitDir is the folder of a visit's results.
func (s *Store) visitDir(id ID) string { return s.derivatives(id.Subject(), id.session()) }

// nickname is stored per visit, under .headstart.
type nickname struct {
	Version  int    `json:"version"`
	Nickname string `json:"nickname"`
}

func (s *Store) nicknamePath(id ID) string {
	return s.private("nicknames", id.Subject(), id.session()+".json")
}

// SaveNickname stores what a visitor likes to be called.
func (s *Store) SaveNickname(id ID, name string) error {
	if name == "" {
		return nil
	}
	return writePrivate(s, s.nicknamePath(id), nickname{version, name})
}

// RecordPath is where a visit's record is.
func (s *Store) RecordPath(id ID) string { return filepath.Join(s.visitDir(id), "visit.json") }

// Save replaces a visit's record. Without consent, only the scores in it are stored.
func (s *Store) Save(r Record) error {
	data, err := r.JSON()
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", s.RecordPath(r.ID), err)
	}
	if err := atomicfile.Write(s.RecordPath(r.ID), data); err != nil {
		return err
	}
	if err := s.dropProtocol(r); err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if r.Ended.IsZero() || s.state.Open != r.ID {
		return nil
	}
	s.state.Open = ID{}
	return s.saveState()
}

// Load reads a visit's record.
func (s *Store) Load(id ID) (Record, error) {
	var r Record
	if err := readJSON(s.RecordPath(id), &r); err != nil {
		return Record{}, err
	}
	var name nickname
	_ = readJSON(s.nicknamePath(id), &name) // without a readable one, the visitor goes by their number
	r.ID, r.Nickname = id, name.Nickname
	return r, nil
}

// Visitors lists the numbers of all who have a visit, readable or not.
func (s *Store) Visitors() []int { return numbered(s.derivatives(), "sub-%d") }

// List returns the visits, newest first. The error names those that could not be read;
// the others are returned all the same.
func (s *Store) List() ([]Record, error) { return s.list(s.Visitors()) }

// Latest returns the readable visits of so many of the most recent visitors, newest first.
func (s *Store) Latest(visitors int) []Record {
	all := s.Visitors()
	records, _ := s.list(all[max(0, len(all)-visitors):])
	return records
}

func (s *Store) list(visitors []int) ([]Record, error) {
	records := make([][]Record, len(visitors))
	problems := make([]error, len(visitors))
	var readers errgroup.Group
	readers.SetLimit(runtime.GOMAXPROCS(0))
	for i, visitor := range visitors {
		readers.Go(func() error {
			id := ID{Visitor: visitor}
			for _, id.Session = range numbered(s.derivatives(id.Subject()), "ses-%d") {
				if r, err := s.Load(id); err == nil {
					records[i] = append(records[i], r)
				} else if !errors.Is(err, fs.ErrNotExist) {
					problems[i] = errors.Join(problems[i], err)
				}
			}
			return nil
		})
	}
	_ = readers.Wait() // problems holds every error
	all := slices.Concat(records...)
	slices.SortFunc(all, func(a, b Record) int {
		return cmp.Or(b.Started.Compare(a.Started), b.ID.Visitor-a.ID.Visitor, b.ID.Session-a.ID.Session)
	})
	return all, errors.Join(problems...)
}

// Unfinished returns the visit that was under way when the program last stopped, if any.
func (s *Store) Unfinished() (Record, bool) {
	s.mu.Lock()
	id := s.state.Open
	s.mu.Unlock()
	if id == (ID{}) {
		return Record{}, false
	}
	r, err := s.Load(id)
	return r, err == nil && r.Ended.IsZero()
}
