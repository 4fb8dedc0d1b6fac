package console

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

	"headstart/drivers/amp"
)

var sourceKinds = []amp.Kind{amp.FieldTrip, amp.LSL, amp.Cyton, amp.Mobita, amp.Sim, amp.Replay}

// connectPage edits a draft of the set-up. The source that is connected runs on until the draft is taken.
type connectPage struct {
	*console
	draft   amp.Setup
	saveRaw bool
	others  map[amp.Kind]amp.Setup // drafts of the other kinds, kept while the screen shows

	kinds  []*button
	form   *fyne.Container
	inputs *inputsView
	next   *button
}

func newConnectPage(c *console) page {
	tr := c.tr
	p := &connectPage{console: c, draft: c.setup, saveRaw: c.setup.RawFile != "", others: map[amp.Kind]amp.Setup{}, form: container.NewStack()}
	if !slices.Contains(sourceKinds, p.kind()) { // a mistake on the command line, which the banner names
		p.draft = usualSetup(amp.Sim)
	}
	p.next, p.inputs = c.primary("", p.proceed), newInputsView(p)
	picker := container.NewGridWithColumns(2)
	for _, kind := range sourceKinds {
		b := c.button(p.kindName(kind), func() { p.choose(kind) })
		b.Alignment = widget.ButtonAlignLeading
		p.kinds = append(p.kinds, b)
		picker.Add(b)
	}
	p.showKind()
	return page{
		title: c.screenName(connectScreen), hint: tr.Sprintf("Choose where the EEG comes from. The set-up is remembered for next time."),
		body: columns([]float32{2, 3},
			card(tr.Sprintf("Source"), container.NewBorder(inset(2, 4, picker), nil, nil, nil, p.form)),
			card(tr.Sprintf("Inputs"), p.inputs.root)),
		secondary: []fyne.CanvasObject{c.button(tr.Sprintf("More settings…"), p.showMore), p.inputs.clear},
		primary:   p.next, update: p.refresh,
	}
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

func (p *connectPage) kindName(kind amp.Kind) string {
	tr := p.tr
	return map[amp.Kind]string{
		amp.FieldTrip: tr.Sprintf("FieldTrip buffer"), amp.LSL: tr.Sprintf("LSL stream"), amp.Cyton: "OpenBCI Cyton",
		amp.Mobita: "TMSi Mobita", amp.Sim: tr.Sprintf("Simulator"), amp.Replay: tr.Sprintf("Replay a recording"),
	}[kind]
}

func (p *connectPage) kind() amp.Kind {
	kind, _ := amp.Split(p.draft.Spec)
	return kind
}

func (p *connectPage) address() string {
	_, address := amp.Split(p.draft.Spec)
	return address
}

func (p *connectPage) setAddress(address string) {
	if p.draft.Spec = string(p.kind()); address != "" {
		p.draft.Spec += ":" + address
	}
	p.inputs.show()
}

func (p *connectPage) choose(kind amp.Kind) {
	p.others[p.kind()] = p.draft
	draft, seen := p.others[kind]
	if last := p.settings.Source; !seen {
		draft = usualSetup(kind)
		if last != nil {
			if lastKind, _ := amp.Split(last.Spec); lastKind == kind {
				draft = *last
			}
		}
	}
	p.draft, p.notice = draft, ""
	p.window.Canvas().Focus(p.showKind())
}

// showKind returns the control that the kind's form starts with.
func (p *connectPage) showKind() fyne.Focusable {
	for i, b := range p.kinds {
		b.Icon, b.Importance = theme.RadioButtonIcon(), widget.LowImportance
		if sourceKinds[i] == p.kind() {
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
func (p *connectPage) connected() bool {
	return p.station != nil && p.draft.Spec == p.setup.Spec && p.station.Link().Status().State != amp.Failed
}

func (p *connectPage) unchanged() bool {
	return reflect.DeepEqual(p.draft, p.setup) && p.savesRaw() == (p.setup.RawFile != "")
}

func (p *connectPage) savesRaw() bool { return p.saveRaw && p.kind() == amp.Mobita }

func (p *connectPage) streaming() bool {
	return p.connected() && p.station.Link().Status().State == amp.Streaming
}

func (p *connectPage) refresh() {
	switch tr := p.tr; {
	case !p.streaming():
		p.next.relabel(p.screenName(connectScreen))
	case p.unchanged():
		p.next.relabel(tr.Sprintf("Continue"))
	default:
		p.next.relabel(tr.Sprintf("Apply and continue"))
	}
	p.inputs.showWarnings()
}

func (p *connectPage) proceed() {
	then := connectScreen // to see the channels of a new source
	if p.streaming() {
		if then = welcomeScreen; p.unchanged() {
			p.show(p.home())
			return
		}
	}
	setup := p.draft
	if setup.RawFile = ""; p.savesRaw() {
		setup.RawFile = filepath.Join(p.rawFolder(), fmt.Sprintf("mobita-%s.bin", time.Now().Format("20060102-150405.000")))
	}
	if p.visit == nil {
		p.connectOrAsk(setup, then)
		return
	}
	tr := p.tr
	p.ask(tr.Sprintf("A visit is under way"), tr.Sprintf("Connecting anew sets it aside. The Welcome screen then offers to resume it."),
		choice{tr.Sprintf("Stay"), nil},
		choice{p.screenName(connectScreen), func() { p.connectOrAsk(setup, then) }})
}

// rawFolder is beside the log, since both are for bug reports and neither belongs to the data set.
func (p *connectPage) rawFolder() string { return filepath.Dir(p.data.LogPath()) }
