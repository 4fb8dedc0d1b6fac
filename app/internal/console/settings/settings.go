// Package settings keeps the booth's choices and its own protocols in the user's configuration folder.
package settings

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/message"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/drivers/amp"
	"headstart/experiment/protocol"
	"headstart/internal/atomicfile"
)

const version = 1

// Settings are what the console remembers from one start to the next.
type Settings struct {
	Version  int             `json:"version"`
	Language assets.Language `json:"language"`
	Source   *amp.Setup      `json:"source,omitempty"`
	Protocol string          `json:"protocol,omitempty"` // a built-in name or a path
	Place    Place           `json:"participant_view,omitempty"`
	Monitor  int             `json:"monitor"`
	Mute     bool            `json:"mute"`

	// Wiring is the cap last given for each device, by its catalogue ID.
	Wiring map[string]string `json:"wiring,omitempty"`

	// Problem says why the file could not be read. Such a file is left as it is.
	Problem error `json:"-"`
}

// Place says where the participant's cues and games show.
type Place string

// The places.
const (
	InConsole  Place = ""
	OwnWindow  Place = "window"
	FullScreen Place = "full_screen"
)

func configPath(name string) string {
	dir, err := os.UserConfigDir()
	if err != nil {
		dir = os.TempDir()
	}
	return filepath.Join(dir, "headstart", name)
}

// Load gives the defaults if there is no file.
func Load() Settings {
	path := configPath("settings.json")
	var s Settings
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, &s)
	}
	switch {
	case s.Version > version:
		err = fmt.Errorf("%s has format version %d, and this program reads up to %d", path, s.Version, version)
		return Settings{Problem: fmt.Errorf("%w, so no settings are remembered; update Headstart", err)}
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return Settings{Problem: fmt.Errorf("cannot read %s (%w), so no settings are remembered; mend or remove it", path, err)}
	}
	return s
}

// Save leaves alone a file that could not be read.
func (s Settings) Save() error {
	if s.Problem != nil {
		return nil
	}
	s.Version = version
	if err := os.MkdirAll(configPath(""), 0o755); err != nil {
		return fmt.Errorf("cannot remember the settings: %w", err)
	}
	return atomicfile.WriteJSON(configPath("settings.json"), s)
}

// ProtocolDir holds the booth's own protocols.
func ProtocolDir() string { return configPath("protocols") }

// Protocol is one that the booth can choose.
type Protocol struct {
	protocol.Protocol
	Ref, Label string // Ref is a built-in name or a path
	Warning    string
	Problem    error // why it could not be read
}

// Protocols lists the built-in ones, then the booth's own.
func Protocols(tr *message.Printer) (known []Protocol) {
	labels := map[string]string{
		"quick":          tr.Sprintf("Train first: up to 3 minutes of training, then Pong"),
		"now":            tr.Sprintf("Play now: Pong after 20 seconds"),
		"classic":        tr.Sprintf("Classic: 12 minutes of training, then Pong"),
		"graz":           tr.Sprintf("Graz: imagined movement, about 15 minutes"),
		"bucket":         tr.Sprintf("Flip-that-Bucket: about 5 minutes"),
		"bucket-classic": tr.Sprintf("Flip-that-Bucket, classic: about 25 minutes"),
	}
	own, _ := fs.Glob(os.DirFS(ProtocolDir()), "*.toml") // there are none until a protocol is saved
	for _, ref := range append(protocol.Builtins(), own...) {
		label, builtin := labels[ref]
		if !builtin {
			label = tr.Sprintf("Your own: %s", ui.Shortened(strings.TrimSuffix(ref, ".toml"), 40))
			ref = filepath.Join(ProtocolDir(), ref)
		}
		p, warning, err := protocol.LoadEncoded(ref, "")
		known = append(known, Protocol{p, ref, label, warning, err})
	}
	return known
}

// Labels are for a menu of protocols.
func Labels(known []Protocol) (labels []string) {
	for _, p := range known {
		labels = append(labels, p.Label)
	}
	return labels
}

// LastProtocol falls back on the default if the one last used is gone.
func (s Settings) LastProtocol() protocol.Protocol {
	p, err := protocol.Load(cmp.Or(s.Protocol, protocol.Builtins()[0]))
	if err != nil {
		slog.Warn("the last protocol is gone", "problem", err)
		p, _ = protocol.Load(protocol.Builtins()[0]) // embedded, and tested
	}
	return p
}
