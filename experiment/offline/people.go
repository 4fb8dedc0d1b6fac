package offline

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Person is a folder of recordings.
type Person struct {
	Name  string
	Paths []string
}

// FindPeople takes each folder in dir for one person, as in a data folder of ours or PhysioNet's,
// and lists the files at any depth whose names match a pattern. People with none are left out.
func FindPeople(dir string, patterns []string) ([]Person, error) {
	for _, pattern := range patterns {
		if _, err := filepath.Match(pattern, ""); err != nil {
			return nil, fmt.Errorf("cannot read the pattern %q; write it as in *.edf", pattern)
		}
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, fmt.Errorf("cannot list the people in %s: %w; give a folder with a folder for each", dir, err)
	}
	var people []Person
	for _, entry := range entries {
		person, folder := Person{Name: entry.Name()}, filepath.Join(dir, entry.Name())
		if info, err := os.Stat(folder); err != nil || !info.IsDir() || person.Name == "derivatives" || strings.HasPrefix(person.Name, ".") {
			continue
		}
		err := fs.WalkDir(os.DirFS(folder), ".", func(path string, file fs.DirEntry, err error) error {
			matches := func(pattern string) bool {
				matched, _ := filepath.Match(pattern, file.Name())
				return matched
			}
			if err == nil && !file.IsDir() && slices.ContainsFunc(patterns, matches) {
				person.Paths = append(person.Paths, filepath.Join(folder, path))
			}
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("cannot list the recordings in %s: %w", folder, err)
		}
		if person.Paths != nil {
			people = append(people, person)
		}
	}
	return people, nil
}

// FindIdlers takes each EDF, BDF, GDF, XDF or BrainVision recording in dir for a person of its own, named after the file.
func FindIdlers(dir string) ([]Person, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, fmt.Errorf("cannot list the recordings in %s: %w", dir, err)
	}
	var people []Person
	for _, entry := range entries {
		extension := filepath.Ext(entry.Name())
		if slices.Contains([]string{".edf", ".bdf", ".gdf", ".xdf", ".vhdr"}, strings.ToLower(extension)) {
			people = append(people, Person{strings.TrimSuffix(entry.Name(), extension), []string{filepath.Join(dir, entry.Name())}})
		}
	}
	if people == nil {
		return nil, fmt.Errorf("%s holds no .edf, .bdf, .gdf, .xdf or .vhdr file; give a folder with a recording of each person", dir)
	}
	return people, nil
}
