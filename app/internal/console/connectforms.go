package console

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"headstart/drivers/amp"
)

// newForm asks where the chosen kind of source is, and says what to check. It also returns its first control.
func (p *connectPage) newForm() (fyne.CanvasObject, fyne.Focusable) {
	tr := p.tr
	switch p.kind() {
	case amp.FieldTrip:
		return p.addressForm("localhost:1972",
			tr.Sprintf("Start the buffer server first, and then the amplifier's own program, such as tmsi2ft for a TMSi Porti. On another computer, its firewall must allow the port."))
	case amp.Mobita:
		return p.addressForm("10.11.12.13:4242",
			tr.Sprintf("Experimental: never tried on a real Mobita. Switch it on and join its Wi-Fi network. If that fails, go through a FieldTrip buffer, and send us the raw bytes (More settings)."))
	case amp.LSL:
		return p.streamForm()
	case amp.Cyton:
		return p.portForm()
	case amp.Replay:
		return p.replayForm()
	}
	profiles := []string{"", "strong", "weak", "none"}
	visitor := p.menu([]string{tr.Sprintf("Typical"), tr.Sprintf("Easy to read"), tr.Sprintf("Hard to read"), tr.Sprintf("No movement signal at all")},
		slices.Index(profiles, p.address()), func(i int) { p.setAddress(profiles[i]) })
	return container.NewVBox(captioned(tr.Sprintf("Simulated visitor"), visitor),
		aside(tr.Sprintf("For trying everything without an amplifier. Its scores say nothing about real brains."))), visitor
}

func (p *connectPage) addressField(placeholder string) *field {
	return p.field(p.address(), placeholder, func(text string) { p.setAddress(strings.TrimSpace(text)) })
}

func (p *connectPage) addressForm(placeholder, advice string) (fyne.CanvasObject, fyne.Focusable) {
	address := p.addressField(placeholder)
	return container.NewVBox(captioned(p.tr.Sprintf("Computer and port"), address), aside(advice)), address
}

func (p *connectPage) streamForm() (fyne.CanvasObject, fyne.Focusable) {
	tr := p.tr
	var name, host *field
	edited := func(string) { p.setAddress(amp.StreamAddress(name.Text, strings.TrimSpace(host.Text))) }
	nameText, hostText := amp.SplitStream(p.address())
	name, host = p.field(nameText, "", edited), p.field(hostText, tr.Sprintf("any"), edited)
	scan := p.newScanner(func() string { return strings.TrimSpace(host.Text) }, func(address string) {
		nameText, hostText := amp.SplitStream(address)
		name.SetText(nameText)
		host.SetText(hostText)
	})
	scan.nothing = tr.Sprintf("No stream answered. Start the amplifier's LSL program. If it runs on another computer, type that one's name or address, and check both firewalls.")
	scan.results.Add(aside(tr.Sprintf("Start the amplifier's LSL program, and press Scan. With a computer filled in, nothing is sent to any other.")))
	fields := container.NewGridWithColumns(2, captioned(tr.Sprintf("Stream"), name), captioned(tr.Sprintf("Computer"), host))
	return container.NewVBox(fields, inset(0, 4, scan.start), scan.results), scan.start
}

func (p *connectPage) portForm() (fyne.CanvasObject, fyne.Focusable) {
	tr := p.tr
	port := p.addressField("COM3, /dev/ttyUSB0")
	scan := p.newScanner(func() string { return "" }, port.SetText)
	scan.nothing = tr.Sprintf("No USB serial port was found. Plug the dongle in, or try another socket.")
	advice := aside(tr.Sprintf("Set the dongle's switch to GPIO 6 and the board's to PC. Close the OpenBCI GUI. A Daisy is found by itself."))
	return container.NewVBox(captioned(tr.Sprintf("Serial port"), port), inset(0, 4, scan.start), scan.results, advice), scan.start
}

func (p *connectPage) replayForm() (fyne.CanvasObject, fyne.Focusable) {
	tr := p.tr
	files := p.field(p.address(), "first.edf,second.edf", func(list string) {
		p.draft.Rate = 0 // it was asked for the files before
		p.setAddress(strings.TrimSpace(list))
	})
	pick := func(before func() string) func() {
		return func() {
			p.pickFile(files.Text, func(path string) {
				p.draft.Unit = ""
				files.SetText(before() + path)
				p.window.Canvas().Focus(files)
			})
		}
	}
	choose := p.button(tr.Sprintf("Choose a file…"), pick(func() string { return "" }))
	add := p.button(tr.Sprintf("Add another…"), pick(func() string { return strings.TrimPrefix(files.Text+",", ",") }))
	return container.NewVBox(captioned(tr.Sprintf("Recordings, in order"), files), inset(0, 4, container.NewGridWithColumns(2, choose, add)),
		aside(tr.Sprintf("Any format that Headstart reads. The recordings' own events give the cues. The last one is kept for the test; of a single one, the last third is."))), files
}

// scanner looks for streams or ports in the background, and only on request.
type scanner struct {
	*connectPage
	start   *button
	results *fyne.Container
	nothing string // what to try when nothing is found
	take    func(address string)
}

func (p *connectPage) newScanner(host func() string, take func(address string)) *scanner {
	s := &scanner{connectPage: p, results: container.NewVBox(), take: take}
	tr, kind, scanning := p.tr, p.kind(), false
	s.start = p.button(tr.Sprintf("Scan"), func() {
		if scanning {
			return
		}
		scanning = true
		s.start.relabel(tr.Sprintf("Scanning…"))
		var found []amp.Found
		where := host()
		p.background(func() (err error) {
			found, err = amp.Scan(p.ctx, kind, where)
			return err
		}, func(err error) {
			scanning = false
			s.start.relabel(tr.Sprintf("Scan"))
			if p.page.primary == p.next && p.kind() == kind { // else the operator has moved on
				s.list(found, err)
			}
		})
	})
	s.start.Icon = theme.SearchIcon()
	return s
}

func (s *scanner) list(found []amp.Found, err error) {
	s.results.RemoveAll()
	if s.notice = ""; s.warn(err) || len(found) == 0 {
		advice := paragraph(s.nothing)
		advice.Importance = widget.WarningImportance
		s.results.Add(advice)
	}
	for i, f := range found {
		_, address := amp.Split(f.Spec)
		b := s.button(s.describe(f), func() {
			s.take(address)
			s.window.Canvas().Unfocus() // so that Enter connects
		})
		b.Alignment = widget.ButtonAlignLeading
		b.enable(f.Likely || s.kind() == amp.Cyton) // another chip may still be a dongle
		s.results.Add(inset(0, 4, b))
		if only := i == 0 && f.Likely && (len(found) == 1 || !found[1].Likely); only {
			b.OnTapped()
		}
	}
	s.form.Refresh()
}

func (s *scanner) describe(f amp.Found) string {
	switch tr := s.tr; {
	case s.kind() == amp.Cyton && f.Likely:
		return tr.Sprintf("%s: looks like the dongle", shortened(f.Name, 24))
	case s.kind() == amp.Cyton:
		return shortened(f.Name, 40)
	case f.Likely:
		return tr.Sprintf("%s on %s: %d × %.0f Hz", shortened(f.Name, 18), shortened(f.Host, 12), f.Channels, f.Rate)
	default:
		return tr.Sprintf("%s: not EEG", shortened(f.Name, 28))
	}
}
