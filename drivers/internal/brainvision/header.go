// Package brainvision reads and writes the BrainVision Core Data Format: a text header (.vhdr),
// a text list of markers (.vmrk) and bare samples (.eeg).
package brainvision

import (
	"regexp"
	"strings"
	"sync"

	"headstart/internal/textfile"
)

var firstLine = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^\s*Brain ?Vision.*(Header|Marker) File`)
})

// Recognise tells from a file's first line whether it is a header or a marker file.
func Recognise(line string) (header, markers bool) {
	match := firstLine().FindStringSubmatch(line)
	if match == nil {
		return false, false
	}
	header = strings.EqualFold(match[1], "Header")
	return header, !header
}

// setting is a key within a section, both in lower case.
type setting struct{ section, key string }

// eachSetting walks a header or marker file. It says whether a line was ended, since only the
// last line of a cut-off file is not.
func eachSetting(lines *textfile.Scanner, visit func(name setting, value string, ended bool) error) error {
	section := ""
	for lines.Scan() {
		line := strings.TrimLeft(string(lines.Bytes()), " \t")
		key, value, isSetting := strings.Cut(line, "=")
		switch {
		case strings.HasPrefix(line, "["):
			section = strings.ToLower(strings.Trim(line, "[] \t"))
		case isSetting && !strings.HasPrefix(line, ";"):
			if err := visit(setting{section, strings.ToLower(strings.TrimSpace(key))}, value, lines.Ended()); err != nil {
				return err
			}
		}
	}
	return lines.Err()
}

// The format writes a comma in a field as \1. We extend that to what else would break a line,
// and to a backslash that would otherwise read as one of these.
var (
	escaper   = strings.NewReplacer(",", `\1`, "\n", `\2`, "\r", `\3`, `\1`, `\41`, `\2`, `\42`, `\3`, `\43`, `\4`, `\44`)
	unescaper = strings.NewReplacer(`\1`, ",", `\2`, "\n", `\3`, "\r", `\4`, `\`)
)
