package settings

import (
	"errors"
	"os"
	"testing"

	"headstart/assets"
	"headstart/internal/release"
)

func TestTheFirstReleasesSettingsOpenWhole(t *testing.T) {
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	t.Setenv("AppData", t.TempDir())
	stored, path := release.Read(t, "settings.json"), configPath("settings.json")
	if err := errors.Join(os.MkdirAll(configPath(""), 0o755), os.WriteFile(path, stored, 0o644)); err != nil {
		t.Fatal(err)
	}
	s := Load()
	if s.Problem != nil || s.Language != assets.Dutch || s.Place != FullScreen || s.Monitor != 1 || !s.Mute {
		t.Fatalf("read as %+v", s)
	}
	if s.Source.Spec != "cyton:COM3" || s.Source.Gain != 12 {
		t.Errorf("the source was read as %+v", s.Source)
	}
	saveErr := s.Save()
	saved, err := os.ReadFile(path)
	if lost := release.LostValues(t, stored, saved); saveErr != nil || err != nil || len(lost) > 0 {
		t.Errorf("saving lost %v (%v, %v)", lost, saveErr, err)
	}
}
