package console

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"headstart/assets"
	"headstart/drivers/amp"
	"headstart/internal/atomicfile"
)

const settingsVersion = 1

// settings are what the console remembers from one start to the next.
type settings struct {
	Version  int             `json:"version"`
	Language assets.Language `json:"language"`
	Source   *amp.Setup      `json:"source,omitempty"`
	Protocol string          `json:"protocol,omitempty"` // a built-in name or a path
	Stage    stagePlace      `json:"participant_view,omitempty"`
	Monitor  int             `json:"monitor"`
	Mute     bool            `json:"mute"`

	// problem says why the file could not be read. Such a file is left as it is.
	problem error
}

// stagePlace says where the participant's cues and games show.
type stagePlace string

const (
	inConsole  stagePlace = ""
	ownWindow  stagePlace = "window"
	fullScreen stagePlace = "full_screen"
)

func configPath(name string) string {
	dir, err := os.UserConfigDir()
	if err != nil {
		dir = os.TempDir()
	}
	return filepath.Join(dir, "headstart", name)
}

func loadSettings() settings {
	path := configPath("settings.json")
	var s settings
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, &s)
	}
	switch {
	case s.Version > settingsVersion:
		return settings{problem: fmt.Errorf("%s has format version %d, and this program reads up to %d, so no settings are remembered; update Headstart", path, s.Version, settingsVersion)}
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return settings{problem: fmt.Errorf("cannot read %s (%w), so no settings are remembered; mend or remove it", path, err)}
	}
	return s
}

func (s settings) save() error {
	if s.problem != nil {
		return nil
	}
	s.Version = settingsVersion
	if err := os.MkdirAll(configPath(""), 0o755); err != nil {
		return fmt.Errorf("cannot remember the settings: %w", err)
	}
	return atomicfile.WriteJSON(configPath("settings.json"), s)
}

func (c *console) saveSettings() { c.warn(c.settings.save()) }
