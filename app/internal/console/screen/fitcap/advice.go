package fitcap

import (
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/ui"
	"headstart/drivers/amp"
	"headstart/experiment/capcheck"
)

// adviceRow is one electrode to mend. Rows are reused, so that the keyboard's focus stays put.
type adviceRow struct {
	root  *fyne.Container
	input int
	name  *ui.Button
	text  *widget.Label
	keep  *widget.Check
}

func (p *screen) listAdvice() {
	listed := capcheck.ToMend(p.ratings)
	// The electrode that was clicked stays listed, so that the operator sees it come good.
	at := slices.IndexFunc(p.ratings, func(r capcheck.Rating) bool { return r.Input == p.selected })
	if at >= 0 && p.ratings[at].Status == capcheck.Good {
		listed = append(listed, p.ratings[at])
	}
	for len(p.rows) < len(listed) {
		row := &adviceRow{text: ui.Paragraph("")}
		row.name, row.text.SizeName = p.win.Button("", func() { p.pick(row.input) }), theme.SizeNameCaptionText
		row.keep = ui.Tick(p.win.Tr.Sprintf("Use"), false, func(on bool) { p.keep(row.input, on) })
		row.root = container.NewBorder(nil, nil, container.NewCenter(ui.AtLeast(104, 0, row.name)), row.keep, row.text)
		p.rows = append(p.rows, row)
		p.advice.Add(row.root)
	}
	ui.SetLabel(p.general, p.generalAdvice())
	ui.SetVisible(p.general, p.general.Text != "")
	for i, row := range p.rows {
		ui.SetVisible(row.root, i < len(listed))
		if i < len(listed) {
			p.describe(row, listed[i])
		}
	}
	p.advice.Layout.Layout(p.advice.Objects, p.advice.Size())
}

func (p *screen) generalAdvice() string {
	var lines []string
	for _, warning := range p.Station.Link().Warnings() {
		lines = append(lines, p.win.Translate(warning))
	}
	if cause := capcheck.CommonCause(p.ratings, p.win.Tr); cause != "" {
		lines = append([]string{cause}, lines...)
	}
	if p.Station.Link().Headset().Coverage == amp.OffHands {
		lines = append([]string{p.win.Tr.Sprintf("It cannot play: no electrode lies over the hand areas.")}, lines...)
	} else if len(capcheck.WithStatus(p.ratings, capcheck.Bad)) == 0 && len(p.ratings) > 0 {
		lines = append([]string{p.win.Tr.Sprintf("No red electrodes: you can go on.")}, lines...)
	}
	return strings.Join(lines, "\n")
}

func (p *screen) describe(row *adviceRow, r capcheck.Rating) {
	reason := r.Reason(p.win.Tr)
	if r.Motor && r.Status != capcheck.Good {
		reason = p.win.Tr.Sprintf("%s (a motor electrode)", reason)
	}
	if p.impedance != nil && !math.IsNaN(p.impedance[r.Input-1]) {
		reason = p.win.Tr.Sprintf("%s; %.0f kΩ", reason, p.impedance[r.Input-1])
	}
	ui.SetLabel(row.text, strings.TrimSpace(reason+"\n"+r.Remedy(p.win.Tr)))
	mark, importance := "○", widget.MediumImportance
	switch r.Status {
	case capcheck.Bad:
		mark, importance = "■", widget.DangerImportance
	case capcheck.Fair:
		mark, importance = "●", widget.WarningImportance
	}
	row.input, row.name.Importance = r.Input, importance
	ui.SetVisible(row.keep, r.Status == capcheck.Bad && !p.showsMirror())
	if row.keep.Checked != r.Kept {
		row.keep.Checked = r.Kept
		row.keep.Refresh()
	}
	row.name.Relabel(p.win.Tr.Sprintf("%s %s (%d)", mark, ui.Shortened(r.Name, 8), r.Input))
}
