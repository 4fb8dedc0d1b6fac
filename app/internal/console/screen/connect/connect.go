// Package connect is the screen that chooses a source, and names and marks its inputs.
package connect

import (
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/ui"
	"headstart/drivers/amp"
	"headstart/experiment"
)

var sourceKinds = []amp.Kind{amp.FieldTrip, amp.LSL, amp.Cyton, amp.Mobita, amp.Sim, amp.Replay}

// Needs are what the screen works with.
type Needs struct {
	Setup     amp.Setup           // that was last tried
	Last      *amp.Setup          // that last worked, or nil
	Station   *experiment.Station // nil while not connected
	RawFolder string              // for an amplifier's raw bytes
	Connect   func(setup amp.Setup, then ui.Screen)
}

// screen edits a draft of the set-up. The source that is connected runs on until the draft is taken.
type screen struct {
	Needs
	win     *ui.Window
	draft   amp.Setup
	saveRaw bool
	others  map[amp.Kind]amp.Setup // drafts of the other kinds, kept while the screen shows

	kinds  []*ui.Button
	form   *fyne.Container
	inputs *inputsView
	next   *ui.Button
}

// New makes the screen.
func New(win *ui.Window, needs Needs) ui.Page {
	tr := win.Tr
	p := &screen{Needs: needs, win: win, draft: needs.Setup, others: map[amp.Kind]amp.Setup{}, form: container.NewStack()}
	p.saveRaw = p.Setup.RawFile != ""
	if needs.Last != nil {
		p.others[buttonOf(*needs.Last)] = *needs.Last
	}
	if !slices.Contains(sourceKinds, buttonOf(p.draft)) { // a mistake on the command line, which the banner names
		p.draft = usualSetup(amp.Sim)
	}
	p.next, p.inputs = win.Primary("", p.proceed), newInputsView(p)
	picker := container.NewGridWithColumns(2)
	for _, kind := range sourceKinds {
		b := win.Button(p.kindName(kind), func() { p.choose(kind) })
		b.Alignment = widget.ButtonAlignLeading
		p.kinds = append(p.kinds, b)
		picker.Add(b)
	}
	p.showKind()
	return ui.Page{
		Title: ui.ConnectScreen.Name(tr), Hint: tr.Sprintf("Choose where the EEG comes from. The set-up is remembered for next time."),
		Body: ui.Columns([]float32{2, 3},
			ui.Card(tr.Sprintf("Source"), container.NewBorder(ui.Inset(2, 4, picker), nil, nil, nil, p.form)),
			ui.Card(tr.Sprintf("Inputs"), p.inputs.root)),
		Secondary: []*ui.Button{win.Button(tr.Sprintf("More settings…"), p.showMore), p.inputs.clear, p.inputs.step},
		Primary:   p.next, Update: p.refresh,
	}
}

// buttonOf is the one of sourceKinds that a set-up is found under.
func buttonOf(setup amp.Setup) amp.Kind {
	kind, _ := amp.Split(setup.Spec)
	if kind == amp.Splice {
		return amp.Replay
	}
	return kind
}

func usualSetup(kind amp.Kind) amp.Setup {
	switch kind {
	case amp.FieldTrip:
		return amp.Setup{Spec: "fieldtrip:localhost:1972"}
	case amp.Mobita:
		return amp.Setup{Spec: "mobita:10.11.12.13:4242", Options: amp.Options{Cap: "mobita32"}}
	}
	return amp.Setup{Spec: string(kind)}
}

func (p *screen) kindName(kind amp.Kind) string {
	tr := p.win.Tr
	return map[amp.Kind]string{
		amp.FieldTrip: tr.Sprintf("FieldTrip buffer"), amp.LSL: tr.Sprintf("LSL stream"), amp.Cyton: "OpenBCI Cyton",
		amp.Mobita: "TMSi Mobita", amp.Sim: tr.Sprintf("Simulator"), amp.Replay: tr.Sprintf("Replay a recording"),
	}[kind]
}

func (p *screen) kind() amp.Kind {
	kind, _ := amp.Split(p.draft.Spec)
	return kind
}

func (p *screen) address() string {
	_, address := amp.Split(p.draft.Spec)
	return address
}

func (p *screen) setAddress(address string) {
	was, _ := amp.SplitStream(p.address())
	is, _ := amp.SplitStream(address)
	if p.kind() == amp.LSL && was != is && p.Last != nil && p.draft.Spec == p.Last.Spec {
		// Another stream is another headset, which the last one's cap would mislabel.
		p.draft.Options = amp.Options{Markers: p.draft.Markers}
	}
	p.draft.Spec = string(p.kind())
	if address != "" {
		p.draft.Spec += ":" + address
	}
	p.inputs.show()
}

func (p *screen) choose(kind amp.Kind) {
	p.others[buttonOf(p.draft)] = p.draft
	draft, seen := p.others[kind]
	if !seen {
		draft = usualSetup(kind)
	}
	p.draft, p.win.Notice = draft, ""
	p.win.Canvas().Focus(p.showKind())
}

// showKind returns the control that the kind's form starts with.
func (p *screen) showKind() fyne.Focusable {
	for i, b := range p.kinds {
		b.Icon, b.Importance = theme.RadioButtonIcon(), widget.LowImportance
		if sourceKinds[i] == buttonOf(p.draft) {
			b.Icon, b.Importance = theme.ConfirmIcon(), widget.MediumImportance
		}
		b.Refresh()
	}
	form, first := p.newForm()
	p.form.Objects = []fyne.CanvasObject{container.NewVScroll(form)}
	p.form.Refresh()
	p.inputs.show()
	return first
}

// connected is true when the draft names the source that is running, perhaps with other options.
func (p *screen) connected() bool {
	return p.Station != nil && p.draft.Spec == p.Setup.Spec && p.Station.Link().Status().State != amp.Failed
}

func (p *screen) unchanged() bool {
	return reflect.DeepEqual(p.draft, p.Setup) && p.savesRaw() == (p.Setup.RawFile != "")
}

func (p *screen) savesRaw() bool { return p.saveRaw && p.kind() == amp.Mobita }

func (p *screen) streaming() bool {
	return p.connected() && p.Station.Link().Status().State == amp.Streaming
}

func (p *screen) refresh() {
	switch tr := p.win.Tr; {
	case !p.streaming():
		p.next.Relabel(ui.ConnectScreen.Name(tr))
	case p.unchanged():
		p.next.Relabel(tr.Sprintf("Continue"))
	default:
		p.next.Relabel(tr.Sprintf("Apply and continue"))
	}
	p.inputs.showWarnings()
	p.inputs.offerStep()
}

func (p *screen) proceed() {
	if p.streaming() {
		p.confirmHeadset(p.apply)
	} else {
		p.apply()
	}
}

func (p *screen) apply() {
	then := ui.ConnectScreen // to see the channels of a new source
	if p.streaming() {
		then = ui.WelcomeScreen
		if p.unchanged() {
			p.win.Go(ui.HomeScreen)
			return
		}
	}
	setup := p.draft
	setup.RawFile = ""
	if p.savesRaw() {
		setup.RawFile = filepath.Join(p.RawFolder, fmt.Sprintf("mobita-%s.bin", time.Now().Format("20060102-150405.000")))
	}
	p.Connect(setup, then)
}
