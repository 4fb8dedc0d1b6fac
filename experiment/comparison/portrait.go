package comparison

import (
	"math"
	"slices"
	"strings"

	"headstart/assets"
	"headstart/drivers/caps"
	"headstart/experiment/figures"
	"headstart/model/validation"
)

// TrialFigures draws the trials themselves. There are none unless the comparison was run for a report.
func (o *Outcome) TrialFigures(language assets.Language) []figures.Figure {
	if o.portrait == nil {
		return nil
	}
	power := o.portrait.Spectra
	power.Classes = o.trialClasses(language)
	spectra := []figures.Figure{figures.Spectra(language, power), figures.Difference(language, power)}
	return slices.Concat(spectra, o.spectrograms(language), o.patterns(language), o.projections(language),
		o.maps(language), o.correlation(language))
}

// trialClasses names the classes of the portrait, which for events are the first against none.
func (o *Outcome) trialClasses(language assets.Language) []string {
	tr := language.Printer()
	if len(o.Events) > 0 {
		return []string{tr.Sprintf("no event"), o.Events[0]}
	}
	return o.Classes
}

func (o *Outcome) spectrograms(language assets.Language) (drawn []figures.Figure) {
	tr, g := language.Printer(), o.portrait.Spectrograms
	if len(g.Change) == 0 {
		return nil
	}
	channels := []int{slices.Index(g.Channels, "C3"), slices.Index(g.Channels, "C4")}
	if slices.Contains(channels, -1) {
		channels = slices.Compact([]int{0, len(g.Channels) - 1})
	}
	limit := 0.0
	for _, class := range g.Change {
		for _, channel := range channels {
			for _, change := range slices.Concat(class[channel]...) {
				limit = max(limit, math.Abs(change))
			}
		}
	}
	for _, channel := range channels {
		for class, name := range o.trialClasses(language) {
			drawn = append(drawn, figures.Heat(language, figures.Grid{
				Title:  tr.Sprintf("Spectrogram at %s: %s", g.Channels[channel], figures.ClassName(language, name)),
				XLabel: tr.Sprintf("time after the cue (s)"), YLabel: "Hz", Unit: "dB",
				X: [2]float64{g.Seconds[0], g.Seconds[len(g.Seconds)-1]}, Y: [2]float64{g.Hz[0], g.Hz[len(g.Hz)-1]},
				Values: g.Change[class][channel], Limit: limit, Guides: []figures.Guide{{Vertical: true}},
			}))
		}
	}
	drawn[0].Caption = tr.Sprintf("Mean power against that frequency's mean over all classes and times.")
	return drawn
}

func (o *Outcome) patterns(language assets.Language) (drawn []figures.Figure) {
	tr := language.Printer()
	first := figures.ClassName(language, o.trialClasses(language)[0])
	for _, p := range o.portrait.Patterns {
		drawn = append(drawn,
			pattern(language, tr.Sprintf("%s: CSP pattern strongest in %s", p.Subject, first), p.Channels, p.Strongest),
			pattern(language, tr.Sprintf("%s: CSP pattern weakest in %s", p.Subject, first), p.Channels, p.Weakest))
	}
	if len(drawn) > 0 {
		drawn[0].Caption = tr.Sprintf("Where the 8–30 Hz sources that best tell the classes apart show on the channels.")
	}
	return drawn
}

// pattern is a head map, or bars for channels whose names give no place.
func pattern(language assets.Language, title string, channels []string, weights []float64) figures.Figure {
	tr := language.Printer()
	if slices.ContainsFunc(channels, onScalp) {
		return figures.Scalp(language, title, "", channels, weights)
	}
	bars := make([]figures.Bar, len(channels))
	for i, weight := range weights {
		bars[i] = figures.Bar{Name: channels[i], Value: math.Abs(weight), Text: tr.Sprintf("%.2f", hundredths(weight))}
	}
	return figures.Bars(language, title, bars)
}

func onScalp(channel string) bool {
	_, known := caps.Locate(channel)
	return known
}

func dots(points []validation.Point, group func(validation.Point) string) []figures.Dot {
	all := make([]figures.Dot, len(points))
	for i, p := range points {
		all[i] = figures.Dot{X: p.X, Y: p.Y, Class: p.Class, Group: group(p)}
	}
	return all
}

func ungrouped(validation.Point) string { return "" }

func (o *Outcome) projections(language assets.Language) []figures.Figure {
	const mostDots = 800
	tr := language.Printer()
	draw := func(title, caption string, points []validation.Point) figures.Figure {
		var shown []validation.Point
		for i, p := range points {
			if i*mostDots/len(points) != (i+1)*mostDots/len(points) {
				shown = append(shown, p)
			}
		}
		figure := figures.Scatter(language, figures.Cloud{
			Title: title, XLabel: tr.Sprintf("discriminant axis (SD)"), YLabel: tr.Sprintf("first principal component (SD)"),
			Classes: o.trialClasses(language), Dots: dots(shown, ungrouped), Guides: []figures.Guide{{Vertical: true}}, Reach: 3,
		})
		figure.Caption = caption
		return figure
	}
	return []figures.Figure{
		draw(tr.Sprintf("LDA projection: training trials"),
			tr.Sprintf("LDA on the log spectra, in the last fold of the first validation. The dashed line is its boundary."), o.portrait.Learned),
		draw(tr.Sprintf("LDA projection: test trials"),
			tr.Sprintf("The same axes. Only the separation that survives here is real."), o.portrait.HeldOut),
	}
}

// maps colours the trials by subject and by session, as far as there are several.
func (o *Outcome) maps(language assets.Language) (drawn []figures.Figure) {
	tr, points := language.Printer(), o.portrait.PCA
	add := func(by string, group func(validation.Point) string) {
		for i, points := range [][]validation.Point{o.portrait.PCA, o.portrait.TSNE} {
			title := tr.Sprintf("%s of the log spectra, by %s", []string{"PCA", "t-SNE"}[i], by)
			cloud := figures.Cloud{Title: title, Classes: o.trialClasses(language), Dots: dots(points, group)}
			drawn = append(drawn, figures.Scatter(language, cloud))
		}
	}
	if slices.ContainsFunc(points, func(p validation.Point) bool { return p.Subject != points[0].Subject }) {
		add(tr.Sprintf("subject"), func(p validation.Point) string { return p.Subject })
	}
	if slices.ContainsFunc(points, func(p validation.Point) bool { return p.Session != points[0].Session }) {
		add(tr.Sprintf("session"), func(p validation.Point) string { return strings.TrimSpace(p.Subject + " " + p.Session) })
	}
	if len(drawn) == 0 {
		add(tr.Sprintf("class"), ungrouped)
	}
	drawn[1].Caption = tr.Sprintf(
		"Each mark is a trial. If trials gather by subject or session rather than by class, a decoder will not carry over easily.")
	return drawn
}

func (o *Outcome) correlation(language assets.Language) []figures.Figure {
	tr, c := language.Printer(), o.portrait.Correlation
	if len(c.Matrix) == 0 {
		return nil
	}
	span := [2]float64{1, float64(c.Features)}
	figure := figures.Heat(language, figures.Grid{
		Title:  tr.Sprintf("%s: feature correlation in %s", c.Decoder, c.Subject),
		XLabel: tr.Sprintf("feature"), YLabel: tr.Sprintf("feature"), Unit: "r", X: span, Y: span, Values: c.Matrix, Limit: 1,
	})
	figure.Caption = tr.Sprintf("Strong colour away from the diagonal means features that repeat each other, so fewer channels might do.")
	return []figures.Figure{figure}
}
