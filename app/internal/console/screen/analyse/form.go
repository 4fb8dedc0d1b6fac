package analyse

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/ui"
	"headstart/drivers/recording"
	"headstart/experiment/comparison"
	"headstart/model"
	"headstart/model/validation"
)

func (a *Screen) formPage() ui.Page {
	win, tr := a.win, a.win.Tr
	p := ui.Page{
		Title: ui.AnalyseScreen.Name(tr),
		Hint:  tr.Sprintf("Find out which decoder suits your recordings, and whether it carries over between visits and people."),
		Body: ui.Columns([]float32{1, 1.05, 1},
			ui.Card(tr.Sprintf("Recordings"), a.recordingsForm()),
			ui.Card(tr.Sprintf("Question"), container.NewVScroll(a.questionForm())),
			ui.Card(tr.Sprintf("Decoders"), container.NewVScroll(a.decodersForm()))),
		Primary: win.Primary(tr.Sprintf("Compare"), a.start),
		Leave:   func() { win.SetOnDropped(func(fyne.Position, []fyne.URI) {}) },
	}
	if a.outcome != nil {
		p.Secondary = append(p.Secondary, win.Button(tr.Sprintf("Last results"), func() {
			a.viewing = true
			a.redraw()
		}))
	}
	return p
}

// entry edits a part of the request.
func entry(part *string, placeholder string) *widget.Entry {
	return ui.Field(*part, placeholder, func(text string) { *part = text })
}

// labelled lays out pairs of a name and its control.
func labelled(pairs ...fyne.CanvasObject) fyne.CanvasObject {
	return container.New(layout.NewFormLayout(), pairs...)
}

func (a *Screen) recordingsForm() fyne.CanvasObject {
	win, tr, r := a.win, a.win.Tr, &a.request
	paths := ui.NewTextArea(r.paths)
	paths.Wrapping, paths.PlaceHolder = fyne.TextWrapBreak, tr.Sprintf("Files or folders, one on each line")
	paths.OnChanged = func(text string) { r.paths, r.rate, r.unit = text, 0, "" }
	add := func(path string) {
		// The data folder is only the starting point: whoever picks something else wants that.
		kept := slices.DeleteFunc(separated(paths.Text, "\r\n"), func(line string) bool { return line == a.data.Dir() || line == path })
		paths.SetText(strings.Join(append(kept, path), "\n"))
	}
	win.SetOnDropped(func(_ fyne.Position, dropped []fyne.URI) {
		for _, uri := range dropped {
			add(uri.Path())
		}
	})
	return container.NewBorder(nil, container.NewVBox(
		container.NewGridWithColumns(2,
			win.Button(tr.Sprintf("Add a file…"), func() { win.PickFile(paths.Text[strings.LastIndex(paths.Text, "\n")+1:], add) }),
			win.Button(tr.Sprintf("Add a folder…"), func() { win.PickFolder(add) })),
		win.Button(tr.Sprintf("Use this booth's visits"), func() { paths.SetText(a.data.Dir()) }),
		win.Button(tr.Sprintf("Cues and text…"), func() {
			first, _, _ := strings.Cut(strings.TrimSpace(r.paths), "\n")
			win.AskReading(strings.TrimSpace(first), r.reading(), func(opts recording.Options) { r.cues, r.encoding = opts.Cues, opts.Encoding })
		}),
		labelled(
			widget.NewLabel(tr.Sprintf("Runs")), entry(&r.runs, tr.Sprintf("all, or such as 3, 7, 11")),
			widget.NewLabel(tr.Sprintf("Channels")), entry(&r.channels, tr.Sprintf("all, or such as C3, Cz, C4")))),
		nil, nil, paths)
}

func (a *Screen) questionForm() fyne.CanvasObject {
	tr, r := a.win.Tr, &a.request
	labels, from, to := entry(&r.labels, ""), entry(&r.from, ""), entry(&r.to, "")
	menu := ui.Menu([]string{
		tr.Sprintf("Whatever the cues allow"), tr.Sprintf("Rest against movement"), tr.Sprintf("Left against right"),
		tr.Sprintf("Classes of your own"), tr.Sprintf("A detector for each event"),
	}, -1, func(chosen int) {
		r.question = question(chosen)
		from.SetPlaceHolder(tr.Sprintf("%.1f", r.usualWindow().From))
		to.SetPlaceHolder(tr.Sprintf("%.1f", r.usualWindow().To))
		examples := map[question]string{ownClasses: "rest=T0, move=T1+T2", everyEvent: tr.Sprintf("all, or such as LiftOff, Replace")}
		labels.SetPlaceHolder(examples[r.question])
		ui.SetVisible(labels, examples[r.question] != "")
	})
	menu.SetSelectedIndex(int(r.question))
	boxes := ui.Stacked(-6, ui.Inset(8, 7, ui.Heading(tr.Sprintf("Validation"), 17)))
	for _, scheme := range validation.Schemes() {
		boxes.Add(memberTick(comparison.SchemeName(a.win.Language, scheme), &r.schemes, scheme, validation.Schemes()))
	}
	boxes.Add(ui.Tick(tr.Sprintf("Shuffle labels, to see chance"), r.shuffle, func(on bool) { r.shuffle = on }))
	boxes.Add(ui.Tick(tr.Sprintf("Correct for eye movements (EOG)"), r.regressEOG, func(on bool) { r.regressEOG = on }))
	window := labelled(widget.NewLabel(tr.Sprintf("Window (s)")), container.NewGridWithColumns(2, from, to))
	return container.NewVBox(menu, labels, window, boxes)
}

// memberTick keeps a value in or out of a list, which stays in the order of all.
func memberTick[T comparable](label string, list *[]T, value T, all []T) *widget.Check {
	return ui.Tick(label, slices.Contains(*list, value), func(on bool) {
		*list = slices.DeleteFunc(slices.Clone(all), func(other T) bool {
			if other == value {
				return !on
			}
			return !slices.Contains(*list, other)
		})
	})
}

func (a *Screen) decodersForm() fyne.CanvasObject {
	tr, r := a.win.Tr, &a.request
	others := slices.DeleteFunc(model.Decoders(), func(name string) bool { return name == model.DefaultDecoder })
	all := append([]string{model.DefaultDecoder}, others...)
	halves := container.NewGridWithColumns(2)
	for half := range slices.Chunk(all, (len(all)+1)/2) {
		column := ui.Stacked(-6)
		for _, name := range half {
			column.Add(memberTick(name, &r.decoders, name, all))
		}
		halves.Add(column)
	}
	return container.NewVBox(halves, labelled(
		widget.NewLabel(tr.Sprintf("Other")), entry(&r.otherDecoders, tr.Sprintf("such as csp-svm")),
		widget.NewLabel("Gamma"), entry(&r.gamma, tr.Sprintf("of LDA and QDA, 0 to 1"))))
}
