// Package comparison finds the recordings for a comparison of decoders, and presents its results as
// tables and as a report.
package comparison

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"headstart/drivers"
	"headstart/drivers/recording"
	"headstart/experiment/offline"
	"headstart/model"
	"headstart/model/validation"
)

// Sources say where the recordings are.
type Sources struct {
	Paths []string // files, or folders to search
	Tests []string // the same, for the test side of a fixed split
	Runs  []int    // the run numbers to use; nil is all
	// Names is a regular expression whose groups subject, session and run are read from each path.
	// Without it, the usual ways to name files are recognised.
	Names string
	File  recording.Options
}

// Data are opened recordings.
type Data struct {
	Runs     []validation.Run
	Origin   drivers.Origin // other than Live if a run's name says so
	Warnings []string
}

// Recordings gives the runs without whose they are.
func (d *Data) Recordings() []model.Recording {
	recs := make([]model.Recording, len(d.Runs))
	for i, run := range d.Runs {
		recs[i] = run.Recording
	}
	return recs
}

type candidate struct {
	identity
	path         string
	info         fs.FileInfo
	test, listed bool // listed by name, rather than found in a folder
}

// Gather opens the recordings. One that was found in a folder and cannot be read only costs a warning.
func Gather(ctx context.Context, sources Sources) (*Data, error) {
	found, err := sources.find(ctx)
	if err != nil {
		return nil, err
	}
	d := &Data{Origin: drivers.Live}
	var failure error
	for _, c := range d.preferLive(found) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		rec, warnings, err := offline.Open(c.path, sources.File)
		if _, unstated := errors.AsType[*recording.UnstatedError](err); err != nil && (c.listed || unstated) {
			return nil, err
		}
		if err != nil {
			failure = err
			d.Warnings = append(d.Warnings, fmt.Sprintf("left out %v", err))
			continue
		}
		for _, warning := range warnings {
			d.Warnings = append(d.Warnings, c.path+": "+warning)
		}
		if origin := originOf(c.path); origin != drivers.Live {
			d.Origin = origin
		}
		d.Runs = append(d.Runs, validation.Run{Recording: rec, Subject: c.subject, Session: c.session, Test: c.test})
	}
	if len(d.Runs) == 0 {
		return nil, failure
	}
	return d, nil
}

// preferLive keeps a data folder's rehearsals apart from its real visits.
func (d *Data) preferLive(found []candidate) []candidate {
	live := slices.DeleteFunc(slices.Clone(found), func(c candidate) bool { return !c.listed && originOf(c.path) != drivers.Live })
	if len(live) == 0 || len(live) == len(found) {
		return found
	}
	d.Warnings = append(d.Warnings, fmt.Sprintf("left out %d simulated, replayed or spliced recordings; name them to include them",
		len(found)-len(live)))
	return live
}

func originOf(path string) drivers.Origin {
	for _, origin := range []drivers.Origin{drivers.Simulated, drivers.Replayed, drivers.Spliced} {
		if strings.Contains(filepath.Base(path), "_task-"+string(origin)) {
			return origin
		}
	}
	return drivers.Live
}

func (s Sources) find(ctx context.Context) (all []candidate, err error) {
	identify, err := newIdentifier(s.Names)
	if err != nil {
		return nil, err
	}
	for i, path := range slices.Concat(s.Paths, s.Tests) {
		found, err := search(ctx, path)
		if err != nil {
			return nil, err
		}
		for _, c := range found {
			c.test = i >= len(s.Paths)
			c.identity, err = identify(c.path)
			if err == nil && (len(s.Runs) == 0 || slices.Contains(s.Runs, c.run)) {
				all, err = add(all, c)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	switch {
	case len(s.Paths) == 0:
		return nil, errors.New("name the recordings, or a folder that holds them")
	case len(all) == 0:
		return nil, fmt.Errorf("no recording's name gives one of the run numbers %v; choose others", s.Runs)
	case !slices.ContainsFunc(all, func(c candidate) bool { return !c.test }):
		return nil, errors.New("every recording is a test recording; name some to train on")
	}
	return all, nil
}

// add lets no file in twice. A test file may be picked out of a folder that is trained on.
func add(all []candidate, c candidate) ([]candidate, error) {
	at := slices.IndexFunc(all, func(other candidate) bool { return os.SameFile(other.info, c.info) })
	switch {
	case at < 0:
		return append(all, c), nil
	case c.listed && all[at].listed:
		return nil, fmt.Errorf("%s is given twice, so its trials would be tested on themselves; give it once", c.path)
	}
	all[at].test = all[at].test || c.test
	return all, nil
}

func search(ctx context.Context, root string) (found []candidate, err error) {
	info, err := os.Stat(root)
	if err != nil {
		return nil, fmt.Errorf("cannot open %s: %w; check the name", root, errors.Unwrap(err))
	}
	if !info.IsDir() {
		return []candidate{{path: root, info: info, listed: true}}, nil
	}
	err = fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		hidden := strings.HasPrefix(entry.Name(), ".")
		if entry.IsDir() && (hidden || entry.Name() == "derivatives" || entry.Name() == "sourcedata") {
			return fs.SkipDir
		} else if !hidden && isRecording(name) {
			path := filepath.Join(root, filepath.FromSlash(name))
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
				found = append(found, candidate{path: path, info: info})
			}
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, fmt.Errorf("cannot search %s: %w", root, err)
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("%s holds no EDF, BDF, GDF, XDF, BrainVision or _data.csv recording; name other files one by one", root)
	}
	slices.SortStableFunc(found, func(a, b candidate) int { return cmp.Compare(padNumbers(a.path), padNumbers(b.path)) })
	return found, nil
}

func isRecording(name string) bool {
	name = strings.ToLower(name)
	return strings.HasSuffix(name, "_data.csv") ||
		slices.Contains([]string{".vhdr", ".ahdr", ".edf", ".bdf", ".gdf", ".xdf", ".easy"}, filepath.Ext(name))
}
