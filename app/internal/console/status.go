package console

import (
	"errors"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/message"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/drivers/amp"
	"headstart/experiment"
	"headstart/experiment/store"
)

// statusStrip always says what the signal is, and whether it is being stored.
type statusStrip struct {
	tr        *message.Printer
	root      fyne.CanvasObject
	row       *fyne.Container
	badge     *canvas.Text
	badgeBack *canvas.Rectangle
	source    *widget.Label
	signal    *canvas.Text
	recording *canvas.Text
}

func newStatusStrip(tr *message.Printer) *statusStrip {
	s := &statusStrip{
		tr: tr, badge: ui.Heading("", 13), badgeBack: ui.Rounded(assets.Line, 6), source: widget.NewLabel(""),
		signal: ui.Caption(""), recording: ui.Heading("", 14),
	}
	s.badge.Color = assets.Night
	s.source.Truncation = fyne.TextTruncateEllipsis
	badge := container.NewCenter(container.NewStack(s.badgeBack, ui.Inset(3, 10, s.badge)))
	s.row = container.NewBorder(nil, nil, badge, container.NewHBox(ui.Inset(0, 16, s.signal), s.recording), s.source)
	strip := container.NewBorder(widget.NewSeparator(), nil, nil, nil, ui.Inset(0, 10, s.row))
	s.root = container.NewStack(canvas.NewRectangle(assets.Panel), strip)
	return s
}

func (s *statusStrip) update(station *experiment.Station, snap experiment.Snapshot) {
	tr := s.tr
	badge, fill := tr.Sprintf("NOT CONNECTED"), assets.Muted
	var source, signal string
	if station != nil {
		info, status := station.Info(), station.Link().Status()
		badge, fill, source = ui.OriginBadge(tr, info.Origin), assets.Amber, info.Name
		switch {
		case status.State != amp.Streaming:
			badge, fill = tr.Sprintf("NO SIGNAL"), assets.Red
		case badge == "":
			badge, fill = tr.Sprintf("LIVE"), assets.Green
		}
		signal = tr.Sprintf("%d inputs  ·  %.0f Hz  ·  %d samples lost", len(info.Channels), info.Rate, status.Lost)
	}
	recording, ink := recordingState(tr, snap)
	if badge == s.badge.Text && source == s.source.Text && signal == s.signal.Text && recording == s.recording.Text {
		return
	}
	s.badge.Text, s.badgeBack.FillColor, s.source.Text, s.signal.Text = badge, fill, source, signal
	s.recording.Text, s.recording.Color = recording, ink
	s.row.Refresh()
}

func recordingState(tr *message.Printer, snap experiment.Snapshot) (string, color.Color) {
	visitor := snap.Record.ID.Subject()
	switch {
	case snap.Record.ID == store.ID{}:
		return tr.Sprintf("○ Not recording"), assets.Muted
	case !snap.Record.Consent.Stored:
		return tr.Sprintf("○ %s: EEG is not stored", visitor), assets.Amber
	case !snap.Recording:
		return tr.Sprintf("× %s: cannot record", visitor), assets.Red
	}
	return tr.Sprintf("● Recording %s", visitor), assets.Green
}

// outage is the text for a source that has stopped, and empty while it streams.
func outage(win *ui.Window, station *experiment.Station) string {
	if station == nil {
		return ""
	}
	tr, status := win.Tr, station.Link().Status()
	switch {
	case status.State == amp.Streaming:
		return ""
	case status.State == amp.Failed:
		return tr.Sprintf("The signal has stopped: connect again (F1).") + " " + win.Explain(status.Problem)
	case errors.Is(status.Problem, amp.ErrChanged):
		return tr.Sprintf("Paused: restore the amplifier's settings, or connect again (F1).") + " " + win.Explain(status.Problem)
	}
	return tr.Sprintf("Paused until the signal is back.") + " " + win.Explain(status.Problem)
}

func diskProblem(win *ui.Window, snap experiment.Snapshot) string {
	if snap.Problem == nil {
		return ""
	}
	return win.Tr.Sprintf("This visit may not be saved: check the disk.") + " " + win.Explain(snap.Problem)
}
