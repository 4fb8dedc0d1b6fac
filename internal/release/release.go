// Package release holds what release 0.1.0 promised and wrote, so that tests can hold later code to it.
// Never write its files again with a newer program; add a folder for a new release instead.
//
//	api.zip         the exported Go names, from `apidiff -m -w`, for `make compat`
//	commands.txt    every command and flag
//	output/         what each command printed with --json
//	data/           a data folder of simulated EEG; the second visitor's recording is left out for its size
//	models/         a model of each kind, fitted to the first visitor's recording
//	decoded/        some of what each model read in that recording
//	protocol.toml   a user's protocol, and in protocol.json all that it meant
//	settings.json   the console's settings
package release

import (
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"testing"
)

// Recording is the first visitor's, within a Copy.
const Recording = "data/sub-0001/ses-01/eeg/sub-0001_ses-01_task-replayed_run-01_eeg.vhdr"

const folder = "testdata/0.1.0"

//go:embed all:testdata/0.1.0
var files embed.FS

// Copy returns a folder with the release's files, which the test may change.
func Copy(tb testing.TB) string {
	tb.Helper()
	release, err := fs.Sub(files, folder)
	if err != nil {
		tb.Fatal(err)
	}
	dir := filepath.Join(tb.TempDir(), "release")
	if err := os.CopyFS(dir, release); err != nil {
		tb.Fatal(err)
	}
	return dir
}

// Read returns one of the release's files.
func Read(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := files.ReadFile(folder + "/" + name)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// LostFields lists the fields of one JSON document that another lacks, or holds as another type.
func LostFields(tb testing.TB, before, after []byte) []string {
	tb.Helper()
	return comparison{}.lost("", parse(tb, before), parse(tb, after))
}

// LostValues lists the values of one JSON document that another lacks or has changed.
func LostValues(tb testing.TB, before, after []byte) []string {
	tb.Helper()
	return comparison{values: true}.lost("", parse(tb, before), parse(tb, after))
}

// node is a JSON value of whatever shape.
type node = any

func parse(tb testing.TB, document []byte) node {
	tb.Helper()
	var root node
	if err := json.Unmarshal(document, &root); err != nil {
		tb.Fatalf("%v in %.200s", err, document)
	}
	return root
}

type comparison struct{ values bool }

func (c comparison) lost(path string, before, after node) []string {
	if before == nil {
		return nil
	}
	changed := []string{fmt.Sprintf("%s was %.60v and is %.60v", path, before, after)}
	if reflect.TypeOf(before) != reflect.TypeOf(after) {
		return changed
	}
	var lost []string
	switch before := before.(type) {
	case map[string]node:
		for key, value := range before {
			lost = append(lost, c.lost(path+"."+key, value, after.(map[string]node)[key])...)
		}
	case []node:
		after := after.([]node)
		if c.values && len(after) != len(before) {
			return changed
		}
		for i := range min(len(before), len(after)) {
			lost = append(lost, c.lost(fmt.Sprintf("%s[%d]", path, i), before[i], after[i])...)
		}
	case float64:
		if c.values && math.Abs(before-after.(float64)) > 1e-9*math.Abs(before) {
			return changed
		}
	default:
		if c.values && before != after {
			return changed
		}
	}
	return lost
}
