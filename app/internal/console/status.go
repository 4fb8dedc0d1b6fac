package console

import (
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/drivers"
	"headstart/drivers/amp"
)

// statusStrip always says what the signal is, and whether it is being stored.
type statusStrip struct {
	c         *console
	root      fyne.CanvasObject
	row       *fyne.Container
	badge     *canvas.Text
	badgeBack *canvas.Rectangle
	source    *widget.Label
	signal    *canvas.Text
	recording *canvas.Text
}

func newStatusStrip(c *console) *statusStrip {
	s := &statusStrip{
		c: c, badge: heading("", 13), badgeBack: rounded(assets.Line, 6), source: widget.NewLabel(""),
		signal: caption(""), recording: heading("", 14),
	}
	s.badge.Color = assets.Night
	s.source.Truncation = fyne.TextTruncateEllipsis
	badge := container.NewCenter(container.NewStack(s.badgeBack, inset(3, 10, s.badge)))
	s.row = container.NewBorder(nil, nil, badge, container.NewHBox(inset(0, 16, s.signal), s.recording), s.source)
	s.root = container.NewStack(canvas.NewRectangle(assets.Panel), container.NewBorder(widget.NewSeparator(), nil, nil, nil, inset(0, 10, s.row)))
	return s
}

// originBadge is the word that keeps a simulation or a replay from passing for a person.
func originBadge(tr *message.Printer, origin drivers.Origin) string {
	switch origin {
	case drivers.Simulated:
		return strings.ToUpper(tr.Sprintf("simulated"))
	case drivers.Replayed:
		return strings.ToUpper(tr.Sprintf("replayed"))
	}
	return ""
}

func (s *statusStrip) update() {
	c, tr := s.c, s.c.tr
	badge, fill, source, signal := tr.Sprintf("NOT CONNECTED"), assets.Muted, "", ""
	if c.station != nil {
		info, status := c.station.Info(), c.station.Link().Status()
		badge, fill, source = originBadge(tr, info.Origin), assets.Amber, info.Name
		switch {
		case status.State != amp.Streaming:
			badge, fill = tr.Sprintf("NO SIGNAL"), assets.Red
		case badge == "":
			badge, fill = tr.Sprintf("LIVE"), assets.Green
		}
		signal = tr.Sprintf("%d inputs  ·  %.0f Hz  ·  %d samples lost", len(info.Channels), info.Rate, status.Lost)
	}
	recording, ink := s.recordingState()
	if badge == s.badge.Text && source == s.source.Text && signal == s.signal.Text && recording == s.recording.Text {
		return
	}
	s.badge.Text, s.badgeBack.FillColor, s.source.Text, s.signal.Text = badge, fill, source, signal
	s.recording.Text, s.recording.Color = recording, ink
	s.row.Refresh()
}

func (s *statusStrip) recordingState() (string, color.Color) {
	tr, snap := s.c.tr, s.c.snap
	visitor := snap.Record.ID.Subject()
	switch {
	case s.c.visit == nil:
		return tr.Sprintf("○ Not recording"), assets.Muted
	case !snap.Record.Consent.Stored:
		return tr.Sprintf("○ %s: EEG is not stored", visitor), assets.Amber
	case !snap.Recording:
		return tr.Sprintf("× %s: cannot record", visitor), assets.Red
	}
	return tr.Sprintf("● Recording %s", visitor), assets.Green
}
