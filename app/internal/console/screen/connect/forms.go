package connect

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/ui"
	"headstart/drivers/amp"
	"headstart/drivers/recording"
)

// newForm asks where the chosen kind of source is, and says what to check. It also returns its first control.
func (p *screen) newForm() (fyne.CanvasObject, fyne.Focusable) {
	tr := p.win.Tr
	switch p.kind() {
	case amp.FieldTrip:
		return p.addressForm("localhost:1972",
			tr.Sprintf("Start the buffer server first, and then the amplifier's own program, such as tmsi2ft for a TMSi Porti. "+
				"On another computer, its firewall must allow the port."))
	case amp.Mobita:
		return p.addressForm("10.11.12.13:4242",
			tr.Sprintf("Experimental: never tried on a real Mobita. Switch it on and join its Wi-Fi network. "+
				"If that fails, go through a FieldTrip buffer, and send us the raw bytes (More settings)."))
	case amp.LSL:
		return p.streamForm()
	case amp.Cyton:
		return p.portForm()
	case amp.Replay, amp.Splice:
		return p.replayForm()
	}
	profiles := []string{"", "strong", "weak", "none"}
	labels := []string{tr.Sprintf("Typical"), tr.Sprintf("Easy to read"), tr.Sprintf("Hard to read"), tr.Sprintf("No movement signal at all")}
	visitor := ui.Menu(labels, slices.Index(profiles, p.address()), func(i int) { p.setAddress(profiles[i]) })
	return container.NewVBox(ui.Captioned(tr.Sprintf("Simulated visitor"), visitor),
		ui.Aside(tr.Sprintf("For trying everything without an amplifier. Its scores say nothing about real brains."))), visitor
}

func (p *screen) addressField(placeholder string) *widget.Entry {
	return ui.Field(p.address(), placeholder, func(text string) { p.setAddress(strings.TrimSpace(text)) })
}

func (p *screen) addressForm(placeholder, advice string) (fyne.CanvasObject, fyne.Focusable) {
	address := p.addressField(placeholder)
	return container.NewVBox(ui.Captioned(p.win.Tr.Sprintf("Computer and port"), address), ui.Aside(advice)), address
}

func (p *screen) streamForm() (fyne.CanvasObject, fyne.Focusable) {
	tr := p.win.Tr
	var name, host *widget.Entry
	edited := func(string) { p.setAddress(amp.StreamAddress(name.Text, strings.TrimSpace(host.Text))) }
	nameText, hostText := amp.SplitStream(p.address())
	name, host = ui.Field(nameText, "", edited), ui.Field(hostText, tr.Sprintf("any"), edited)
	scan := p.newScanner(func() string { return strings.TrimSpace(host.Text) }, func(address string) {
		nameText, hostText := amp.SplitStream(address)
		name.SetText(nameText)
		host.SetText(hostText)
	})
	scan.nothing = tr.Sprintf("No stream answered. Start the amplifier's LSL program. " +
		"If it runs on another computer, type that one's name or address, and check both firewalls.")
	scan.results.Add(ui.Aside(tr.Sprintf("Start the amplifier's LSL program, and press Scan. With a computer filled in, nothing is sent to any other.")))
	fields := container.NewGridWithColumns(2, ui.Captioned(tr.Sprintf("Stream"), name), ui.Captioned(tr.Sprintf("Computer"), host))
	return container.NewVBox(fields, ui.Inset(0, 4, scan.start), scan.results), scan.start
}

func (p *screen) portForm() (fyne.CanvasObject, fyne.Focusable) {
	tr := p.win.Tr
	port := p.addressField("COM3, /dev/ttyUSB0")
	scan := p.newScanner(func() string { return "" }, port.SetText)
	scan.nothing = tr.Sprintf("No USB serial port was found. Plug the dongle in, or try another socket.")
	advice := ui.Aside(tr.Sprintf("Set the dongle's switch to GPIO 6 and the board's to PC. Close the OpenBCI GUI. A Daisy is found by itself."))
	return container.NewVBox(ui.Captioned(tr.Sprintf("Serial port"), port), ui.Inset(0, 4, scan.start), scan.results, advice), scan.start
}

