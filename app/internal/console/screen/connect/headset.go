package connect

import (
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/ui"
	"headstart/drivers"
	"headstart/drivers/amp"
)

// NeedsAttention reports whether the operator should see this screen before a visitor sits down.
func NeedsAttention(link *amp.Link) bool {
	headset := link.Headset()
	return link.Info().Origin == drivers.Live && (headset.AskWiring || headset.Coverage == amp.OffHands)
}

// headset is what the draft makes of the source, and the zero value while that is unknown.
func (p *screen) headset() amp.Headset {
	if !p.connected() {
		return amp.Headset{}
	}
	headset, _ := p.Station.Link().Recognise(p.draft.Options) // the inputs' summary shows the error
	return headset
}

func (v *inputsView) deviceMenu() *widget.Select {
	p, tr := v.p, v.p.win.Tr
	values, labels := []string{""}, []string{tr.Sprintf("As recognised")}
	for _, headset := range amp.Headsets() {
		values, labels = append(values, headset.ID), append(labels, headset.Name)
	}
	values, labels = append(values, "none"), append(labels, tr.Sprintf("None of these"))
	return ui.Menu(labels, slices.Index(values, strings.ToLower(p.draft.Device)), func(i int) {
		if values[i] != p.draft.Device {
			p.draft.Device, p.draft.Marks = values[i], nil // marks go by name
		}
		v.shown.device = values[i]
		v.show()
	})
}

// showVerdict says what the source is, and whether a visitor can play with it.
func (v *inputsView) showVerdict() {
	tr, headset := v.p.win.Tr, v.p.headset()
	text, importance := "", widget.WarningImportance
	switch {
	case headset.Coverage == "":
	case headset.Coverage == amp.Unplaced:
		text = tr.Sprintf("It does not say where its electrodes are.")
	case headset.AskWiring:
		text = tr.Sprintf("The names below are only its usual wiring.")
	case headset.Coverage == amp.OffHands:
		text, importance = tr.Sprintf("It cannot play: no electrode lies over the hand areas."), widget.DangerImportance
	case headset.Coverage == amp.NearHands:
		text = tr.Sprintf("Its electrodes lie near the hand areas, but not over them: expect weak play.")
	default:
		text, importance = tr.Sprintf("It can play: electrodes lie over the hand areas."), widget.SuccessImportance
	}
	switch {
	case headset.Name != "" && v.p.draft.Device == "":
		text = tr.Sprintf("Recognised: %s.", headset.Name) + " " + text
	case headset.Name != "":
		text = headset.Name + ". " + text
	}
	v.verdict.Text, v.verdict.Importance = text, importance
	v.verdict.Hidden = text == ""
}

// confirmHeadset asks what must be settled before a visitor sits down, and then goes on.
func (p *screen) confirmHeadset(goOn func()) {
	tr := p.win.Tr
	switch headset := p.headset(); {
	case p.Station.Info().Origin != drivers.Live:
		goOn()
	case headset.AskWiring && p.draft.Cap == "":
		var skip []ui.Choice
		if headset.Coverage == amp.Unplaced {
			skip = append(skip, ui.Answer(tr.Sprintf("I don't know"), goOn))
		}
		p.askWiring(func() { p.confirmHeadset(goOn) }, skip...)
	case headset.Coverage == amp.OffHands:
		p.win.Ask(tr.Sprintf("This headset cannot play"),
			tr.Sprintf("The games read movement from the top of the head, and it has no electrode there.")+" "+
				tr.Sprintf("Use a headset with electrodes at or near C3 and C4. With this one a visitor can only watch their signal."),
			ui.Answer(tr.Sprintf("Choose another"), nil), ui.Answer(tr.Sprintf("Go on anyway"), goOn))
	default:
		goOn()
	}
}

// askWiring makes the draft's cap a list of sites that the operator confirms or types.
func (p *screen) askWiring(then func(), others ...ui.Choice) {
	p.askSites(strings.Join(p.sites(), ", "), "", then, others)
}

func (p *screen) askSites(typed, problem string, then func(), others []ui.Choice) {
	tr := p.win.Tr
	sites := ui.Field(typed, "C3, Cz, C4, …", nil)
	form := container.NewVBox(ui.Paragraph(tr.Sprintf("Follow each wire, and list where its electrode really is, from input 1 on.")+" "+
		tr.Sprintf("Write - for an input without one. The answer is remembered.")), sites)
	if problem != "" {
		label := ui.Paragraph(problem)
		label.Importance = widget.DangerImportance
		form.Add(label)
	}
	accept := ui.Answer(tr.Sprintf("That is right"), func() {
		opts := p.draft.Options
		names := strings.FieldsFunc(sites.Text, func(r rune) bool { return r == ',' || r == ';' || r == ' ' })
		if len(names) == 0 {
			p.askSites("", tr.Sprintf("List at least one electrode."), then, others)
			return
		}
		opts.Cap, opts.Marks = strings.Join(names, ","), nil
		if len(names) == 1 {
			opts.Cap += "," // or it would be a file's name
		}
		if _, err := p.Station.Link().Describe(opts); err != nil {
			p.askSites(sites.Text, p.win.Explain(err), then, others)
			return
		}
		p.draft.Options = opts
		p.inputs.show()
		then()
	})
	p.win.FillIn(tr.Sprintf("Where are the electrodes?"), form, sites, append([]ui.Choice{accept}, others...)...)
}

// sites lists the electrode inputs as a cap would, or nothing if they have no places yet.
func (p *screen) sites() []string {
	if p.headset().Coverage == amp.Unplaced {
		return nil
	}
	var sites []string
	for i, channel := range p.inputs.channels {
		switch channel.Kind {
		case drivers.EEG:
			sites = append(sites, channel.Name)
		case drivers.EMG, drivers.EOG:
			sites = append(sites, strings.ToUpper(string(channel.Kind))+strconv.Itoa(i+1))
		case drivers.Unused:
			sites = append(sites, "-")
		}
	}
	return sites
}

// offerStep runs every frame, since a source takes a second to show that it sends converter steps.
func (v *inputsView) offerStep() {
	p, tr := v.p, v.p.win.Tr
	step, unconfirmed := "", false
	if p.connected() && p.draft.Unit == "" {
		step, unconfirmed = p.Station.Link().LikelyStep()
	}
	v.step.Reveal(step != "")
	if unconfirmed {
		v.step.Relabel(tr.Sprintf("Use steps of %s (unconfirmed)", step))
	} else {
		v.step.Relabel(tr.Sprintf("Use steps of %s", step))
	}
}

func (v *inputsView) takeStep() {
	if v.p.connected() {
		v.p.draft.Unit, _ = v.p.Station.Link().LikelyStep()
		v.show()
	}
}
