package visits

import (
	"image"

	"headstart/app/internal/console/ui"
	"headstart/experiment"
	"headstart/experiment/report"
)

// recentSeconds of signal make a card's waves when there is no recording to take them from.
const recentSeconds = 10

// NewResults makes the last screen of the visit under way. showCard is given the card for the visitor's own screen.
func NewResults(win *ui.Window, needs Needs, showCard func(image.Image), nextVisitor func()) ui.Page {
	tr, view := win.Tr, newCardView(win, needs.Data.ReportDir())
	view.drawn = showCard
	games := -1
	hint := tr.Sprintf("Show them their card: they can photograph it, or you can save it for them. Then take the cap off.")
	if !needs.Snapshot().Record.Consent.Stored {
		hint = tr.Sprintf("They declined storage, so their waves are only on this screen: let them take a photo. Then take the cap off.")
	}
	forget := func() { askToForget(win, needs, needs.Snapshot().Record, nextVisitor) }
	next := func() {
		if needs.Snapshot().Record.Consent.Stored {
			nextVisitor()
			return
		}
		win.Ask(tr.Sprintf("Do they have their card?"), tr.Sprintf("They declined storage, so it cannot be drawn again with their waves."),
			ui.Answer(tr.Sprintf("Not yet"), nil), ui.Answer(tr.Sprintf("Yes, next visitor"), nextVisitor))
	}
	return ui.Page{
		Title: ui.ResultsScreen.Name(tr), Hint: hint, Body: view.layout(),
		Secondary: []*ui.Button{win.DetailsButton(), win.Button(tr.Sprintf("Forget this visitor…"), forget)},
		Primary:   win.Primary(tr.Sprintf("Next visitor"), next),
		Update: func() {
			view.update()
			// A game that was stopped to get here hands in its score a moment later.
			snap := needs.Snapshot()
			if played := len(snap.Record.Pong) + len(snap.Record.Bucket); played > games {
				games = played
				view.present(snap.Record, visitUnderWay(needs, snap))
			}
		},
	}
}

// visitUnderWay returns a loader that adds to the stored EEG what is only in memory.
func visitUnderWay(needs Needs, snap experiment.Snapshot) func() (report.Visit, error) {
	info, recent := needs.Station.Info(), needs.Station.Recent(recentSeconds)
	return func() (report.Visit, error) {
		visit, err := report.Load(needs.Data, snap.Record)
		if snap.Spectra != nil {
			visit.Spectra = *snap.Spectra
		}
		if !snap.Recording {
			visit.Trace = report.NewTrace(info, snap.Record.LeftOut, recent)
		}
		return visit, err
	}
}
