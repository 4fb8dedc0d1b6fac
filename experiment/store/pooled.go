package store

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"headstart/internal/atomicfile"
)

// pooledFile lists the model files, outside a visitor's own folders, that learned from their EEG.
type pooledFile struct {
	Version int      `json:"version"`
	Models  []string `json:"models"`
	// Digests are of those files' contents, so that a copy under another name is known as a start.
	Digests []string `json:"digests,omitempty"`
}

// source is a visitor that a model learned from.
type source struct {
	folder  string
	visitor int
}

func (s *Store) pooledPath(visitor int) string {
	return s.private("pooled", ID{Visitor: visitor}.Subject()+".json")
}

func (s *Store) readPooled(visitor int) (pooledFile, error) {
	file := pooledFile{Version: version}
	if err := readJSON(s.pooledPath(visitor), &file); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return file, err
	}
	return file, nil
}

// PooledModels names the model files that learned from a visitor, directly or through the model that
// they started from, as they were named when written. The visitor's own are not among them.
func (s *Store) PooledModels(visitor int) ([]string, error) {
	file, err := s.readPooled(visitor)
	own := absolute(s.derivatives(ID{Visitor: visitor}.Subject())) + string(filepath.Separator)
	return slices.DeleteFunc(file.Models, func(path string) bool { return strings.HasPrefix(path, own) }), err
}

// NotePooled is NoteDerived for a model that started from no other.
func NotePooled(modelPath string, recordings []string) error {
	return NoteDerived(modelPath, "", recordings)
}

// NoteDerived remembers that a model file learned from recordings, and from everyone that the model file
// at start learned from, so that forgetting one of those visitors can name it. Recordings outside any
// data folder are passed over, and so is a start that is no file.
func NoteDerived(modelPath, start string, recordings []string) error {
	var sources []source
	var folders []string
	for _, path := range recordings {
		if owner, ok := ownerOf(path); ok {
			sources = append(sources, owner)
			folders = withOnce(folders, owner.folder)
		}
	}
	rememberFolders(folders)
	inherited, problems := sourcesOf(start, slices.Concat(folders, knownFolders()))
	path, digest := absolute(modelPath), digestOf(modelPath)
	for _, from := range append(sources, inherited...) {
		problems = errors.Join(problems, from.note(path, digest))
	}
	return problems
}

func (from source) note(modelPath, digest string) error {
	s := &Store{dir: from.folder}
	file, err := s.readPooled(from.visitor)
	if err != nil || slices.Contains(file.Models, modelPath) && slices.Contains(file.Digests, digest) {
		return err
	}
	file.Models, file.Digests = withOnce(file.Models, modelPath), withOnce(file.Digests, digest)
	return writePrivate(s, s.pooledPath(from.visitor), file)
}

// sourcesOf finds the visitors, in some data folders, that a model file learned from.
func sourcesOf(modelPath string, folders []string) (sources []source, problems error) {
	path, digest := absolute(modelPath), digestOf(modelPath)
	if digest == "" {
		return nil, nil
	}
	for _, folder := range slices.Compact(slices.Sorted(slices.Values(folders))) {
		s := &Store{dir: folder}
		for _, visitor := range numbered(s.private("pooled"), "sub-%d") {
			file, err := s.readPooled(visitor)
			problems = errors.Join(problems, err)
			if slices.Contains(file.Models, path) || slices.Contains(file.Digests, digest) {
				sources = append(sources, source{folder, visitor})
			}
		}
	}
	return sources, problems
}

// ownerOf finds the data folder and the visitor of DIR/sub-N/ses-N/eeg/FILE.
func ownerOf(recording string) (owner source, ok bool) {
	subject := filepath.Dir(filepath.Dir(filepath.Dir(absolute(recording))))
	if _, err := fmt.Sscanf(filepath.Base(subject), "sub-%d", &owner.visitor); err != nil {
		return source{}, false
	}
	owner.folder = filepath.Dir(subject)
	_, err := View(owner.folder)
	return owner, err == nil
}

// foldersFile lists, among this user's settings, the data folders that models were made from.
// A model file names no folder, since it may be handed to others.
type foldersFile struct {
	Version int      `json:"version"`
	Folders []string `json:"folders"`
}

func foldersPath() (string, error) {
	dir, err := os.UserConfigDir()
	return filepath.Join(dir, "headstart", "pooled-folders.json"), err
}

func knownFolders() []string {
	var file foldersFile
	if path, err := foldersPath(); err == nil {
		_ = readJSON(path, &file) // without it, the usual folder is still known
	}
	return withOnce(file.Folders, absolute(DefaultDir()))
}

// rememberFolders does its best: a user without a home folder can still pool.
func rememberFolders(folders []string) {
	known := knownFolders()
	all := withOnce(known, folders...)
	if path, err := foldersPath(); err == nil && len(all) > len(known) && os.MkdirAll(filepath.Dir(path), 0o755) == nil {
		_ = atomicfile.WriteJSON(path, foldersFile{version, all})
	}
}

// withOnce appends the items that are neither empty nor in the list.
func withOnce(list []string, items ...string) []string {
	for _, item := range items {
		if item != "" && !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

// digestOf is empty for what cannot be read as a file.
func digestOf(path string) string {
	content, err := os.ReadFile(path)
	if err != nil {
		return ""
	}
	return fmt.Sprintf("%x", sha256.Sum256(content))
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}
