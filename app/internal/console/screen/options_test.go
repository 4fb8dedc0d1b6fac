package screen_test

import (
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/screen/options"
	"headstart/app/internal/console/settings"
	"headstart/app/internal/console/ui"
	"headstart/experiment/protocol"
)

func TestDisplayRemembersTheMonitor(t *testing.T) {
	b, moved := newBench(t), false
	b.show(options.NewDisplay(b.Window, &settings.Settings{}, []string{"laptop", "television"}, b.data, func() { moved = true }))
	visible[*widget.RadioGroup](b)[0].SetSelected("Full screen on monitor 2: television")
	if saved := settings.Load(); !moved || saved.Place != settings.FullScreen || saved.Monitor != 1 {
		t.Errorf("moved: %v; saved: %+v", moved, saved)
	}
}

func TestAnEditedProtocolNeverReplacesABuiltIn(t *testing.T) {
	b, quick := newBench(t), must(protocol.Load("quick"))
	draft, used := "", ""
	b.show(options.NewProtocol(b.Window, quick, &draft, func(_ protocol.Protocol, ref string) { used = ref }))
	text := visible[*ui.TextArea](b)[0]
	text.SetText("[train]\nsets = -1")
	b.press("Save and use")
	if used != "" || b.Notice == "" || draft == "" {
		t.Fatalf("a wrong protocol was used as %q, with the notice %q", used, b.Notice)
	}
	text.SetText(quick.Source + "# ours\n")
	b.press("Save and use")
	if filepath.Base(used) != "quick-edited.toml" || draft != "" {
		t.Errorf("it was used as %q", used)
	}
}
