package capcheck

import (
	"fmt"
	"slices"
	"strings"

	"headstart/drivers"
	"headstart/drivers/caps"
)

// KeepAll is the name by which Keep keeps every red electrode.
const KeepAll = "all"

// Keep returns the ratings with the named electrodes kept, if they are red.
func Keep(ratings []Rating, names []string) []Rating {
	ratings = slices.Clone(ratings)
	for i, r := range ratings {
		ratings[i].Kept = r.Status == Bad && slices.ContainsFunc(names, func(name string) bool { return standsFor(name, r.Name) })
	}
	return ratings
}

func standsFor(name, electrode string) bool {
	return strings.EqualFold(name, KeepAll) || strings.EqualFold(caps.Canonical(name), caps.Canonical(electrode))
}

// CheckNames fails if a name for Keep stands for no EEG electrode.
func CheckNames(info drivers.Info, names []string) error {
	var electrodes []string
	for _, channel := range info.Channels {
		if channel.Kind == drivers.EEG {
			electrodes = append(electrodes, channel.Name)
		}
	}
	for _, name := range names {
		if !slices.ContainsFunc(electrodes, func(electrode string) bool { return standsFor(name, electrode) }) {
			return fmt.Errorf("there is no EEG electrode %q to keep; name any of %s, or %s", name, strings.Join(electrodes, ", "), KeepAll)
		}
	}
	return nil
}

// Kept names the red electrodes that a decoder uses all the same.
func Kept(ratings []Rating) []string {
	return WithStatus(slices.DeleteFunc(slices.Clone(ratings), func(r Rating) bool { return !r.Kept }), Bad)
}

// LeftOut names the electrodes that a decoder must do without: the red ones that are not kept.
func LeftOut(ratings []Rating) []string {
	return WithStatus(slices.DeleteFunc(slices.Clone(ratings), func(r Rating) bool { return r.Kept }), Bad)
}
