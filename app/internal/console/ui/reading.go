package ui

import (
	"cmp"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/drivers/recording"
)

// AskReading lets the operator set Cues and Encoding, and offers the columns of the recording at path.
func (w *Window) AskReading(path string, opts recording.Options, take func(recording.Options)) {
	var columns []string
	w.Wait(func() error {
		const anyRate = 250 // neither it nor the unit changes the columns
		r, err := recording.Open(path, recording.Options{Rate: cmp.Or(opts.Rate, anyRate), Unit: "uV", Encoding: opts.Encoding})
		if err != nil {
			return err
		}
		columns = r.CueColumns()
		return r.Close()
	}, func(error) { // without the list, a name can still be typed
		tr := w.Tr
		cues := widget.NewSelectEntry(columns)
		cues.SetText(opts.Cues)
		cues.SetPlaceHolder(tr.Sprintf("As its name says"))
		encoding := Field(opts.Encoding, tr.Sprintf("such as windows-1251"), nil)
		form := container.NewVBox(
			Captioned(tr.Sprintf("The column or channel that holds the cues"), cues),
			Captioned(tr.Sprintf("Code page, if words look wrong"), encoding))
		w.FillIn(tr.Sprintf("Cues and text"), form, cues, Answer("OK", func() {
			opts.Cues, opts.Encoding = strings.TrimSpace(cues.Text), strings.TrimSpace(encoding.Text)
			take(opts)
		}))
	})
}
