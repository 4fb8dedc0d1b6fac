package graz

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"headstart/drivers/internal/eegfile"
	"headstart/drivers/internal/matfile"
	"headstart/internal/textfile"
)

// labelFolder is the name under which the competition hands out its label files.
const labelFolder = "true_labels"

var labelExtensions = []string{".mat", ".txt", ".csv"}

// classNames are in the order of their numbers, from 1, and of their cues, from 769.
var classNames = []string{"left", "right", "feet", "tongue"}

// undisclosed stands for a trial whose class even the label file withholds.
const undisclosed = 0

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func isFile(path string) bool {
	stat, err := os.Stat(path)
	return err == nil && stat.Mode().IsRegular()
}

// findLabels returns the label file of a recording, or "" if none was given and none is near.
func findLabels(recording, given string) (string, error) {
	home := filepath.Dir(recording)
	if given == "" {
		return namesake(recording, home, filepath.Join(home, labelFolder), filepath.Join(home, "..", labelFolder)), nil
	}
	stat, err := os.Stat(given)
	switch {
	case err != nil:
		return "", textfile.ReadError(given, err)
	case stat.IsDir():
		if found := namesake(recording, given); found != "" {
			return found, nil
		}
		return "", fmt.Errorf("%s holds no labels for it; put them there as %s.mat or %[2]s.txt", given, stem(recording))
	}
	// The competition's sessions have equally many trials, so counting would not catch this slip.
	if other := stem(given) + filepath.Ext(recording); stem(given) != stem(recording) && isFile(filepath.Join(home, other)) {
		return "", fmt.Errorf("%s is named after another recording, %s; give --labels a folder with a label file for each", given, other)
	}
	return given, nil
}

// namesake finds a label file that is named as the recording is.
func namesake(recording string, folders ...string) string {
	for _, folder := range folders {
		for _, extension := range labelExtensions {
			if path := filepath.Join(folder, stem(recording)+extension); path != filepath.Clean(recording) && isFile(path) {
				return path
			}
		}
	}
	return ""
}

// readLabels returns a class number for each trial.
func readLabels(path string) ([]int, error) {
	var disk eegfile.Disk
	defer disk.Close()
	file, err := disk.Open(path)
	if err != nil {
		return nil, err
	}
	if file.Size() > textfile.MaxSize {
		return nil, fmt.Errorf("%s is too large to be a list of labels; name the right file with --labels", path)
	}
	data, err := io.ReadAll(file)
	if err != nil {
		return nil, textfile.ReadError(path, err)
	}
	classes, err := parseLabels(data)
	if err != nil {
		return nil, fmt.Errorf("label file %s: %w", path, err)
	}
	return classes, nil
}

func parseLabels(data []byte) ([]int, error) {
	parse := textValues
	if matfile.Recognise(data) {
		parse = matlabValues
	}
	values, err := parse(data)
	if err != nil {
		return nil, err
	}
	classes := make([]int, len(values))
	for i, value := range values {
		class := value
		if value > trialStart {
			class -= trialStart
		}
		switch {
		case math.IsNaN(value):
			classes[i] = undisclosed
		case isClass(class):
			classes[i] = int(class)
		default:
			return nil, notAClass(i, strconv.FormatFloat(value, 'g', -1, 64))
		}
	}
	return classes, nil
}

func isClass(number float64) bool {
	return number == math.Trunc(number) && number >= 1 && number <= float64(len(classNames))
}

func notAClass(index int, word string) error {
	return fmt.Errorf("label %d is %q; use 1 (left), 2 (right), 3 (feet) or 4 (tongue)", index+1, eegfile.Shorten(word, 20))
}

func matlabValues(data []byte) ([]float64, error) {
	vectors, err := matfile.Vectors(data)
	if err != nil {
		return nil, err
	}
	named := slices.IndexFunc(vectors, func(v matfile.Vector) bool { return strings.EqualFold(v.Name, "classlabel") })
	if named < 0 && len(vectors) != 1 {
		return nil, errors.New("it has no variable classlabel; save the labels under that name, as one row or column")
	}
	return vectors[max(named, 0)].Values, nil
}

// textValues reads numbers or class names, between spaces, commas or line ends. A first
// word that is neither is a heading, and # starts a comment.
func textValues(data []byte) ([]float64, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	var words []string
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		words = append(words, strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;"`, r) })...)
	}
	var values []float64
	for i, word := range words {
		value, err := strconv.ParseFloat(word, 64)
		switch named := slices.Index(classNames, strings.ToLower(word)); {
		case named >= 0:
			values = append(values, float64(named+1))
		case err == nil:
			values = append(values, value)
		case i > 0:
			return nil, notAClass(len(values), word)
		}
	}
	return values, nil
}
