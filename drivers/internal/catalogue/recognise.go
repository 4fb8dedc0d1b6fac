package catalogue

import (
	"regexp"
	"slices"
	"strings"

	"headstart/drivers/caps"
)

// Clues are what a source shows of the device behind it.
type Clues struct {
	Stream string   // an LSL stream's name
	Type   string   // and its type
	Names  []string // one for each input or column, perhaps empty
	Rate   float64
	Cap    string // that the user chose
	// Counts reports whether an input, from 0, goes up by 1 with each sample. It may be nil.
	Counts func(input int) bool
}

// Sign is one way to recognise a device. All that it sets must hold.
type Sign struct {
	Stream *regexp.Regexp
	Type   string
	Names  []string // among the source's, in any letter case
	Inputs int
	Rate   float64
	Cap    string
	// Counter is the input, from 1, that counts the samples.
	Counter int
}

// Recognise returns the device that the clues point to, or the unknown device.
func Recognise(clues Clues) Device {
	sites := sitesAmong(clues.Names)
	device, found := First(func(d Device) bool {
		fits := len(clues.Names) >= d.ElectrodeCount() && (sites == nil || d.Convention || d.Sites == nil || d.covers(sites))
		return fits && slices.ContainsFunc(d.Signs, clues.show)
	})
	if found {
		return device
	}
	// Its montage alone names a device, but some other program may have changed the unit or the zero.
	device, _ = First(func(d Device) bool { return d.Distinctive && len(sites) == len(d.Sites) && d.covers(sites) })
	return Device{ID: device.ID, Name: device.Name}
}

func (d Device) covers(sites []string) bool {
	return !slices.ContainsFunc(sites, func(site string) bool { return !slices.Contains(d.Sites, site) })
}

func sitesAmong(names []string) []string {
	var sites []string
	for _, name := range names {
		if _, known := caps.Locate(name); known {
			sites = append(sites, caps.Canonical(name))
		}
	}
	return sites
}

func (c Clues) show(sign Sign) bool {
	return (sign.Stream == nil || sign.Stream.MatchString(c.Stream)) &&
		(sign.Type == "" || strings.EqualFold(sign.Type, c.Type)) &&
		(sign.Inputs == 0 || sign.Inputs == len(c.Names)) &&
		(sign.Rate == 0 || sign.Rate == c.Rate) &&
		(sign.Cap == "" || strings.EqualFold(sign.Cap, c.Cap)) &&
		(sign.Counter == 0 || c.Counts != nil && sign.Counter <= len(c.Names) && c.Counts(sign.Counter-1)) &&
		!slices.ContainsFunc(sign.Names, c.lacks)
}

func (c Clues) lacks(wanted string) bool {
	return !slices.ContainsFunc(c.Names, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), wanted) })
}
