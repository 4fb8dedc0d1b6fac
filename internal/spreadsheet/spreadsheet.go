// Package spreadsheet keeps people's words in a CSV file from being run as formulas.
package spreadsheet

import "strings"

// Text guards a cell, also against a spreadsheet that splits it at semicolons.
func Text(cell string) string {
	parts := strings.Split(cell, ";")
	for i, part := range parts {
		if start := strings.TrimLeft(part, " \t\r\n\""); start != "" && strings.ContainsRune("=+-@＝＋－＠", []rune(start)[0]) {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}
