package console

import (
	"fyne.io/fyne/v2"

	"headstart/experiment/report"
)

// recentSeconds of signal make a card's waves when there is no recording to take them from.
const recentSeconds = 10

func newResultsPage(c *console) page {
	tr, view := c.tr, newVisitView(c)
	games := -1
	hint := tr.Sprintf("Show them their card: they can photograph it, or you can save it for them. Then take the cap off.")
	if !c.snap.Record.Consent.Stored {
		hint = tr.Sprintf("They declined storage, so their waves are only on this screen: let them take a photo. Then take the cap off.")
	}
	return page{
		title: c.screenName(resultsScreen), hint: hint, body: view.layout(),
		secondary: []fyne.CanvasObject{c.button(tr.Sprintf("Forget this visitor…"), func() { c.askToForget(c.snap.Record, c.nextVisitor) })},
		primary:   c.primary(tr.Sprintf("Next visitor"), c.nextVisitor),
		update: func() {
			// A game that was stopped to get here hands in its score a moment later.
			if played := len(c.snap.Record.Pong) + len(c.snap.Record.Bucket); c.visit != nil && played != games {
				games = played
				view.present(c.snap.Record, c.visitUnderWay())
			}
		},
	}
}

// visitUnderWay returns a loader that adds to the stored EEG what is only in memory.
func (c *console) visitUnderWay() func() (report.Visit, error) {
	snap, info, recent := c.snap, c.station.Info(), c.station.Recent(recentSeconds)
	return func() (report.Visit, error) {
		visit, err := report.Load(c.data, snap.Record)
		if snap.Spectra != nil {
			visit.Spectra = *snap.Spectra
		}
		if !snap.Recording {
			visit.Trace = report.NewTrace(info, snap.Record.LeftOut, recent)
		}
		return visit, err
	}
}
