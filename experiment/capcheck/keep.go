package capcheck

import (
	"slices"
	"strings"

	"headstart/drivers/caps"
)

// KeepAll is the name by which Keep keeps every red electrode.
const KeepAll = "all"

// Keep returns the ratings with the named electrodes kept, if they are red.
func Keep(ratings []Rating, names []string) []Rating {
	ratings = slices.Clone(ratings)
	for i, r := range ratings {
		named := func(name string) bool {
			return strings.EqualFold(name, KeepAll) || strings.EqualFold(caps.Canonical(name), caps.Canonical(r.Name))
		}
		ratings[i].Kept = r.Status == Bad && slices.ContainsFunc(names, named)
	}
	return ratings
}

// LeftOut names the electrodes that a decoder must do without: the red ones that are not kept.
func LeftOut(ratings []Rating) []string {
	return WithStatus(slices.DeleteFunc(slices.Clone(ratings), func(r Rating) bool { return r.Kept }), Bad)
}
