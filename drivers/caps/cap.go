package caps

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"headstart/assets"
	"headstart/drivers"
	"headstart/internal/textfile"
)

// Electrode is what one amplifier input is connected to.
type Electrode struct {
	Name     string
	Kind     drivers.Kind
	Position Position
	Placed   bool // whether Position is known
}

// Cap lists electrodes in the order of the amplifier's inputs.
type Cap struct {
	Name       string
	Electrodes []Electrode
}

// Builtins names the caps that Load knows without a file.
func Builtins() []string { return []string{"mobita32", "porti16", "cyton", "cyton-daisy"} }

// Load returns a built-in cap, or reads a buffer_bci cap file.
func Load(nameOrPath string) (Cap, error) {
	name, text, err := capText(nameOrPath)
	if err != nil {
		return Cap{}, err
	}
	electrodes, err := parse(text)
	if err != nil {
		return Cap{}, fmt.Errorf("cap file %s: %w", nameOrPath, err)
	}
	return Cap{Name: name, Electrodes: electrodes}, nil
}

func capText(nameOrPath string) (name, text string, err error) {
	if name := strings.ToLower(nameOrPath); slices.Contains(Builtins(), name) {
		data, err := assets.Caps.ReadFile("caps/" + name + ".txt")
		return name, string(data), err
	}
	text, err = textfile.Read(nameOrPath)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("there is no cap %q; give a cap file or one of %s", nameOrPath, strings.Join(Builtins(), ", "))
	}
	return strings.TrimSuffix(filepath.Base(nameOrPath), filepath.Ext(nameOrPath)), text, err
}

// Apply names a source's inputs in order. Electrode inputs beyond the cap's last become unused;
// triggers, counters and the like stay as they are.
func (c Cap) Apply(info drivers.Info) (drivers.Info, error) {
	needed := len(c.Electrodes)
	for needed > 0 && c.Electrodes[needed-1].Kind == drivers.Unused {
		needed--
	}
	if needed > len(info.Channels) {
		return info, fmt.Errorf("cap %s needs %d inputs, but %s has %d; choose another cap",
			c.Name, needed, info.Name, len(info.Channels))
	}
	info.Channels = slices.Clone(info.Channels)
	for i := range info.Channels {
		channel := &info.Channels[i]
		switch {
		case i < needed:
			channel.Name, channel.Kind = c.Electrodes[i].Name, c.Electrodes[i].Kind
		case channel.Kind == drivers.EEG || c.has(channel.Name):
			channel.Name, channel.Kind = unusedName(i), drivers.Unused
		}
	}
	return info, nil
}

func (c Cap) has(name string) bool {
	return slices.ContainsFunc(c.Electrodes, func(e Electrode) bool { return strings.EqualFold(e.Name, Canonical(name)) })
}

// unusedName keeps an input that nothing is plugged into from passing for an electrode.
func unusedName(input int) string { return fmt.Sprintf("Unused%d", input+1) }
