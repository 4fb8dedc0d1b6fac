package store

import (
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Forget removes everything of a visitor's: signals, models, results, nickname, and the cards and reports
// in ReportDir that may show them. Ask PooledModels first. If some files cannot be removed, as on Windows
// while another program has them open, it removes all the others and names those. Open then tries again.
func (s *Store) Forget(visitor int) error {
	// Noted first, so that a crash halfway is made good too. A full disk must not prevent the removal.
	_ = s.setForgetting(visitor, true)
	subject := ID{Visitor: visitor}.Subject()
	own := []string{filepath.Join(s.dir, subject), s.derivatives(subject), s.private("nicknames", subject), s.pooledPath(visitor)}
	if left := removeAll(append(own, s.reportsOf(subject)...)); len(left) > 0 {
		_ = s.setForgetting(visitor, true)
		return fmt.Errorf("%s is forgotten except for these files, which Headstart tries again at its next start: %w", subject, stillOpen(left))
	}
	return s.setForgetting(visitor, false)
}

func (s *Store) setForgetting(visitor int, underWay bool) error {
	if s.lock == nil {
		return nil // a viewer has not read the state, and may not replace it
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.state.Forgetting = slices.DeleteFunc(s.state.Forgetting, func(other int) bool { return other == visitor })
	if underWay {
		s.state.Forgetting = append(s.state.Forgetting, visitor)
	}
	s.state.LastVisitor = max(s.state.LastVisitor, visitor)
	return s.saveState()
}

func (s *Store) finishForgetting() {
	for _, visitor := range slices.Clone(s.state.Forgetting) {
		if err := s.Forget(visitor); err != nil {
			slog.Warn("forgetting", "problem", err)
		}
	}
}

// reportsOf lists the files that may show a visitor or a visit, given how the names of their own files start.
// A day's files show everyone. Release 0.1.0 kept its reports under .headstart, where nothing else belongs.
func (s *Store) reportsOf(prefix string) []string {
	const day = "[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]"
	paths := []string{s.private("reports")}
	for _, pattern := range []string{prefix + "[_.]*", day + "_report.html", day + "_visits.csv"} {
		names, _ := fs.Glob(os.DirFS(s.ReportDir()), pattern) // the patterns are well formed
		for _, name := range names {
			paths = append(paths, filepath.Join(s.ReportDir(), name))
		}
	}
	return paths
}

// remove is a variable because only Windows can refuse to remove one open file.
var remove = os.Remove

// removeAll removes as much as it can of files and folders, and lists what is left. It follows no links.
func removeAll(paths []string) (left []string) {
	for _, path := range paths {
		var inside []string
		if info, err := os.Lstat(path); err == nil && info.IsDir() {
			entries, _ := os.ReadDir(path) // if it cannot be read, it is named below
			for _, entry := range entries {
				inside = append(inside, filepath.Join(path, entry.Name()))
			}
		}
		if stuck := removeAll(inside); len(stuck) > 0 {
			left = append(left, stuck...)
		} else if err := remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			left = append(left, path)
		}
	}
	return left
}

func stillOpen(paths []string) error {
	if len(paths) == 0 {
		return nil
	}
	return fmt.Errorf("cannot remove %s; close the program that has it open, such as Excel, or delete it yourself", strings.Join(paths, ", "))
}
