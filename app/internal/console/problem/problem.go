// Package problem puts errors and warnings into the operator's language. They are made in English, far from
// any screen, so a message is recognised by the format that it was made from, and so are the causes inside it.
package problem

import (
	_ "embed"
	"iter"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/BurntSushi/toml"

	"headstart/assets"
)

//go:embed nl.toml
var dutchFile string

// formats holds the translation of each English format. Both have the same verbs in the same order.
type formats map[string]string

type catalogue struct {
	Ours   formats // as they stand in the source code
	System formats // of Go and the operating systems
}

func readCatalogue() (c catalogue, err error) {
	_, err = toml.Decode(dutchFile, &c)
	return c, err
}

var verb = regexp.MustCompile(`%[-+#.0-9[\]]*[a-zA-Z]`)

// pattern is a format and its translation, each cut at its verbs.
type pattern struct{ english, translated []string }

func cut(format string) []string {
	const percent = "\x00"
	parts := verb.Split(strings.ReplaceAll(format, "%%", percent), -1)
	for i := range parts {
		parts[i] = strings.ReplaceAll(parts[i], percent, "%")
	}
	return parts
}

var dutch = sync.OnceValue(func() (patterns []pattern) {
	c, _ := readCatalogue() // it is embedded and tested; were it unreadable, messages would stay English
	for _, table := range []formats{c.Ours, c.System} {
		for _, english := range slices.Sorted(maps.Keys(table)) {
			patterns = append(patterns, pattern{cut(english), cut(table[english])})
		}
	}
	return patterns
})

// longestLine bounds the work that a message with a file's contents in it can cause.
const longestLine = 1500

// Translate leaves names, numbers and whatever it does not know as they are.
func Translate(language assets.Language, message string) string {
	if language != assets.Dutch {
		return message
	}
	lines := strings.Split(message, "\n")
	for i, line := range lines {
		if len(line) <= longestLine {
			lines[i] = translator{}.translate(line).text
		}
	}
	return strings.Join(lines, "\n")
}

type translation struct {
	text    string
	unknown int // bytes that no format accounts for
}

// translator remembers the parts of one message that it has seen.
type translator map[string]translation

// translate takes the reading that leaves least unknown.
func (t translator) translate(text string) translation {
	if known, ok := t[text]; ok {
		return known
	}
	best := translation{text, len(text)}
	for _, p := range dutch() {
		rest, ok := strings.CutPrefix(text, p.english[0])
		if !ok || !strings.HasSuffix(text, p.english[len(p.english)-1]) {
			continue
		}
		for values := range readings(rest, p.english[1:]) {
			if reading := t.fill(p, values); reading.unknown < best.unknown {
				best = reading
			}
		}
	}
	t[text] = best
	return best
}

func (t translator) fill(p pattern, values []string) translation {
	filled := translation{text: p.translated[0]}
	for i, value := range values {
		inner := t.translate(value)
		filled.text += inner.text + p.translated[i+1]
		filled.unknown += inner.unknown
	}
	return filled
}

// readings gives each way to read text as values that are each followed by their words.
func readings(text string, words []string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		if len(words) == 0 {
			if text == "" {
				yield(nil)
			}
			return
		}
		for end := range len(text) + 1 {
			rest, ok := strings.CutPrefix(text[end:], words[0])
			if !ok || len(words) == 1 && rest != "" {
				continue
			}
			for later := range readings(rest, words[1:]) {
				if !yield(append([]string{text[:end]}, later...)) {
					return
				}
			}
		}
	}
}
