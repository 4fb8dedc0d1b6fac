// Package spreadsheet keeps people's words in a CSV or TSV file from being run as formulas.
package spreadsheet

import "strings"

// Text guards a cell with an apostrophe, also against a spreadsheet that splits it at semicolons.
func Text(cell string) string {
	parts := strings.Split(cell, ";")
	for i, part := range parts {
		if needsGuard(part) {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}

// Plain undoes Text.
func Plain(cell string) string {
	parts := strings.Split(cell, ";")
	for i, part := range parts {
		if rest, guarded := strings.CutPrefix(part, "'"); guarded && needsGuard(rest) {
			parts[i] = rest
		}
	}
	return strings.Join(parts, ";")
}

// needsGuard also holds for text that starts with the guard, so that Plain can tell the two apart.
func needsGuard(text string) bool {
	return strings.IndexAny(text, "'\t\r") == 0 || strings.IndexAny(strings.TrimLeft(text, " \t\r\n\""), "=+-@＝＋－＠") == 0
}