func (p *screen) replayForm() (fyne.CanvasObject, fyne.Focusable) {
	tr := p.win.Tr
	files := ui.Field(p.address(), "first.edf,second.edf", func(list string) {
		p.draft.Rate = 0 // it was asked for the files before
		p.setAddress(strings.TrimSpace(list))
	})
	pick := func(before func() string) func() {
		return func() {
			p.win.PickFile(files.Text, func(path string) {
				p.draft.Unit = ""
				if before() == "" {
					p.draft.Cues = ""
				}
				files.SetText(before() + path)
				p.win.Canvas().Focus(files)
			})
		}
	}
	choose := p.win.Button(tr.Sprintf("Choose a file…"), pick(func() string { return "" }))
	add := p.win.Button(tr.Sprintf("Add another…"), pick(func() string { return strings.TrimPrefix(files.Text+",", ",") }))
	obeys := ui.Tick(tr.Sprintf("Make this person obey our cues"), p.kind() == amp.Splice, p.setSpliced)
	advice := tr.Sprintf("Any format that Headstart reads. The recordings' own events give the cues.") + " " +
		tr.Sprintf("The last one is kept for the test; of a single one, the last third is.")
	if p.kind() == amp.Splice {
		advice = tr.Sprintf("One person's real rest, with their real movements joined on whenever the visitor is to move.")
	}
	buttons := container.NewGridWithColumns(2, choose, add, p.win.Button(tr.Sprintf("Cues and text…"), p.askReading))
	return container.NewVBox(ui.Captioned(tr.Sprintf("Recordings, in order"), files), ui.Inset(0, 4, buttons), obeys, ui.Aside(advice)), files
}

func (p *screen) setSpliced(spliced bool) {
	kind := amp.Replay
	if spliced {
		kind = amp.Splice
	}
	p.draft.Spec = strings.TrimSuffix(string(kind)+":"+p.address(), ":")
	p.showKind()
}

func (p *screen) askReading() {
	first, _, _ := strings.Cut(p.address(), ",")
	p.win.AskReading(first, recording.Options{Rate: p.draft.Rate, Cues: p.draft.Cues, Encoding: p.draft.Encoding}, func(opts recording.Options) {
		p.draft.Cues, p.draft.Encoding = opts.Cues, opts.Encoding
	})
}

// scanner looks for streams or ports in the background, and only on request.
type scanner struct {
	p       *screen
	start   *ui.Button
	results *fyne.Container
	nothing string // what to try when nothing is found
	take    func(address string)
}

func (p *screen) newScanner(host func() string, take func(address string)) *scanner {
	s := &scanner{p: p, results: container.NewVBox(), take: take}
	tr, kind, scanning := p.win.Tr, p.kind(), false
	s.start = p.win.Button(tr.Sprintf("Scan"), func() {
		if scanning {
			return
		}
		scanning = true
		s.start.Relabel(tr.Sprintf("Scanning…"))
		where := host()
		ui.Fetch(p.win, func() ([]amp.Found, error) { return amp.Scan(p.win.Context, kind, where) }, func(found []amp.Found, err error) {
			scanning = false
			s.start.Relabel(tr.Sprintf("Scan"))
			if p.win.Page.Primary == p.next && p.kind() == kind { // else the operator has moved on
				s.list(found, err)
			}
		})
	})
	s.start.Icon = theme.SearchIcon()
	return s
}

func (s *scanner) list(found []amp.Found, err error) {
	s.results.RemoveAll()
	s.p.win.Notice = ""
	if s.p.win.Warn(err) || len(found) == 0 {
		advice := ui.Paragraph(s.nothing)
		advice.Importance = widget.WarningImportance
		s.results.Add(advice)
	}
	for i, f := range found {
		_, address := amp.Split(f.Spec)
		b := s.p.win.Button(s.describe(f), func() {
			s.take(address)
			s.p.win.Canvas().Unfocus() // so that Enter connects
		})
		b.Alignment = widget.ButtonAlignLeading
		b.SetEnabled(f.Likely || s.p.kind() == amp.Cyton) // another chip may still be a dongle
		s.results.Add(ui.Inset(0, 4, b))
		if only := i == 0 && f.Likely && (len(found) == 1 || !found[1].Likely); only {
			b.OnTapped()
		}
	}
	s.p.form.Refresh()
}

