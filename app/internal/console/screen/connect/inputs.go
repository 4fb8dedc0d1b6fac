package connect

import (
	"cmp"
	"fmt"
	"image/color"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/drivers"
	"headstart/drivers/amp"
	"headstart/drivers/caps"
)

// inputsView shows the source's channels as the draft would name them, and lets the operator mark them.
type inputsView struct {
	p        *screen
	channels []drivers.Channel

	root     *fyne.Container
	menus    *fyne.Container
	shown    menuChoices // that the menus were made for
	verdict  *widget.Label
	summary  *widget.Label
	grid     *widget.GridWrap
	warnings *widget.Label
	clear    *ui.Button
	step     *ui.Button
}

type menuChoices struct{ device, cap, unit string }

func choicesOf(setup amp.Setup) menuChoices { return menuChoices{setup.Device, setup.Cap, setup.Unit} }

func newInputsView(p *screen) *inputsView {
	v := &inputsView{p: p, menus: container.NewGridWithColumns(3), summary: ui.Paragraph(""), warnings: ui.Paragraph("")}
	v.verdict = ui.Paragraph("")
	v.verdict.TextStyle.Bold = true
	v.step = p.win.Button("", v.takeStep)
	v.warnings.Importance, v.warnings.Hidden = widget.WarningImportance, true
	v.grid = widget.NewGridWrap(func() int { return len(v.channels) }, newTile, v.fillTile)
	v.grid.OnSelected = v.cycle
	v.clear = p.win.Button(p.win.Tr.Sprintf("Clear the marks"), func() {
		p.draft.Marks = nil
		v.show()
	})
	v.root = container.NewBorder(container.NewVBox(v.menus, v.verdict, v.summary), v.warnings, nil, nil, ui.Inset(0, 4, v.grid))
	return v
}

func (v *inputsView) show() {
	p, tr := v.p, v.p.win.Tr
	if choices := choicesOf(p.draft); choices != v.shown || v.menus.Objects == nil {
		v.shown = choices
		v.menus.Objects = []fyne.CanvasObject{
			ui.Captioned(tr.Sprintf("Headset"), v.deviceMenu()),
			ui.Captioned(tr.Sprintf("Cap"), v.capMenu()),
			ui.Captioned(tr.Sprintf("Unit of the EEG"), v.unitMenu()),
		}
	}
	v.channels, v.summary.Importance, v.summary.Text = nil, widget.LowImportance, tr.Sprintf("Connect to see the channels and their rate.")
	if p.connected() {
		if info, err := p.Station.Link().Describe(p.draft.Options); err != nil {
			v.summary.Importance, v.summary.Text = widget.DangerImportance, p.win.Explain(err)
		} else {
			v.channels, v.summary.Importance, v.summary.Text = info.Channels, widget.MediumImportance, v.count(info)
		}
	}
	v.showVerdict()
	v.clear.Reveal(len(p.draft.Marks) > 0)
	ui.Reflow(v.root)
}

func (v *inputsView) count(info drivers.Info) string {
	tr, eeg := v.p.win.Tr, 0
	for _, c := range info.Channels {
		if c.Kind == drivers.EEG {
			eeg++
		}
	}
	return tr.Sprintf("%d inputs at %.6g Hz, of which %d are EEG.", len(info.Channels), info.Rate, eeg) + "\n" +
		tr.Sprintf("Click one, or use the arrows and Space, to mark it EMG, EOG or unused.")
}

// showWarnings runs every frame, since some take seconds of signal.
func (v *inputsView) showWarnings() {
	const most = 2
	var lines []string
	if p := v.p; p.connected() && choicesOf(p.draft) == choicesOf(p.Setup) { // else they may be mended
		for _, warning := range p.Station.Link().Warnings() {
			lines = append(lines, p.win.Tr.Sprintf("Note: %s.", ui.Shortened(p.win.Translate(warning), 220)))
		}
	}
	if text := strings.Join(lines[max(0, len(lines)-most):], "\n"); text != v.warnings.Text {
		v.warnings.Text, v.warnings.Hidden = text, text == ""
		ui.Reflow(v.root)
	}
}

