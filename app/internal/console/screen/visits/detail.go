package visits

import (
	"context"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2/container"

	"headstart/app/internal/console/ui"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/report"
	"headstart/experiment/store"
	"headstart/model"
)

// visitDetail is a stored visit, opened from the list.
type visitDetail struct {
	Needs
	win         *ui.Window
	record      store.Record
	showing     context.Context // ends when the page goes
	hint        string
	recalibrate *ui.Button
}

func (v *visitsPage) open(record store.Record) {
	win, tr := v.win, v.win.Tr
	ctx, cancel := context.WithCancel(win.Context)
	d := &visitDetail{Needs: v.Needs, win: win, record: record, showing: ctx}
	d.hint = strings.Join([]string{record.ID.String(), record.Started.Format(listTime), record.Protocol, report.Outcome(tr, record)}, "  ·  ")
	back := func() {
		win.Present(func() ui.Page { return v.listing })
		v.reload()
	}
	d.recalibrate = win.Button(tr.Sprintf("Re-calibrate…"), d.askForDecoder)
	d.recalibrate.SetEnabled(record.Consent.Stored && record.Calibration != nil)
	reopen := win.Button(tr.Sprintf("Go on with this visit…"), d.askToReopen)
	reopen.SetEnabled(v.Station != nil && v.Snapshot().Record.ID == store.ID{})
	forget := win.Button(tr.Sprintf("Forget this visitor…"), func() { askToForget(win, v.Needs, record, back) })
	view := newCardView(win, v.Data.ReportDir())
	win.Present(func() ui.Page {
		return ui.Page{
			Title: report.Name(tr, record), Hint: d.hint, Body: view.layout(win.Button(tr.Sprintf("Export the data…"), d.export), d.recalibrate),
			Secondary: []*ui.Button{win.DetailsButton(), reopen, forget}, Primary: win.Primary(tr.Sprintf("Back to the list"), back), Leave: cancel,
			Update: func() {
				view.update()
				d.recalibrate.Reveal(win.Details)
			},
		}
	})
	view.present(record, func() (report.Visit, error) { return report.Load(v.Data, record) })
}

func (d *visitDetail) export() {
	d.win.Save(func() ([]report.File, error) {
		archive, err := report.Archive(d.Data, d.record.ID)
		return []report.File{archive}, err
	}, d.Data.ReportDir())
}

func (d *visitDetail) askToReopen() {
	tr, name := d.win.Tr, report.Name(d.win.Tr, d.record)
	d.win.Ask(tr.Sprintf("Is this person in the cap?"),
		tr.Sprintf("The visit of %s goes on from the cap check, with their trials, their scores and their answer on storage.", name),
		ui.Answer(tr.Sprintf("Cancel"), nil), ui.Answer(tr.Sprintf("Yes, go on"), d.reopen))
}

func (d *visitDetail) reopen() {
	record := d.record
	record.Ended = time.Time{}
	if d.win.Warn(d.Station.CheckSpace(d.Data, record.Consent.Stored)) {
		return
	}
	visit, err := d.Station.Resume(d.Data, record)
	if d.win.Warn(err) {
		return
	}
	d.Seat(visit, "")
	d.win.Warn(d.Data.Reopen(record.ID))
}

func (d *visitDetail) askForDecoder() {
	tr, decoders := d.win.Tr, model.Decoders()
	if own := d.record.Decoder; !slices.Contains(decoders, own) && model.CheckDecoder(own) == nil { // it has parameters
		decoders = append(decoders, own)
	}
	decoder := ui.Menu(decoders, max(0, slices.Index(decoders, d.record.Decoder)), func(int) {})
	note := ui.Aside(tr.Sprintf("It learns from all the visit's trials, the test's too. " +
		"The new model is saved beside the visit's own, whose results stay as they are."))
	d.win.FillIn(tr.Sprintf("Re-calibrate with which decoder?"), container.NewVBox(decoder, note), decoder,
		ui.Answer(tr.Sprintf("Calibrate"), func() { d.calibrateWith(decoder.Selected) }))
}

func (d *visitDetail) fit(decoder, path string) (*model.Model, error) {
	p, err := protocol.Load(d.Data.ProtocolPath(d.record.ID))
	if err != nil {
		return nil, err
	}
	if decoder != d.record.Decoder { // these settings were chosen for the other one
		p.Calibrate.Start, p.Calibrate.Discriminant = "", ""
		p.Calibrate.Gamma, p.Calibrate.Band = nil, [2]float64{}
	}
	p.Calibrate.Decoder = decoder
	fitted, err := experiment.Recalibrate(d.showing, d.Data, d.record.ID, p)
	if err != nil {
		return nil, err
	}
	return fitted, fitted.Save(path)
}

func (d *visitDetail) calibrateWith(decoder string) {
	tr, path := d.win.Tr, d.Data.RecalibratedPath(d.record.ID, decoder)
	d.recalibrate.SetEnabled(false)
	d.win.SetHint(tr.Sprintf("Calibrating %s…", decoder))
	ui.Fetch(d.win, func() (*model.Model, error) { return d.fit(decoder, path) }, func(fitted *model.Model, err error) {
		if d.showing.Err() != nil {
			return
		}
		d.recalibrate.SetEnabled(true)
		d.win.SetHint(d.hint)
		if d.win.Warn(err) {
			return
		}
		verdict, _, _ := ui.VerdictWords(tr, fitted.Quality().Verdict)
		d.win.Ask(verdict, tr.Sprintf("Now, with %s: %s\n\nDuring the visit, with %s: %s\n\nSaved as %s",
			decoder, ui.AccuracySentence(tr, fitted.Quality()), d.record.Decoder, ui.AccuracySentence(tr, *d.record.Calibration), path),
			ui.Answer(tr.Sprintf("Close"), nil))
	})
}
