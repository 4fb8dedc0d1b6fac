package protocol

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"headstart/assets"
	"headstart/drivers"
	"headstart/internal/textfile"
)

// Builtins names the protocols that Load knows without a file. The first is the default.
func Builtins() []string {
	return []string{"quick", "now", "classic", "graz", "bucket", "bucket-classic"}
}

// Load returns a built-in protocol, or reads a file.
func Load(nameOrPath string) (Protocol, error) {
	text, err := readText(nameOrPath)
	if err != nil {
		return Protocol{}, err
	}
	p, err := Parse(text)
	if err != nil {
		return Protocol{}, fmt.Errorf("protocol %s: %w", nameOrPath, err)
	}
	if p.Name == "" {
		p.Name = strings.TrimSuffix(filepath.Base(nameOrPath), filepath.Ext(nameOrPath))
	}
	return p, nil
}

func readText(nameOrPath string) (string, error) {
	if name := strings.ToLower(nameOrPath); slices.Contains(Builtins(), name) {
		data, err := assets.Protocols.ReadFile("protocols/" + name + ".toml")
		return string(data), err
	}
	text, err := textfile.Read(nameOrPath)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("there is no protocol %q; give a TOML file or one of %s", nameOrPath, strings.Join(Builtins(), ", "))
	}
	return text, err
}

// Parse reads and checks a protocol. What it leaves out is as in quick.
func Parse(text string) (Protocol, error) {
	// A newer format may fail to decode in any way, so its version is read first.
	var head struct{ Version int }
	if _, err := toml.Decode(text, &head); err == nil && head.Version > version {
		return Protocol{}, fmt.Errorf("it has format version %d, and this program reads up to %d; update Headstart", head.Version, version)
	}
	p := defaults()
	meta, err := toml.Decode(text, &p)
	if err != nil {
		return Protocol{}, errors.New(strings.TrimPrefix(err.Error(), "toml: "))
	}
	if unknown := meta.Undecoded(); len(unknown) > 0 {
		return Protocol{}, unknownKey(text, unknown[0])
	}
	if len(meta.Keys()) == 0 {
		return Protocol{}, errors.New("it holds no settings; start from a built-in protocol")
	}
	p.Source = text
	p.lowerCase()
	p.fillCues()
	return p, p.validate()
}

func (p *Protocol) lowerCase() {
	lower(&p.Game)
	lower(&p.Task)
	lower(&p.Style)
	lower(&p.Calibrate.Decoder)
	lower(&p.Calibrate.Prior)
	for _, cues := range [][]drivers.Hand{p.Train.Cues, p.Test.Cues} {
		for i := range cues {
			lower(&cues[i])
		}
	}
}

func lower[S ~string](word *S) { *word = S(strings.ToLower(strings.TrimSpace(string(*word)))) }
