package protocol

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
)

// unknownKey names a key's line and the known key that is most like it.
func unknownKey(text string, key toml.Key) error {
	leaf := strings.ToLower(key[len(key)-1])
	whole := strings.ToLower(key.String())
	// The right word in the wrong table is as likely a slip as a misspelling.
	cost := func(known string) int {
		return min(2*editDistance(whole, known), 2*editDistance(leaf, known[strings.LastIndex(known, ".")+1:])+3)
	}
	nearest := slices.MinFunc(keysOf(reflect.TypeFor[Protocol](), ""), func(a, b string) int { return cost(a) - cost(b) })
	place := ""
	if line := lineOf(text, leaf); line > 0 {
		place = fmt.Sprintf("line %d: ", line)
	}
	return fmt.Errorf("%sunknown key %q; did you mean %q?", place, key.String(), nearest)
}

func keysOf(table reflect.Type, prefix string) []string {
	var keys []string
	for _, field := range reflect.VisibleFields(table) {
		name := field.Tag.Get("toml")
		if name == "" || name == "-" {
			continue
		}
		keys = append(keys, prefix+name)
		if field.Type.Kind() == reflect.Struct {
			keys = append(keys, keysOf(field.Type, prefix+name+".")...)
		}
	}
	return keys
}

// lineOf finds the line that sets a key or opens a table, or 0 if there is not exactly one.
func lineOf(text, leaf string) int {
	found := 0
	for i, line := range strings.Split(strings.ToLower(text), "\n") {
		line, _, _ = strings.Cut(line, "#")
		name, _, _ := strings.Cut(line, "=")
		name = strings.Trim(name, " \t[]\"'")
		if name == leaf || strings.HasSuffix(name, "."+leaf) {
			if found > 0 {
				return 0
			}
			found = i + 1
		}
	}
	return found
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
