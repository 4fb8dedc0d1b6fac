package options

import (
	"slices"

	"fyne.io/fyne/v2/container"

	"headstart/app/internal/console/settings"
	"headstart/app/internal/console/ui"
	"headstart/experiment/protocol"
)

// NewExperimenter makes the way in to what a volunteer does not need: every protocol, the editor and Analyse.
func NewExperimenter(win *ui.Window, present protocol.Protocol, use func(p protocol.Protocol, ref string)) ui.Page {
	tr, known := win.Tr, settings.Protocols(win.Tr)
	chosen := slices.IndexFunc(known, func(k settings.Protocol) bool { return k.Source == present.Source })
	if chosen < 0 { // it came from the command line
		label := tr.Sprintf("From a file: %s", ui.Shortened(present.Name, 40))
		chosen, known = 0, slices.Insert(known, 0, settings.Protocol{Protocol: present, Label: label})
	}
	does := ui.Aside(summary(tr, present))
	picker := ui.Radio(settings.Labels(known), chosen, func(i int) {
		if !win.Warn(known[i].Problem) {
			does.SetText(summary(tr, known[i].Protocol))
			use(known[i].Protocol, known[i].Ref)
			if warning := known[i].Warning; warning != "" {
				win.Notice = tr.Sprintf("Note: %s.", win.Translate(warning))
			}
		}
	})
	details := ui.Tick(tr.Sprintf("Show intervals, matrices and decoder names"), win.Details, func(on bool) { win.Details = on })
	return ui.Page{
		Title: ui.ExperimenterScreen.Name(tr), Hint: tr.Sprintf("The research protocols and tools. A booth needs none of these."),
		Body: container.NewBorder(nil, ui.Inset(4, 0, ui.Card(tr.Sprintf("Details"), details)), nil, nil,
			ui.Card(tr.Sprintf("Protocol for the next visitors"), container.NewBorder(nil, does, nil, nil, container.NewScroll(picker)))),
		Secondary: []*ui.Button{
			win.Button(tr.Sprintf("Analyse recordings"), win.GoTo(ui.AnalyseScreen)),
			win.Button(tr.Sprintf("Edit the protocol"), win.GoTo(ui.ProtocolScreen)),
		},
		Primary: win.Primary(tr.Sprintf("Back"), win.GoTo(ui.HomeScreen)),
	}
}
