package offline

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// badChannels lists the electrodes that the BIDS table beside a recording marks as bad.
func badChannels(path string) ([]string, error) {
	stem, bids := strings.CutSuffix(strings.TrimSuffix(path, filepath.Ext(path)), "_eeg")
	if !bids {
		return nil, nil
	}
	table, err := os.ReadFile(stem + "_channels.tsv")
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("cannot tell which electrodes were bad: %w", err)
	}
	var bad []string
	status := -1
	for line := range strings.Lines(string(table)) {
		cells := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		if status < 0 {
			status = slices.Index(cells, "status")
		} else if status < len(cells) && cells[status] == "bad" {
			bad = append(bad, cells[0]) // BIDS puts the name first
		}
	}
	return bad, nil
}
