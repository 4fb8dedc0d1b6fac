package protocol

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"reflect"
	"regexp"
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
	p, _, err := LoadEncoded(nameOrPath, "")
	return p, err
}

// LoadEncoded is Load for a file that may be in a code page, such as windows-1251. Without one, it warns if it has to guess.
func LoadEncoded(nameOrPath, encoding string) (p Protocol, warning string, err error) {
	text, warning, err := readText(nameOrPath, encoding)
	if err != nil {
		return Protocol{}, "", err
	}
	p, err = Parse(text)
	if err != nil {
		return Protocol{}, "", fmt.Errorf("protocol %s: %w", nameOrPath, err)
	}
	if p.Name == "" {
		p.Name = strings.TrimSuffix(filepath.Base(nameOrPath), filepath.Ext(nameOrPath))
	}
	return p, warning, nil
}

func readText(nameOrPath, encoding string) (text, warning string, err error) {
	if name := strings.ToLower(nameOrPath); slices.Contains(Builtins(), name) {
		data, err := assets.Protocols.ReadFile("protocols/" + name + ".toml")
		return string(data), "", err
	}
	page, err := textfile.FindCodePage(encoding)
	if err != nil {
		return "", "", err
	}
	text, warning, err = page.Read(nameOrPath)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("there is no protocol %q; give a TOML file or one of %s", nameOrPath, strings.Join(Builtins(), ", "))
	}
	return text, warning, err
}

// Parse reads and checks a protocol. What it leaves out is as in quick, but for the games' rules.
func Parse(text string) (Protocol, error) {
	text = tidy(text)
	// A newer format may fail to decode in any way, so its version is read first.
	var head struct{ Version int }
	if _, err := toml.Decode(text, &head); err == nil && head.Version > version {
		return Protocol{}, fmt.Errorf("it has format version %d, and this program reads up to %d; update Headstart", head.Version, version)
	}
	p := defaults()
	p.Pong = pongDefaults(text)
	p.Bucket = bucketDefaults(bucketRulesOf(text))
	meta, err := toml.Decode(text, &p)
	if err != nil {
		return Protocol{}, plainError(err)
	}
	if err := checkRepeats(meta); err != nil {
		return Protocol{}, err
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

// bucketRulesOf is empty for a text with mistakes, which decoding all of it then names.
func bucketRulesOf(text string) BucketRules {
	var head struct{ Bucket struct{ Rules BucketRules } }
	_, _ = toml.Decode(text, &head)
	lower(&head.Bucket.Rules)
	return head.Bucket.Rules
}

var wrongType = regexp.MustCompile(`^(line \d+) \(last key "(.*)"\): incompatible types: .* destination has type (\w+)`)

// plainError words the commonest mistake without the decoder's terms.
func plainError(err error) error {
	message := strings.TrimPrefix(err.Error(), "toml: ")
	if match := wrongType.FindStringSubmatch(message); match != nil {
		if wanted, known := map[string]string{
			"integer": "a whole number, without quotes", "float": "a number, without quotes", "boolean": "true or false, without quotes",
			"string": "a text in quotes", "slice": "a list in square brackets",
		}[match[3]]; known {
			return fmt.Errorf("%s: %s must be %s", match[1], match[2], wanted)
		}
	}
	return errors.New(message)
}

// checkRepeats finds keys that differ only in case, of which the decoder would take either.
func checkRepeats(meta toml.MetaData) error {
	seen := map[string]bool{}
	for _, key := range meta.Keys() {
		name := strings.ToLower(key.String())
		if seen[name] {
			return fmt.Errorf("%q is set twice, in different letter case; remove one", name)
		}
		seen[name] = true
	}
	return nil
}

func isKey(word string) bool {
	return slices.ContainsFunc(keysOf(reflect.TypeFor[Protocol](), ""), func(key string) bool { return key == word || strings.HasSuffix(key, "."+word) })
}

func (p *Protocol) lowerCase() {
	lower(&p.Game)
	lower(&p.Task)
	lower(&p.Style)
	lower(&p.Pong.Opponent)
	lower(&p.Bucket.Rules)
	lower(&p.Calibrate.Decoder)
	lower(&p.Calibrate.Prior)
	for _, cues := range [][]drivers.Hand{p.Train.Cues, p.Test.Cues} {
		for i := range cues {
			lower(&cues[i])
		}
	}
}

func lower[S ~string](word *S) { *word = S(strings.ToLower(strings.TrimSpace(string(*word)))) }
