package console

import (
	"fmt"
	"image/color"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"headstart/assets"
	"headstart/drivers"
	"headstart/drivers/amp"
	"headstart/drivers/caps"
)

// inputsView shows the source's channels as the draft would name them, and lets the operator mark them.
type inputsView struct {
	p        *connectPage
	channels []drivers.Channel

	root     *fyne.Container
	menus    *fyne.Container
	shown    [2]string // the cap and the unit that the menus were made for
	summary  *widget.Label
	grid     *tileGrid
	warnings *widget.Label
	clear    *button
}

func newInputsView(p *connectPage) *inputsView {
	v := &inputsView{p: p, menus: container.NewGridWithColumns(2), summary: paragraph(""), warnings: paragraph("")}
	v.warnings.Importance, v.warnings.Hidden = widget.WarningImportance, true
	v.grid = &tileGrid{c: p.console}
	v.grid.Length = func() int { return len(v.channels) }
	v.grid.CreateItem, v.grid.UpdateItem, v.grid.OnSelected = newTile, v.fillTile, v.cycle
	v.grid.ExtendBaseWidget(v.grid)
	v.clear = p.button(p.tr.Sprintf("Clear the marks"), func() {
		p.draft.Marks = nil
		v.show()
	})
	v.root = container.NewBorder(container.NewVBox(v.menus, v.summary), v.warnings, nil, nil, inset(0, 4, v.grid))
	return v
}

func (v *inputsView) show() {
	p, tr := v.p, v.p.tr
	if choices := [2]string{p.draft.Cap, p.draft.Unit}; choices != v.shown || v.menus.Objects == nil {
		v.shown = choices
		v.menus.Objects = []fyne.CanvasObject{captioned(tr.Sprintf("Cap"), v.capMenu()), captioned(tr.Sprintf("Unit of the EEG"), v.unitMenu())}
	}
	v.channels, v.summary.Importance, v.summary.Text = nil, widget.LowImportance, tr.Sprintf("Connect to see the channels and their rate.")
	if p.connected() {
		if info, err := p.station.Link().Describe(p.draft.Options); err != nil {
			v.summary.Importance, v.summary.Text = widget.DangerImportance, sentence(err)
		} else {
			v.channels, v.summary.Importance, v.summary.Text = info.Channels, widget.MediumImportance, v.count(info)
		}
	}
	v.clear.reveal(len(p.draft.Marks) > 0)
	v.layOut()
}

func (v *inputsView) layOut() {
	v.root.Refresh()
	v.root.Refresh() // wrapped text knows its height only once it has its width
}

func (v *inputsView) count(info drivers.Info) string {
	tr, eeg := v.p.tr, 0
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
	if p := v.p; p.connected() && p.draft.Cap == p.setup.Cap && p.draft.Unit == p.setup.Unit { // else they may be mended
		for _, warning := range p.station.Link().Warnings() {
			lines = append(lines, p.tr.Sprintf("Note: %s.", shortened(warning, 220)))
		}
	}
	if text := strings.Join(lines[max(0, len(lines)-most):], "\n"); text != v.warnings.Text {
		v.warnings.Text, v.warnings.Hidden = text, text == ""
		v.layOut()
	}
}

func (v *inputsView) capMenu() *menu {
	p, tr := v.p, v.p.tr
	values := append([]string{""}, caps.Builtins()...)
	if !slices.Contains(values, p.draft.Cap) {
		values = append(values, p.draft.Cap)
	}
	labels := []string{tr.Sprintf("The source's own names")}
	for _, name := range values[1:] {
		labels = append(labels, filepath.Base(name))
	}
	use := func(name string) {
		if name != p.draft.Cap {
			p.draft.Cap, p.draft.Marks = name, nil // marks go by name
		}
	}
	var m *menu
	m = p.menu(append(labels, tr.Sprintf("A cap file…")), slices.Index(values, p.draft.Cap), func(i int) {
		if i < len(values) {
			use(values[i])
			v.shown[0] = p.draft.Cap
			v.show()
			return
		}
		m.SetSelectedIndex(slices.Index(values, p.draft.Cap)) // in case no file is picked
		p.pickFile(p.draft.Cap, func(path string) {
			use(path)
			v.show()
		})
	})
	return m
}

func (v *inputsView) unitMenu() *menu {
	p := v.p
	values := []string{"", "uV", "mV", "V", "nV"}
	if !slices.Contains(values, p.draft.Unit) {
		values = append(values, p.draft.Unit)
	}
	labels := slices.Concat([]string{p.tr.Sprintf("As the source says"), drivers.Microvolt}, values[2:])
	return p.menu(labels, slices.Index(values, p.draft.Unit), func(i int) {
		p.draft.Unit, v.shown[1] = values[i], values[i]
		v.show()
	})
}

// cycle gives an input the next kind that it can have. A trigger or a counter never gets to be EEG.
func (v *inputsView) cycle(input widget.GridWrapItemID) {
	v.grid.UnselectAll()
	p, channel := v.p, v.channels[input]
	p.window.Canvas().Focus(v.grid) // a click does not give an extended GridWrap the focus
	if p.station == nil {
		return
	}
	opts := p.draft.Options
	opts.Marks = nil
	unmarked, err := p.station.Link().Describe(opts)
	if p.warn(err) {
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

// tile shows one input.
type tile struct {
	widget.BaseWidget
	edge       *canvas.Rectangle
	name, kind *canvas.Text
}

func newTile() fyne.CanvasObject {
	t := &tile{edge: outline(assets.Line), name: heading("", 14), kind: caption("")}
	t.edge.FillColor, t.kind.TextSize = color.Transparent, 12 // the grid's focus shows through
	t.ExtendBaseWidget(t)
	return t
}

func (t *tile) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(t.edge, inset(4, 8, container.New(layout.NewCustomPaddedVBoxLayout(0), t.name, t.kind))))
}

func (*tile) MinSize() fyne.Size { return fyne.NewSize(97, 42) }

func (v *inputsView) fillTile(input widget.GridWrapItemID, item fyne.CanvasObject) {
	t, channel := item.(*tile), v.channels[input]
	word, ink := v.kindLook(channel.Kind)
	t.name.Text, t.kind.Text = shortened(channel.Name, 9), fmt.Sprintf("%d · %s", input+1, word)
	t.edge.StrokeColor, t.kind.Color = translucent(ink, 0xa0), ink
	t.Refresh()
}

func (v *inputsView) kindLook(kind drivers.Kind) (string, color.NRGBA) {
	switch tr := v.p.tr; kind {
	case drivers.EEG:
		return "EEG", assets.Cyan
	case drivers.EMG:
		return "EMG", assets.Pink
	case drivers.EOG:
		return "EOG", assets.Violet
	case drivers.Trigger:
		return "trigger", assets.Muted
	case drivers.Unused:
		return tr.Sprintf("unused"), assets.Muted
	default:
		return tr.Sprintf("other"), assets.Muted
	}
}
