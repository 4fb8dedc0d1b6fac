package caps

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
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
	Warning    string // about its file, if any
}

// Builtins names the caps that Load knows without a file.
func Builtins() []string { return []string{"mobita32", "porti16", "cyton", "cyton-daisy"} }

// Load returns a built-in cap, or reads a buffer_bci cap file or a list of sites such as "C3,Cz,-,C4", where - is unused.
func Load(nameOrPath string) (Cap, error) { return LoadEncoded(nameOrPath, "") }

// LoadEncoded is Load for a file that may be in a code page, such as windows-1251. Without one, that is guessed.
func LoadEncoded(nameOrPath, encoding string) (Cap, error) {
	if _, err := os.Stat(nameOrPath); err != nil && strings.Contains(nameOrPath, ",") && !strings.ContainsAny(nameOrPath, `/\`) {
		return fromList(nameOrPath)
	}
	c, text, err := capText(nameOrPath, encoding)
	if err != nil {
		return Cap{}, err
	}
	c.Electrodes, err = parse(text)
	if err != nil {
		return Cap{}, fmt.Errorf("cap file %s: %w", nameOrPath, err)
	}
	return c, nil
}

func fromList(list string) (Cap, error) {
	c := Cap{Name: list}
	for i, name := range strings.Split(strings.TrimRight(list, ", "), ",") {
		electrode := Electrode{Name: Canonical(name), Kind: KindOf(name)}
		electrode.Position, electrode.Placed = Locate(name)
		switch {
		case electrode.Name == "" || electrode.Name == "-" || electrode.Kind == drivers.Unused:
			electrode = Electrode{Name: unusedName(i), Kind: drivers.Unused}
		case electrode.Kind == drivers.EEG && !electrode.Placed:
			return Cap{}, fmt.Errorf("input %d of the cap is %q, which is no place on the head; "+
				"write a site such as C3, or EMG, EOG, or - for an unused input", i+1, electrode.Name)
		case c.has(name):
			return Cap{}, fmt.Errorf("the cap has %s twice; give each input its own name", electrode.Name)
		}
		c.Electrodes = append(c.Electrodes, electrode)
	}
	return c, nil
}

// capText returns a cap without its electrodes, and the text that lists them.
func capText(nameOrPath, encoding string) (Cap, string, error) {
	if name := strings.ToLower(nameOrPath); slices.Contains(Builtins(), name) {
		data, err := assets.Caps.ReadFile("caps/" + name + ".txt")
		return Cap{Name: name}, string(data), err
	}
	page, err := textfile.FindCodePage(encoding)
	if err != nil {
		return Cap{}, "", err
	}
	text, warning, err := page.Read(nameOrPath)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("there is no cap %q; give a cap file, a list of sites such as C3,Cz,C4, or one of %s",
			nameOrPath, strings.Join(Builtins(), ", "))
	}
	return Cap{Name: strings.TrimSuffix(filepath.Base(nameOrPath), filepath.Ext(nameOrPath)), Warning: warning}, text, err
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
