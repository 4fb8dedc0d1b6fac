package table

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"headstart/drivers"
	"headstart/drivers/internal/catalogue"
	"headstart/drivers/internal/eegfile"
	"headstart/internal/textfile"
)

// easyLayout is that of Neuroelectrics' files: the electrodes, perhaps an accelerometer and one more input, the trigger,
// and the milliseconds since 1970. The sites are in an .info file beside it.
func easyLayout(s *shape, path string, open eegfile.Opener) *layout {
	extension, inputs := filepath.Ext(path), len(s.types)-2
	device, found := catalogue.First(func(d catalogue.Device) bool { return d.Extension != "" && strings.EqualFold(d.Extension, extension) })
	if !found || s.names != nil || inputs < 1 {
		return nil
	}
	l := &layout{format: device.Format, device: device.ID, rates: device.Rates, tick: 1e-3, columns: make([]column, inputs)}
	sites, electrodes := readEasyInfo(strings.TrimSuffix(path, extension)+".info", open)
	if electrodes == 0 || electrodes > inputs {
		electrodes = likelyElectrodes(inputs)
	}
	for c := range l.columns {
		switch extra := c - electrodes; {
		case extra < 0 && sites[c+1] != "":
			l.columns[c] = column{role: signal, Channel: drivers.Channel{Name: sites[c+1]}}
		case extra < 0:
			l.columns[c] = column{role: signal, Channel: drivers.Channel{Kind: drivers.EEG}}
		case extra < 3 && inputs-electrodes >= 3:
			l.columns[c] = accelerometer(extra)
		default:
			l.columns[c] = sensor("Aux")
		}
	}
	l.columns = append(l.columns, markerCodes(), column{role: stamp})
	return l
}

// likelyElectrodes goes by the sizes in which the headsets come.
func likelyElectrodes(inputs int) int {
	const mostExtras = 4
	for _, size := range slices.Backward([]int{8, 20, 32}) {
		if inputs >= size && inputs <= size+mostExtras {
			return size
		}
	}
	return inputs
}

var (
	easySite  = regexp.MustCompile(`^\s*Channel (\d+): *(\S+)`)
	easyCount = regexp.MustCompile(`^\s*Number of EEG channels: *(\d+)`)
)

// readEasyInfo gives the sites by input from 1, and nothing if there is no such file.
func readEasyInfo(path string, open eegfile.Opener) (sites map[int]string, electrodes int) {
	source, err := open(path)
	if err != nil {
		return nil, 0
	}
	sites = map[int]string{}
	for lines := textfile.NewScanner(source, min(source.Size(), textfile.MaxSize)); lines.Scan(); {
		if match := easySite.FindSubmatch(lines.Bytes()); match != nil {
			input, _ := strconv.Atoi(string(match[1]))
			sites[input] = string(match[2])
		}
		if match := easyCount.FindSubmatch(lines.Bytes()); match != nil {
			electrodes, _ = strconv.Atoi(string(match[1]))
		}
	}
	return sites, electrodes
}
