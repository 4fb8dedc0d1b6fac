package console

import (
	"cmp"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/experiment/protocol"
)

func protocolDir() string { return configPath("protocols") }

// protocolRefs lists what protocol.Load takes: the built-in names, then the booth's own files.
func protocolRefs() []string {
	refs := protocol.Builtins()
	entries, _ := os.ReadDir(protocolDir()) // there is none until a protocol is saved
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".toml" {
			refs = append(refs, filepath.Join(protocolDir(), entry.Name()))
		}
	}
	return refs
}

func (c *console) firstProtocol(chosen *protocol.Protocol) protocol.Protocol {
	if chosen != nil {
		return *chosen
	}
	p, err := protocol.Load(cmp.Or(c.settings.Protocol, protocol.Builtins()[0]))
	if err != nil {
		slog.Warn("the last protocol is gone", "problem", err)
		p, _ = protocol.Load(protocol.Builtins()[0]) // embedded, and tested
	}
	return p
}

func (c *console) protocolLabel(ref string) string {
	tr := c.tr
	switch ref {
	case "quick":
		return tr.Sprintf("Quick: up to 3 minutes of training, then Pong")
	case "now":
		return tr.Sprintf("Play now: Pong after 20 seconds, less accurate")
	case "classic":
		return tr.Sprintf("Classic: 12 minutes of training, then Pong")
	case "graz":
		return tr.Sprintf("Graz: imagined movement, about 15 minutes")
	case "bucket":
		return tr.Sprintf("Flip-that-Bucket: about 6 minutes")
	case "bucket-classic":
		return tr.Sprintf("Flip-that-Bucket, classic: about 25 minutes")
	}
	return tr.Sprintf("Your own: %s", shortened(strings.TrimSuffix(filepath.Base(ref), ".toml"), 40))
}

// useProtocol takes a protocol for the visits to come, and for the one under way.
func (c *console) useProtocol(p protocol.Protocol, ref string) {
	c.protocol, c.settings.Protocol = p, ref
	if c.visit != nil {
		c.visit.SetProtocol(p)
	}
	c.saveSettings()
}

func newProtocolPicker(c *console) fyne.CanvasObject {
	refs, present := protocolRefs(), c.protocol
	picker := widget.NewRadioGroup(nil, nil)
	for _, ref := range refs {
		picker.Options = append(picker.Options, c.protocolLabel(ref))
		if p, err := protocol.Load(ref); err == nil && p.Source == present.Source {
			picker.Selected = c.protocolLabel(ref)
		}
	}
	if picker.Selected == "" { // it came from the command line
		picker.Selected = c.tr.Sprintf("From a file: %s", shortened(present.Name, 40))
		picker.Options, refs = slices.Insert(picker.Options, 0, picker.Selected), slices.Insert(refs, 0, "")
	}
	picker.Required = true
	picker.OnChanged = func(label string) {
		ref := refs[slices.Index(picker.Options, label)]
		if ref == "" {
			c.protocol = present
		} else if p, err := protocol.Load(ref); !c.warn(err) {
			c.useProtocol(p, ref)
		}
	}
	return container.NewVScroll(picker)
}
