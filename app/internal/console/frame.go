package console

import (
	"cmp"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"headstart/assets"
)

const railWidth = 186

// frame is what stays around every screen.
type frame struct {
	c           *console
	root        fyne.CanvasObject
	rail        []*button // by screen
	title       *canvas.Text
	hint        *widget.Label
	banner      *fyne.Container
	bannerText  *widget.Label
	body, tools *fyne.Container
	middle      *fyne.Container
	status      *statusStrip
}

func newFrame(c *console) *frame {
	f := &frame{
		c: c, title: heading("", 26), hint: paragraph(""), bannerText: paragraph(""),
		body: container.NewStack(), tools: container.NewHBox(), status: newStatusStrip(c),
	}
	f.hint.Importance = widget.LowImportance
	f.banner = container.NewStack(outline(assets.Red),
		container.NewBorder(nil, nil, inset(0, 8, widget.NewIcon(theme.NewErrorThemedResource(theme.WarningIcon()))), nil, f.bannerText))
	f.banner.Hide()
	top := container.New(layout.NewCustomPaddedVBoxLayout(0), inset(0, 6, f.title), f.hint, f.banner)
	f.middle = container.NewBorder(top, inset(4, 0, f.tools), nil, nil, f.body)
	f.root = container.NewBorder(nil, f.status.root, f.newRail(), nil, inset(10, 14, f.middle))
	return f
}

func (f *frame) newRail() fyne.CanvasObject {
	c := f.c
	logo := canvas.NewImageFromImage(assets.Icon(64))
	logo.SetMinSize(fyne.NewSquareSize(32))
	steps := container.NewVBox(inset(6, 2, container.NewHBox(logo, heading("Headstart", 21))))
	tools := container.NewVBox()
	icons := []fyne.Resource{theme.ListIcon(), theme.SearchIcon(), theme.ComputerIcon(), theme.DocumentCreateIcon()}
	for s := connectScreen; s <= protocolScreen; s++ {
		b := c.button(c.screenName(s), c.goTo(s))
		b.Alignment, b.Importance = widget.ButtonAlignLeading, widget.LowImportance
		f.rail = append(f.rail, b)
		if s <= resultsScreen {
			b.Text = fmt.Sprintf("%d   %s", s+1, b.Text)
			steps.Add(b)
		} else {
			b.Icon = icons[s-visitsScreen]
			tools.Add(b)
		}
	}
	other, name := assets.Dutch, "Nederlands"
	if c.settings.Language == assets.Dutch {
		other, name = assets.English, "English"
	}
	tools.Add(c.button(name, func() { c.setLanguage(other) }))
	background := canvas.NewRectangle(assets.Panel)
	background.SetMinSize(fyne.NewSize(railWidth, 0))
	return container.NewStack(background, inset(8, 8, container.NewBorder(steps, tools, nil, nil)))
}

func (f *frame) present(p page) {
	setText(f.title, p.title)
	f.hint.SetText(p.hint)
	f.body.Objects = []fyne.CanvasObject{p.body}
	f.tools.Objects = append(p.secondary, layout.NewSpacer())
	if p.primary != nil {
		f.tools.Add(atLeast(230, 44, p.primary))
	}
	f.middle.Refresh()
}

// setHint changes the line under the title.
func (f *frame) setHint(hint string) {
	if hint != f.hint.Text {
		f.hint.SetText(hint)
		f.middle.Refresh()
	}
}

func (f *frame) update() {
	c := f.c
	for i, b := range f.rail {
		importance := widget.LowImportance
		if screen(i) == c.screen {
			importance = widget.HighImportance
		}
		if b.Importance != importance {
			b.Importance = importance
			b.Refresh()
		}
		b.enable(screen(i) == c.screen || c.reachable(screen(i)))
	}
	c.noticeWarnings()
	if text := cmp.Or(c.outage(), c.diskProblem(), c.notice, sentence(c.snap.Fault)); text != f.bannerText.Text {
		f.banner.Hidden = text == ""
		f.bannerText.SetText(text)
		f.middle.Refresh()
		f.middle.Refresh() // wrapped text knows its height only once it has its width
	}
	f.status.update()
}

// diskProblem leads with the console's own language, since causes come in English.
func (c *console) diskProblem() string {
	if c.snap.Problem == nil {
		return ""
	}
	return c.tr.Sprintf("This visit may not be saved: check the disk.") + " " + sentence(c.snap.Problem)
}