func (v *inputsView) capMenu() *widget.Select {
	p, tr := v.p, v.p.win.Tr
	values := append([]string{""}, caps.Builtins()...)
	if !slices.Contains(values, p.draft.Cap) {
		values = append(values, p.draft.Cap)
	}
	labels := []string{tr.Sprintf("Its own names")}
	for _, name := range values[1:] {
		labels = append(labels, ui.Shortened(filepath.Base(name), 40))
	}
	labels = append(labels, tr.Sprintf("A cap file…"), tr.Sprintf("Type the sites…"))
	use := func(name string) {
		if name != p.draft.Cap {
			p.draft.Cap, p.draft.Marks = name, nil // marks go by name
		}
	}
	var m *widget.Select
	m = ui.Menu(labels, slices.Index(values, p.draft.Cap), func(i int) {
		if i < len(values) {
			use(values[i])
			v.shown.cap = p.draft.Cap
			v.show()
			return
		}
		m.SetSelectedIndex(slices.Index(values, p.draft.Cap)) // in case nothing is chosen
		switch {
		case i == len(values):
			p.win.PickFile(p.draft.Cap, func(path string) {
				use(path)
				v.show()
			})
		case p.connected():
			p.askWiring(func() {})
		default:
			p.win.Notice = tr.Sprintf("Connect to see the channels and their rate.")
		}
	})
	return m
}

func (v *inputsView) unitMenu() *widget.Select {
	p := v.p
	values := []string{"", "uV", "mV", "V", "nV"}
	if !slices.Contains(values, p.draft.Unit) {
		values = append(values, p.draft.Unit)
	}
	labels := slices.Concat([]string{p.win.Tr.Sprintf("As stated"), drivers.Microvolt}, values[2:])
	return ui.Menu(labels, slices.Index(values, p.draft.Unit), func(i int) {
		p.draft.Unit, v.shown.unit = values[i], values[i]
		v.show()
	})
}

// cycle gives an input the next kind that it can have. A trigger or a counter never gets to be EEG.
func (v *inputsView) cycle(input widget.GridWrapItemID) {
	v.grid.UnselectAll()
	if input >= len(v.channels) { // Space in an empty grid
		return
	}
	p, channel := v.p, v.channels[input]
	p.win.Canvas().Focus(v.grid)
	if p.Station == nil {
		return
	}
	opts := p.draft.Options
	opts.Marks = nil
	unmarked, err := p.Station.Link().Describe(opts)
	if p.win.Warn(err) {
		return
	}
	own := unmarked.Channels[input].Kind
	kinds := []drivers.Kind{drivers.EEG, drivers.EMG, drivers.EOG, drivers.Unused}
	if !slices.Contains(kinds, own) {
		kinds[0] = own
	}
	// Marks from the command line may go by number, so all are written anew.
	v.channels[input].Kind = kinds[(slices.Index(kinds, channel.Kind)+1)%len(kinds)]
	p.draft.Marks = nil
	for i, c := range v.channels {
		if c.Kind != unmarked.Channels[i].Kind {
			p.draft.Marks = append(p.draft.Marks, amp.Mark{Channel: c.Name, Kind: c.Kind})
		}
	}
	v.show()
}

func newTile() fyne.CanvasObject { return ui.AtLeast(97, 42, container.NewStack()) }

// fillTile shows one input.
func (v *inputsView) fillTile(input widget.GridWrapItemID, tile fyne.CanvasObject) {
	tr, channel := v.p.win.Tr, v.channels[input]
	words := map[drivers.Kind]string{
		drivers.EEG: "EEG", drivers.EMG: "EMG", drivers.EOG: "EOG", drivers.Trigger: "trigger", drivers.Unused: tr.Sprintf("unused"),
	}
	inks := map[drivers.Kind]color.NRGBA{drivers.EEG: assets.Cyan, drivers.EMG: assets.Pink, drivers.EOG: assets.Violet}
	ink := cmp.Or(inks[channel.Kind], assets.Muted)
	kind := ui.Caption(fmt.Sprintf("%d · %s", input+1, cmp.Or(words[channel.Kind], tr.Sprintf("other"))))
	kind.TextSize, kind.Color = 12, ink
	edge := ui.Outline(ui.Translucent(ink, 0xa0))
	edge.FillColor = color.Transparent // the grid's focus shows through
	text := ui.Stacked(0, ui.Heading(ui.Shortened(channel.Name, 9), 14), kind)
	tile.(*fyne.Container).Objects[1] = container.NewStack(edge, ui.Inset(4, 8, text))
	tile.Refresh()
}
