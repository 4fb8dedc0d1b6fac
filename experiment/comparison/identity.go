package comparison

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// identity is whose a recording is, and which.
type identity struct {
	subject, session string
	run              int // -1 if its name gives none
}

// usualNames are tried on a file's name, and then on its folders; the first to give a part decides it.
var usualNames = []string{
	`(?:^|_)(?P<subject>sub-[[:alnum:]]+)`, // BIDS
	`(?:^|_)(?P<session>ses-[[:alnum:]]+)`,
	`^(?P<subject>S\d{3})R(?P<run>\d\d)`,         // PhysioNet
	`^(?P<subject>B\d\d)(?P<session>\d\d[TE])\b`, // Graz 2b
	`^(?P<subject>A\d\d)(?P<session>[TE])\b`,     // Graz 2a
	`(?i)(?:^|[^a-z])(?P<subject>(?:subject|subj|sub|participant)[-_ ]?\d+)`,
	`(?i)(?:^|[^a-z])(?P<session>(?:session|ses|visit|day)[-_ ]?\d+)`,
	`(?i)(?:^|[^a-z])(?:run|series)[-_ ]?(?P<run>\d+)`,
}

// newIdentifier reads paths with the user's pattern, or else with the usual ones. A recording whose
// name gives no subject belongs to the subject named after its folder.
func newIdentifier(pattern string) (func(path string) (identity, error), error) {
	if pattern == "" {
		var patterns []*regexp.Regexp
		for _, usual := range usualNames {
			patterns = append(patterns, regexp.MustCompile(usual))
		}
		return func(path string) (identity, error) {
			folder := folderOf(path)
			return read(patterns, folder, filepath.Base(path), filepath.Base(folder), filepath.Base(filepath.Dir(folder))), nil
		}, nil
	}
	own, err := regexp.Compile(pattern)
	if err != nil || max(own.SubexpIndex("subject"), own.SubexpIndex("session"), own.SubexpIndex("run")) < 0 {
		return nil, fmt.Errorf(`the name pattern %q must be a regular expression with a group subject, session or run, `+
			`as in (?P<subject>[a-z]+)_(?P<session>\d+)`, pattern)
	}
	return func(path string) (identity, error) {
		if !own.MatchString(filepath.ToSlash(path)) {
			return identity{}, fmt.Errorf("%s does not match the name pattern %q; mend the pattern, or leave the file out", path, pattern)
		}
		return read([]*regexp.Regexp{own}, folderOf(path), filepath.ToSlash(path)), nil
	}, nil
}

func folderOf(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return filepath.Dir(path)
}

func read(patterns []*regexp.Regexp, folder string, names ...string) identity {
	part := func(group string) string {
		for _, name := range names {
			for _, pattern := range patterns {
				if match, at := pattern.FindStringSubmatch(name), pattern.SubexpIndex(group); match != nil && at >= 0 {
					return match[at]
				}
			}
		}
		return ""
	}
	run, err := strconv.Atoi(part("run"))
	if err != nil {
		run = -1
	}
	return identity{cmp.Or(part("subject"), filepath.Base(folder)), part("session"), run}
}

var digits = regexp.MustCompile(`\d+`)

// padNumbers makes series10 sort after series9.
func padNumbers(name string) string {
	return digits.ReplaceAllStringFunc(name, func(number string) string { return strings.Repeat("0", max(12-len(number), 0)) + number })
}