func (s *scanner) describe(f amp.Found) string {
	switch tr := s.p.win.Tr; {
	case s.p.kind() == amp.Cyton && f.Likely:
		return tr.Sprintf("%s: looks like the dongle", ui.Shortened(f.Name, 24))
	case s.p.kind() == amp.Cyton:
		return ui.Shortened(f.Name, 40)
	case f.Likely:
		return tr.Sprintf("%s on %s: %d × %.0f Hz", ui.Shortened(f.Name, 18), ui.Shortened(f.Host, 12), f.Channels, f.Rate)
	default:
		return tr.Sprintf("%s: not EEG", ui.Shortened(f.Name, 28))
	}
}

// showMore edits the options that most booths never need.
func (p *screen) showMore() {
	tr, opts, saveRaw := p.win.Tr, p.draft.Options, p.saveRaw
	reaches := []amp.Reach{amp.Nobody, amp.ThisComputer, amp.Network}
	markers := ui.Menu([]string{tr.Sprintf("Off"), tr.Sprintf("To this computer"), tr.Sprintf("To the whole network")},
		slices.Index(reaches, opts.Markers), func(i int) { opts.Markers = reaches[i] })
	offset := ui.Field(strconv.FormatFloat(opts.Offset.Seconds()*1000, 'g', 6, 64), "0", nil)
	unit := ui.Field(opts.Unit, tr.Sprintf("such as 0.02235uV"), func(text string) { opts.Unit = strings.TrimSpace(text) })
	seed := ui.Field(strconv.FormatUint(opts.Seed, 10), "0", nil)
	form := container.NewVBox(container.NewGridWithColumns(2,
		ui.Captioned(tr.Sprintf("The amplifier's delay, in ms"), offset), ui.Captioned(tr.Sprintf("Unit, or the size of one step"), unit)),
		ui.Captioned(tr.Sprintf("Send cues and triggers as LSL markers"), markers))
	switch p.kind() {
	case amp.Cyton:
		gains := []int{0, 12, 8, 6, 4, 2, 1}
		form.Add(ui.Captioned(tr.Sprintf("Gain: lower it if electrodes are at their limit"),
			ui.Menu([]string{"24", "12", "8", "6", "4", "2", "1"}, max(0, slices.Index(gains, opts.Gain)), func(i int) { opts.Gain = gains[i] })))
	case amp.Mobita:
		form.Add(ui.Tick(tr.Sprintf("Save the raw bytes, this time only"), saveRaw, func(on bool) { saveRaw = on }))
		form.Add(ui.Aside(tr.Sprintf("They hold the EEG of whoever wears the cap, so use your own head. They go to %s", p.RawFolder)))
	case amp.Sim:
		form.Add(ui.Captioned(tr.Sprintf("Number of the simulated visitor"), seed))
	}
	p.win.FillIn(tr.Sprintf("More settings"), form, offset, ui.Answer("OK", func() {
		ms, ok := ui.ParseNumber(offset.Text)
		number, err := strconv.ParseUint(strings.TrimSpace(seed.Text), 10, 64)
		switch limit := amp.LargestOffset.Milliseconds(); {
		case !ok || math.Abs(ms) > float64(limit):
			p.win.Notice = tr.Sprintf("Nothing was changed: the delay must be a number from -%d to %d.", limit, limit)
		case err != nil:
			p.win.Notice = tr.Sprintf("Nothing was changed: the visitor's number must be a whole number, 0 or more.")
		default:
			opts.Offset, opts.Seed = time.Duration(math.Round(ms*float64(time.Millisecond))), number
			p.draft.Options, p.saveRaw, p.win.Notice = opts, saveRaw, ""
			p.inputs.show()
		}
	}))
}
