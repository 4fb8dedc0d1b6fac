package console

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/experiment"
)

const railWidth = 186

// newRail lists the steps of a visit, and below them the other screens.
func (c *console) newRail() fyne.CanvasObject {
	logo := canvas.NewImageFromImage(assets.Icon(64))
	logo.SetMinSize(fyne.NewSquareSize(32))
	steps := container.NewVBox(ui.Inset(6, 2, container.NewHBox(logo, ui.Heading("Headstart", 21))))
	tools := container.NewVBox()
	icons := []fyne.Resource{theme.ListIcon(), theme.SearchIcon(), theme.ComputerIcon()}
	c.rail = nil
	for s := range ui.DisplayScreen + 1 {
		b := c.win.Button(s.Name(c.win.Tr), c.win.GoTo(s))
		b.Alignment = widget.ButtonAlignLeading
		c.rail = append(c.rail, b)
		if s <= ui.ResultsScreen {
			b.Text = fmt.Sprintf("%d   %s", s+1, b.Text)
			steps.Add(b)
		} else {
			b.Icon = icons[s-ui.VisitsScreen]
			tools.Add(b)
		}
	}
	other, name := assets.Dutch, "Nederlands"
	if c.settings.Language == assets.Dutch {
		other, name = assets.English, "English"
	}
	tools.Add(c.win.Button(name, func() { c.setLanguage(other) }))
	background := canvas.NewRectangle(assets.Panel)
	background.SetMinSize(fyne.NewSize(railWidth, 0))
	return container.NewStack(background, ui.Inset(8, 8, container.NewBorder(nil, tools, nil, nil, container.NewVScroll(steps))))
}

func (c *console) updateRail(snap experiment.Snapshot) {
	current := c.screen
	if current > ui.DisplayScreen {
		current = ui.ExperimenterScreen
	}
	for s := range ui.DisplayScreen + 1 {
		b, importance := c.rail[s], widget.LowImportance
		if s == current {
			importance = widget.HighImportance
		}
		if b.Importance != importance {
			b.Importance = importance
			b.Refresh()
		}
		b.SetEnabled(c.obstacle(s, snap) == "")
	}
}
