package console

import (
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/drivers/amp"
	"headstart/drivers/recording"
)

// parseNumber takes a decimal comma too. Nothing is 0.
func parseNumber(text string) (float64, bool) {
	if text = strings.TrimSpace(text); text == "" {
		return 0, true
	}
	number, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return number, err == nil && math.Abs(number) <= math.MaxFloat64
}

// askUnstated asks for the rate or the unit that a replayed file lacks, and tries again.
func (c *console) askUnstated(unstated *recording.UnstatedError, setup amp.Setup, then screen) {
	tr, name := c.tr, shortened(filepath.Base(unstated.Path), 50)
	title, question := tr.Sprintf("Which unit?"), tr.Sprintf("%s does not state the unit of its values. Type uV, mV, V, or the size of one step, such as 0.02235uV.", name)
	if unstated.Quantity == recording.Rate {
		title, question = tr.Sprintf("Which rate?"), tr.Sprintf("%s does not state its sampling rate. Type it in Hz.", name)
	}
	answer := c.field("", "", nil)
	c.fillIn(title, container.NewVBox(paragraph(question), answer), answer, func() {
		if unstated.Quantity == recording.Unit {
			setup.Unit = strings.TrimSpace(answer.Text)
		} else if rate, ok := parseNumber(answer.Text); ok { // else it is asked again
			setup.Rate = rate
		}
		c.connectOrAsk(setup, then)
	})
}

// showMore edits the options that most booths never need.
func (p *connectPage) showMore() {
	tr, opts, saveRaw := p.tr, p.draft.Options, p.saveRaw
	reaches := []amp.Reach{amp.Nobody, amp.ThisComputer, amp.Network}
	markers := p.menu([]string{tr.Sprintf("Off"), tr.Sprintf("To this computer"), tr.Sprintf("To the whole network")},
		slices.Index(reaches, opts.Markers), func(i int) { opts.Markers = reaches[i] })
	offset := p.field(strconv.FormatFloat(opts.Offset.Seconds()*1000, 'g', 6, 64), "0", nil)
	unit := p.field(opts.Unit, tr.Sprintf("such as 0.02235uV"), func(text string) { opts.Unit = strings.TrimSpace(text) })
	seed := p.field(strconv.FormatUint(opts.Seed, 10), "0", nil)
	form := container.NewVBox(container.NewGridWithColumns(2,
		captioned(tr.Sprintf("The amplifier's delay, in ms"), offset), captioned(tr.Sprintf("Unit, or the size of one step"), unit)),
		captioned(tr.Sprintf("Send cues and triggers as LSL markers"), markers))
	switch p.kind() {
	case amp.Cyton:
		gains := []int{0, 12, 8, 6, 4, 2, 1}
		form.Add(captioned(tr.Sprintf("Gain: lower it if electrodes are at their limit"),
			p.menu([]string{"24", "12", "8", "6", "4", "2", "1"}, max(0, slices.Index(gains, opts.Gain)), func(i int) { opts.Gain = gains[i] })))
	case amp.Mobita:
		raw := widget.NewCheck(tr.Sprintf("Save the raw bytes, this time only"), func(on bool) { saveRaw = on })
		raw.Checked = saveRaw
		form.Add(raw)
		form.Add(aside(tr.Sprintf("They hold the EEG of whoever wears the cap, so use your own head. They go to %s", p.rawFolder())))
	case amp.Sim:
		form.Add(captioned(tr.Sprintf("Number of the simulated visitor"), seed))
	}
	p.fillIn(tr.Sprintf("More settings"), form, offset, func() {
		ms, ok := parseNumber(offset.Text)
		number, err := strconv.ParseUint(strings.TrimSpace(seed.Text), 10, 64)
		switch limit := amp.LargestOffset.Milliseconds(); {
		case !ok || math.Abs(ms) > float64(limit):
			p.notice = tr.Sprintf("Nothing was changed: the delay must be a number from -%d to %d.", limit, limit)
		case err != nil:
			p.notice = tr.Sprintf("Nothing was changed: the visitor's number must be a whole number, 0 or more.")
		default:
			opts.Offset, opts.Seed = time.Duration(math.Round(ms*float64(time.Millisecond))), number
			p.draft.Options, p.saveRaw, p.notice = opts, saveRaw, ""
			p.inputs.show()
		}
	})
}

// fillIn shows a form. In its fields and menus, Enter accepts it and Escape cancels.
func (c *console) fillIn(title string, form fyne.CanvasObject, first fyne.Focusable, accept func()) {
	c.popUp(title, form, true, choice{"OK", accept}, choice{c.tr.Sprintf("Cancel"), nil})
	c.window.Canvas().Focus(first)
}
