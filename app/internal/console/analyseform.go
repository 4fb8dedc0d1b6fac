package console

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"headstart/experiment/comparison"
	"headstart/model"
	"headstart/model/validation"
)

func (a *analysis) formPage() page {
	c, tr := a.c, a.c.tr
	p := page{
		title: c.screenName(analyseScreen), hint: tr.Sprintf("Find out which decoder suits your recordings, and whether it carries over between visits and people."),
		body: columns([]float32{1, 1.05, 1},
			card(tr.Sprintf("Recordings"), a.recordingsForm()),
			card(tr.Sprintf("Question"), container.NewVScroll(a.questionForm())),
			card(tr.Sprintf("Decoders"), container.NewVScroll(a.decodersForm()))),
		primary: c.primary(tr.Sprintf("Compare"), a.start),
		leave:   func() { c.window.SetOnDropped(func(fyne.Position, []fyne.URI) {}) },
	}
	if a.outcome != nil {
		p.secondary = append(p.secondary, c.button(tr.Sprintf("Last results"), func() {
			a.viewing = true
			a.redraw()
		}))
	}
	return p
}

// labelled lays out pairs of a name and its control.
func labelled(pairs ...fyne.CanvasObject) fyne.CanvasObject {
	return container.New(layout.NewFormLayout(), pairs...)
}

func (a *analysis) recordingsForm() fyne.CanvasObject {
	c, tr, r := a.c, a.c.tr, &a.request
	paths := newTextArea(r.paths)
	paths.Wrapping, paths.PlaceHolder = fyne.TextWrapBreak, tr.Sprintf("Files or folders, one on each line")
	paths.OnChanged = func(text string) { r.paths, r.rate, r.unit = text, "", "" }
	add := func(path string) {
		// The data folder is only the starting point: whoever picks something else wants that.
		kept := slices.DeleteFunc(separated(paths.Text, "\r\n"), func(line string) bool { return line == c.data.Dir() || line == path })
		paths.SetText(strings.Join(append(kept, path), "\n"))
	}
	c.window.SetOnDropped(func(_ fyne.Position, dropped []fyne.URI) {
		for _, uri := range dropped {
			add(uri.Path())
		}
	})
	return container.NewBorder(nil, container.NewVBox(
		container.NewGridWithColumns(2,
			c.button(tr.Sprintf("Add a file…"), func() { c.pickFile(paths.Text[strings.LastIndex(paths.Text, "\n")+1:], add) }),
			c.button(tr.Sprintf("Add a folder…"), func() { c.pickFolder(add) })),
		c.button(tr.Sprintf("Use this booth's visits"), func() { paths.SetText(c.data.Dir()) }),
		labelled(
			widget.NewLabel(tr.Sprintf("Runs")), a.entry(&r.runs, tr.Sprintf("all, or such as 3, 7, 11")),
			widget.NewLabel(tr.Sprintf("Channels")), a.entry(&r.channels, tr.Sprintf("all, or such as C3, Cz, C4")))),
		nil, nil, paths)
}

func (a *analysis) questionForm() fyne.CanvasObject {
	tr, r := a.c.tr, &a.request
	labels, from, to := a.entry(&r.labels, ""), a.entry(&r.from, ""), a.entry(&r.to, "")
	question := a.c.menu([]string{
		tr.Sprintf("Whatever the cues allow"), tr.Sprintf("Rest against movement"), tr.Sprintf("Left against right"),
		tr.Sprintf("Classes of your own"), tr.Sprintf("A detector for each event"),
	}, -1, func(chosen int) {
		r.question = analysisQuestion(chosen)
		from.SetPlaceHolder(tr.Sprintf("%.1f", r.usualWindow().From))
		to.SetPlaceHolder(tr.Sprintf("%.1f", r.usualWindow().To))
		labels.Hide()
		switch r.question {
		case ownClasses:
			labels.SetPlaceHolder("rest=T0, move=T1+T2")
			labels.Show()
		case everyEvent:
			labels.SetPlaceHolder(tr.Sprintf("all, or such as LiftOff, Replace"))
			labels.Show()
		}
	})
	question.SetSelectedIndex(int(r.question))
	boxes := container.New(layout.NewCustomPaddedVBoxLayout(-6), inset(8, 7, heading(tr.Sprintf("Validation"), 17)))
	for _, scheme := range validation.Schemes() {
		boxes.Add(memberTick(a, comparison.SchemeName(a.c.settings.Language, scheme), &r.schemes, scheme, validation.Schemes()))
	}
	boxes.Add(a.tick(tr.Sprintf("Shuffle labels, to see chance"), r.shuffle, func(on bool) { r.shuffle = on }))
	boxes.Add(a.tick(tr.Sprintf("Correct for eye movements (EOG)"), r.regressEOG, func(on bool) { r.regressEOG = on }))
	return container.NewVBox(question, labels, labelled(widget.NewLabel(tr.Sprintf("Window (s)")), container.NewGridWithColumns(2, from, to)), boxes)
}

// memberTick keeps a value in or out of a list, which stays in the order of all.
func memberTick[T comparable](a *analysis, label string, list *[]T, value T, all []T) *tick {
	return a.tick(label, slices.Contains(*list, value), func(on bool) {
		*list = slices.DeleteFunc(slices.Clone(all), func(other T) bool {
			if other == value {
				return !on
			}
			return !slices.Contains(*list, other)
		})
	})
}

func (a *analysis) decodersForm() fyne.CanvasObject {
	tr, r := a.c.tr, &a.request
	others := slices.DeleteFunc(model.Decoders(), func(name string) bool { return name == model.DefaultDecoder })
	all := append([]string{model.DefaultDecoder}, others...)
	halves := container.NewGridWithColumns(2)
	for half := range slices.Chunk(all, (len(all)+1)/2) {
		column := container.New(layout.NewCustomPaddedVBoxLayout(-6))
		for _, name := range half {
			column.Add(memberTick(a, name, &r.decoders, name, all))
		}
		halves.Add(column)
	}
	return container.NewVBox(halves, labelled(
		widget.NewLabel(tr.Sprintf("Other")), a.entry(&r.otherDecoders, tr.Sprintf("such as csp-svm")),
		widget.NewLabel("Gamma"), a.entry(&r.gamma, tr.Sprintf("of LDA and QDA, 0 to 1"))))
}
