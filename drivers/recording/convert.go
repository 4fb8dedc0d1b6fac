package recording

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"headstart/drivers/internal/brainvision"
	"headstart/drivers/internal/edf"
	"headstart/drivers/internal/eegfile"
	"headstart/drivers/internal/sidecar"
	"headstart/drivers/internal/table"
)

// output is a format that Convert writes.
type output struct {
	files func(path string) []string // the main file last
	write func(path string, source eegfile.Export) error
}

var outputs = map[string]output{
	".vhdr": {brainvision.Files, writeBrainVision},
	".edf":  {oneFile, edfWriter(eegfile.Int16)},
	".bdf":  {oneFile, edfWriter(eegfile.Int24)},
	".csv":  {csvFiles, writeCSV},
}

// Convert writes the whole recording in the format that path's extension names, and says what
// that format could not keep. The files appear only once they are complete. They replace any
// of the same name, except the recording's own. If progress is not nil, it is told how far the work is.
func (r *Reader) Convert(ctx context.Context, path string, progress func(done, total int)) (warnings []string, err error) {
	extension := strings.ToLower(filepath.Ext(path))
	format, known := outputs[extension]
	if !known {
		return nil, fmt.Errorf("cannot tell the format of %s; end its name in .vhdr, .edf, .bdf or .csv", path)
	}
	var notes eegfile.File
	if err := r.checkTargets(format.files(path), &notes); err != nil {
		return nil, err
	}
	draft, err := os.MkdirTemp(filepath.Dir(path), ".headstart-*")
	if err != nil {
		return nil, writeError(path, err)
	}
	defer os.RemoveAll(draft)

	total, done := int(r.Samples())*len(r.gains), 0
	if extension == ".edf" || extension == ".bdf" {
		total *= 2 // they read the samples twice
	}
	source := eegfile.Export{Info: r.Info(), Samples: r.Samples(), Events: r.Events(), Start: r.file.Start, Warnf: notes.Warnf}
	source.Stream = func(each func([]float64) error) error {
		return r.stream(ctx, func(block []float64) error {
			done += len(block)
			if progress != nil {
				progress(done, total)
			}
			return each(block)
		})
	}
	if err := format.write(filepath.Join(draft, filepath.Base(path)), source); err != nil {
		return nil, writeError(path, err)
	}
	for _, file := range format.files(path) {
		if err := os.Rename(filepath.Join(draft, filepath.Base(file)), file); err != nil {
			return nil, writeError(file, err)
		}
	}
	return notes.Warnings, nil
}

// checkTargets compares files rather than names, so that no link or other spelling hides an input.
func (r *Reader) checkTargets(targets []string, notes *eegfile.File) error {
	for _, target := range targets {
		existing, err := os.Stat(target)
		if err != nil {
			continue
		}
		if !existing.Mode().IsRegular() {
			return fmt.Errorf("cannot write %s: it is not an ordinary file; choose another name", target)
		}
		for _, path := range r.disk.Paths() {
			if input, err := os.Stat(path); err == nil && os.SameFile(existing, input) {
				return fmt.Errorf("writing %s would overwrite the input; choose another name", target)
			}
		}
		if target == targets[len(targets)-1] {
			notes.Warnf("the file of this name that was there has been replaced")
		}
	}
	return nil
}

// stream hands over all samples in blocks, and leaves the reader where it was.
func (r *Reader) stream(ctx context.Context, each func(block []float64) error) error {
	const blockValues = 1 << 16
	defer func(next int64) { r.next = next }(r.next)
	r.next = 0
	block := make([]float64, blockValues)
	for ctx.Err() == nil {
		n, err := r.Read(block)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = each(block[:n*len(r.gains)])
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// CountMissing counts each channel's missing values. Unless the format has none, it reads the whole file.
func (r *Reader) CountMissing(ctx context.Context) ([]int64, error) {
	counts := make([]int64, len(r.gains))
	if !r.file.MayMissValues {
		return counts, nil
	}
	return counts, r.stream(ctx, func(block []float64) error {
		for i, value := range block {
			if math.IsNaN(value) {
				counts[i%len(counts)]++
			}
		}
		return nil
	})
}

func oneFile(path string) []string { return []string{path} }

func csvFiles(path string) []string {
	sidecars := sidecar.OfTable(path)
	return []string{sidecars.Channels, sidecars.Events, path}
}

func writeFile(path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	err = write(file)
	if err == nil {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

func edfWriter(number eegfile.Number) func(string, eegfile.Export) error {
	return func(path string, source eegfile.Export) error {
		return writeFile(path, func(dst io.Writer) error { return edf.Write(dst, source, number) })
	}
}

func writeCSV(path string, source eegfile.Export) error {
	sidecars := sidecar.OfTable(path)
	if err := writeFile(sidecars.Channels, func(dst io.Writer) error { return sidecar.WriteChannels(dst, source.Channels) }); err != nil {
		return err
	}
	if err := writeFile(sidecars.Events, func(dst io.Writer) error { return sidecar.WriteEvents(dst, source.Events, source.Rate) }); err != nil {
		return err
	}
	return writeFile(path, func(dst io.Writer) error { return table.Write(dst, source) })
}

func writeBrainVision(path string, source eegfile.Export) (err error) {
	w, err := brainvision.Create(path, source.Info, source.Start)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, w.Close()) }()
	for _, event := range source.Events {
		if err := w.Mark(event); err != nil {
			return err
		}
	}
	return source.Stream(func(block []float64) error {
		if at := slices.IndexFunc(block, func(value float64) bool { return math.Abs(value) > math.MaxFloat32 }); at >= 0 {
			return fmt.Errorf("%s holds %g, which is too large for this format; convert to .csv", source.Channels[at%len(source.Channels)].Name, block[at])
		}
		return w.Write(block)
	})
}
