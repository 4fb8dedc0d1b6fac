package console

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/report"
	"headstart/experiment/store"
	"headstart/model"
)

// visitDetail is a stored visit, opened from the list.
type visitDetail struct {
	*console
	record      store.Record
	showing     context.Context // ends when the page goes
	hint        string
	recalibrate *button
}

func (v *visitsPage) open(record store.Record) {
	c, tr := v.console, v.tr
	ctx, cancel := context.WithCancel(c.ctx)
	d := &visitDetail{console: c, record: record, showing: ctx}
	d.hint = strings.Join([]string{record.ID.String(), record.Started.Format(listTime), record.Protocol, report.Outcome(tr, record)}, "  ·  ")
	back := func() {
		cancel()
		c.swapPage(v.listing)
		v.reload()
	}
	d.recalibrate = c.button(tr.Sprintf("Re-calibrate…"), d.askForDecoder)
	d.recalibrate.enable(record.Consent.Stored && record.Calibration != nil)
	reopen := c.button(tr.Sprintf("Go on with this visit…"), d.askToReopen)
	reopen.enable(c.station != nil && c.visit == nil)
	view := newVisitView(c)
	c.swapPage(page{
		title: report.Name(tr, record), hint: d.hint,
		body:      view.layout(c.button(tr.Sprintf("Export the data…"), d.export), d.recalibrate),
		secondary: []fyne.CanvasObject{reopen, c.button(tr.Sprintf("Forget this visitor…"), func() { c.askToForget(record, back) })},
		primary:   c.primary(tr.Sprintf("Back to the list"), back),
		leave: func() {
			cancel()
			v.listing.leave()
		},
	})
	view.present(record, func() (report.Visit, error) { return report.Load(c.data, record) })
}

func (d *visitDetail) export() {
	d.askWhereToSave(func() ([]report.File, error) {
		archive, err := report.Archive(d.data, d.record.ID)
		return []report.File{archive}, err
	})
}

func (d *visitDetail) askToReopen() {
	tr := d.tr
	d.ask(tr.Sprintf("Is this person in the cap?"),
		tr.Sprintf("The visit of %s goes on from the cap check, with their trials, their scores and their answer on storage.", report.Name(tr, d.record)),
		choice{tr.Sprintf("Cancel"), nil}, choice{tr.Sprintf("Yes, go on"), d.reopen})
}

func (d *visitDetail) reopen() {
	record := d.record
	record.Ended = time.Time{}
	if d.warn(d.station.CheckSpace(d.data, record.Consent.Stored)) {
		return
	}
	visit, err := d.station.Resume(d.data, record)
	if d.warn(err) {
		return
	}
	d.visit = visit
	d.show(capScreen)
	d.warn(d.data.Reopen(record.ID))
}

func (d *visitDetail) askForDecoder() {
	tr, decoders := d.tr, model.Decoders()
	decoder := d.menu(decoders, max(0, slices.Index(decoders, d.record.Decoder)), func(int) {})
	d.popUp(tr.Sprintf("Re-calibrate with which decoder?"),
		container.NewVBox(decoder, aside(tr.Sprintf("It learns from all the visit's trials, the test's too. The new model is saved beside the visit's own, whose results stay as they are."))), true,
		choice{tr.Sprintf("Calibrate"), func() { d.calibrateWith(decoder.Selected) }}, choice{tr.Sprintf("Cancel"), nil})
	d.window.Canvas().Focus(decoder)
}

func (d *visitDetail) calibrateWith(decoder string) {
	tr, id := d.tr, d.record.ID
	path := d.data.RecalibratedPath(id, decoder)
	d.recalibrate.enable(false)
	d.frame.setHint(tr.Sprintf("Calibrating %s…", decoder))
	var fitted *model.Model
	d.background(func() error {
		p, err := protocol.Load(d.data.ProtocolPath(id))
		if err != nil {
			return err
		}
		if decoder != d.record.Decoder {
			// These settings were chosen for the other decoder.
			p.Calibrate.Start, p.Calibrate.Discriminant, p.Calibrate.Gamma, p.Calibrate.Band = "", "", nil, [2]float64{}
		}
		p.Calibrate.Decoder = decoder
		if fitted, err = experiment.Recalibrate(d.showing, d.data, id, p); err != nil {
			return err
		}
		return fitted.Save(path)
	}, func(err error) {
		if d.showing.Err() != nil {
			return
		}
		d.recalibrate.enable(true)
		d.frame.setHint(d.hint)
		if d.warn(err) {
			return
		}
		verdict, _, _ := verdictWords(tr, fitted.Quality().Verdict)
		d.ask(verdict, tr.Sprintf("Now, with %s: %s\n\nDuring the visit, with %s: %s\n\nSaved as %s", decoder, accuracySentence(tr, fitted.Quality()),
			d.record.Decoder, accuracySentence(tr, *d.record.Calibration), path), choice{tr.Sprintf("Close"), nil})
	})
}

// askToForget removes a visitor after asking, and then goes on. It ends a visit of theirs that is under way.
func (c *console) askToForget(record store.Record, then func()) {
	tr, visitor := c.tr, record.ID.Visitor
	forget := func() { c.forgetVisitor(record.ID, then) }
	c.ask(tr.Sprintf("Forget this visitor?"),
		tr.Sprintf("This deletes every visit of %s (%s): brain waves, models, scores, nickname and cards. It cannot be undone.", report.Name(tr, record), record.ID.Subject()),
		choice{tr.Sprintf("Keep them"), nil},
		choice{tr.Sprintf("Delete everything of theirs"), func() {
			if c.visit != nil && c.snap.Record.ID.Visitor == visitor {
				c.endVisit(forget)
			} else {
				forget()
			}
		}})
}

func (c *console) forgetVisitor(id store.ID, then func()) {
	tr := c.tr
	if c.visit == nil {
		c.stopGame() // the attract mode may be showing their name
	}
	var pooled []string
	var unknown error
	release := c.block()
	c.background(func() error {
		pooled, unknown = c.data.PooledModels(id.Visitor)
		return c.data.Forget(id.Visitor)
	}, func(err error) {
		release()
		then()
		if c.warn(errors.Join(err, unknown)) && err != nil {
			return
		}
		slog.Info("visitor forgotten", "visitor", id.Subject(), "rebuild", pooled)
		text := tr.Sprintf("No pooled model is known to have learned from them.")
		if len(pooled) > 0 {
			text = tr.Sprintf("These models learned from them. Delete them, or make them again with 'headstart pool':\n\n%s", strings.Join(pooled, "\n"))
		}
		c.ask(tr.Sprintf("%s is forgotten", id.Subject()), text, choice{tr.Sprintf("Close"), nil})
	})
}
