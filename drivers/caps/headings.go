package caps

import (
	"slices"
	"strings"
)

// byHeadings reduces a spreadsheet with named columns, in any order and with any others
// beside them, to "name theta phi". Lines keep their numbers.
func byHeadings(lines []string) []string {
	for i, line := range lines {
		at := strings.IndexAny(line, "\t;,")
		if at < 0 {
			continue
		}
		separator := rune(line[at])
		columns, found := findColumns(cells(strings.ToLower(line), separator))
		if !found {
			continue
		}
		reduced := make([]string, len(lines))
		for j := i + 1; j < len(lines); j++ {
			row := cells(lines[j], separator)
			reduced[j] = lines[j]
			if len(row) > slices.Max(columns[:]) && len(splitLine(lines[j])) > 0 {
				reduced[j] = row[columns[0]] + "\t" + row[columns[1]] + "\t" + row[columns[2]]
			}
		}
		return reduced
	}
	return lines
}

func findColumns(headings []string) (columns [3]int, found bool) {
	for c, words := range [][]string{{"name", "label", "labels", "electrode", "site", "channel"}, {"theta"}, {"phi"}} {
		columns[c] = -1
		for _, word := range slices.Backward(words) {
			if at := slices.IndexFunc(headings, func(heading string) bool { return heading == word || strings.HasPrefix(heading, word+" (") }); at >= 0 {
				columns[c] = at
			}
		}
	}
	return columns, slices.Min(columns[:]) >= 0
}

// cells splits a line at a separator outside quotes, and keeps empty cells.
func cells(line string, separator rune) []string {
	var all []string
	start, quoted := 0, false
	for i, r := range line + string(separator) {
		quoted = quoted != (r == '"')
		if r == separator && !quoted {
			all, start = append(all, strings.Trim(line[start:i], " \"\u00a0")), i+1
		}
	}
	return all
}
