// Package caps knows electrode names, their places on the head, and which amplifier input
// each cap connects them to.
package caps

import (
	"regexp"
	"slices"
	"strings"
)

// Canonical gives an electrode's usual spelling: "EEG C3-REF", "EEG C3-Pz", "RAW_C3", "Ch2 (C3)", "C3.." and "c3"
// are C3, and T3 is T7. Other names, bipolar ones such as "C3-P3" among them, only lose their padding.
func Canonical(name string) string {
	if found, ok := findSite(name); ok {
		return found.name
	}
	return trim(name)
}

func trim(name string) string {
	return strings.TrimRight(strings.TrimSpace(name), ". \x00")
}

// references may follow an electrode's name without making it another signal.
var references = strings.Fields(`ref le re ar av avg car cms gnd a1 a2 a12 a1a2 m1 m2 m1m2 eeg raw uv µv
	fpz afz fz fcz cz cpz pz oz`)

// inputPrefix is what programs put before a site: "EEG ", "RAW_", "Ch2 (" or "2:".
var inputPrefix = regexp.MustCompile(`^(?:(?:eeg|raw|exg|channel|chan|ch|electrode)[ .:_-]*)*(?:\d+[ .:_(-]+)?\(?`)

const separators = "-:_ ()[]"

func findSite(name string) (site, bool) {
	key := strings.ToLower(trim(name))
	if found, ok := sites()[key]; ok {
		return found, true
	}
	key = strings.Trim(key[len(inputPrefix.FindString(key)):], separators)
	cut := strings.IndexAny(key, separators)
	if cut > 0 && slices.Contains(references, strings.Trim(key[cut:], separators)) {
		key = trim(key[:cut])
	}
	found, ok := sites()[key]
	return found, ok
}
