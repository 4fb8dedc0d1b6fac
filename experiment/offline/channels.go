package offline

import (
	"slices"
	"strings"

	"headstart/model"
)

// ChannelUse says which channels of some recordings feed a decoder.
type ChannelUse struct {
	Used    []string `json:"channels_used"`
	LeftOut []string `json:"channels_left_out"`
}

// UseOf counts as used the EEG channels that are wanted, or all of them if none is named.
func UseOf(recs []model.Recording, wanted []string) ChannelUse {
	use := ChannelUse{Used: []string{}, LeftOut: []string{}}
	for _, rec := range recs {
		for _, channel := range rec.Layout().Channels {
			isNamed := func(name string) bool { return strings.EqualFold(name, channel.Name) }
			list := &use.LeftOut
			if channel.Role == model.EEG && (len(wanted) == 0 || slices.ContainsFunc(wanted, isNamed)) {
				list = &use.Used
			}
			if !slices.ContainsFunc(*list, isNamed) {
				*list = append(*list, channel.Name)
			}
		}
	}
	return use
}
