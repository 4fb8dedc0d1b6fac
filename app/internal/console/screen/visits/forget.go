package visits

import (
	"log/slog"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/experiment/report"
	"headstart/experiment/store"
)

// askToForget removes a visitor after asking, and then goes on. It ends a visit of theirs that is under way.
func askToForget(win *ui.Window, needs Needs, record store.Record, then func()) {
	tr, name := win.Tr, report.Name(win.Tr, record)
	forget := func() { forgetVisitor(win, needs.Data, record.ID, nil, then) }
	win.Ask(tr.Sprintf("Forget this visitor?"),
		tr.Sprintf("This deletes every visit of %s (%s): brain waves, models, scores, nickname and cards. It cannot be undone.",
			name, record.ID.Subject()),
		ui.Answer(tr.Sprintf("Keep them"), nil),
		ui.Answer(tr.Sprintf("Delete everything of theirs"), func() { needs.Release(record.ID.Visitor, forget) }))
}

// forgetVisitor takes the models that an earlier try named, since that try removed their list.
func forgetVisitor(win *ui.Window, data *store.Store, id store.ID, pooled []string, then func()) {
	tr := win.Tr
	var unknown error
	win.Wait(func() error {
		if pooled == nil {
			pooled, unknown = data.PooledModels(id.Visitor)
		}
		return data.Forget(id.Visitor)
	}, func(err error) {
		then()
		win.Warn(unknown)
		slog.Info("visitor forgotten", "visitor", id.Subject(), "rebuild", pooled, "problem", err)
		text := tr.Sprintf("No pooled model is known to have learned from them.")
		if len(pooled) > 0 {
			text = tr.Sprintf("These models learned from them. Delete them, or make them again with 'headstart pool':\n\n%s",
				strings.Join(pooled, "\n"))
		}
		if err == nil {
			win.Ask(tr.Sprintf("%s is forgotten", id.Subject()), text, ui.Answer(tr.Sprintf("Close"), nil))
			return
		}
		win.Ask(tr.Sprintf("%s is not wholly forgotten yet", id.Subject()), win.Explain(err)+"\n\n"+text,
			ui.Answer(tr.Sprintf("Try again"), func() { forgetVisitor(win, data, id, pooled, then) }), ui.Answer(tr.Sprintf("Close"), nil))
	})
}

// newTrimOffer shows only if an earlier release kept more of visitors who declined than they were promised.
func newTrimOffer(win *ui.Window, data *store.Store) fyne.CanvasObject {
	tr, text := win.Tr, ui.Paragraph("")
	var offer *fyne.Container
	var untrimmed []store.ID
	look := func() {
		ui.Fetch(win, func() ([]store.ID, error) { return data.Untrimmed(), nil }, func(ids []store.ID, _ error) {
			untrimmed, offer.Hidden = ids, len(ids) == 0
			text.SetText(tr.Sprintf("An older Headstart kept more than scores and a nickname of visitors who said no. Such visits: %d.", len(ids)))
			ui.Reflow(win.Root)
		})
	}
	trim := func() {
		win.Wait(func() error { return data.Trim(untrimmed...) }, func(err error) {
			win.Warn(err)
			look()
		})
	}
	ask := win.Button(tr.Sprintf("Trim them…"), func() {
		win.Ask(tr.Sprintf("Keep only what was promised?"),
			tr.Sprintf("Their scores and nicknames stay. Their electrode readings, learning curves and reports go. It cannot be undone."),
			ui.Answer(tr.Sprintf("Not now"), nil), ui.Answer(tr.Sprintf("Trim them"), trim))
	})
	offer = container.NewStack(ui.Outline(assets.Amber), ui.Inset(2, 8, container.NewBorder(nil, nil, nil, container.NewCenter(ask), text)))
	offer.Hide()
	look()
	return offer
}
