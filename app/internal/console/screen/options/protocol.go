package options

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/message"

	"headstart/app/internal/console/settings"
	"headstart/app/internal/console/ui"
	"headstart/experiment/protocol"
	"headstart/internal/atomicfile"
)

type protocolPage struct {
	win     *ui.Window
	draft   *string
	use     func(p protocol.Protocol, ref string)
	text    *ui.TextArea
	loaded  string // the text before it was edited
	summary *widget.Label
}

// NewProtocol makes the protocol editor. The draft outlives the screen, and is emptied once it is in use.
func NewProtocol(win *ui.Window, present protocol.Protocol, draft *string, use func(p protocol.Protocol, ref string)) ui.Page {
	tr := win.Tr
	p := &protocolPage{win: win, draft: draft, use: use, text: ui.NewTextArea(cmp.Or(*draft, present.Source)), summary: ui.Paragraph("")}
	p.loaded = present.Source
	p.text.TextStyle.Monospace, p.text.Wrapping = true, fyne.TextWrapOff
	p.text.OnChanged = func(text string) {
		*draft = text
		p.describe()
	}
	p.describe()

	known := settings.Protocols(tr)
	start := ui.Menu(settings.Labels(known), -1, func(i int) {
		replace := func() {
			p.text.SetText(known[i].Source)
			p.loaded = known[i].Source
		}
		switch {
		case win.Warn(known[i].Problem):
		case p.text.Text == p.loaded:
			replace()
		default:
			win.Ask(tr.Sprintf("Replace your changes?"), tr.Sprintf("They have not been saved."),
				ui.Answer(tr.Sprintf("Back"), nil), ui.Answer(tr.Sprintf("Replace"), replace))
		}
	})
	start.PlaceHolder = tr.Sprintf("Start from…")
	note := ui.Aside(tr.Sprintf("Protocols that you save are kept in %s.", settings.ProtocolDir()))
	side := container.NewVScroll(container.NewVBox(p.summary, note))
	return ui.Page{
		Title: ui.ProtocolScreen.Name(tr), Hint: tr.Sprintf("A protocol sets the cues, the decoder and the game. It is checked as you type."),
		Body:      ui.Columns([]float32{5, 2}, container.NewBorder(start, nil, nil, nil, p.text), ui.Card(tr.Sprintf("What it does"), side)),
		Secondary: []*ui.Button{win.Button(tr.Sprintf("Back"), win.GoTo(ui.ExperimenterScreen))},
		Primary:   win.Primary(tr.Sprintf("Save and use"), p.save),
	}
}

func (p *protocolPage) describe() {
	parsed, err := protocol.Parse(p.text.Text)
	if err != nil {
		p.summary.Importance = widget.DangerImportance
		p.summary.SetText(p.win.Explain(err))
		return
	}
	p.summary.Importance = widget.MediumImportance
	p.summary.SetText(summary(p.win.Tr, parsed))
}

func summary(tr *message.Printer, p protocol.Protocol) string {
	switch b := p.Bucket; {
	case p.Game == protocol.PlayBucket:
		return tr.Sprintf("Flip-that-Bucket, with %d rounds in all.", b.Practice+b.Training+b.Validation+b.Test)
	case !p.Trains():
		return tr.Sprintf("No training: Pong starts after %.0f seconds of sitting still.", p.Train.LeadIn)
	}
	return tr.Sprintf("%d training trials in about %.1f minutes, %d test trials, then Pong.",
		p.Train.Sets*len(p.Train.Cues), trainingMinutes(p.Train), p.Test.Sets*len(p.Test.Cues))
}

func trainingMinutes(train protocol.Training) float64 {
	trials := train.Sets * len(train.Cues)
	seconds := train.Eyes + train.LeadIn + float64(trials)*(train.Rest+train.Jitter/2+train.Prepare+train.Move)
	if train.RunLength > 0 {
		seconds += float64((trials-1)/train.RunLength) * train.RunBreak
	}
	return seconds / 60
}

// protocolFile keeps a protocol's name from being read as a path, or as a built-in's.
func protocolFile(name string) string {
	safe := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return '-'
	}, ui.Shortened(name, 40))
	if slices.Contains(protocol.Builtins(), strings.ToLower(safe)) {
		safe += "-edited"
	}
	return filepath.Join(settings.ProtocolDir(), safe+".toml")
}

func (p *protocolPage) save() {
	tr := p.win.Tr
	parsed, err := protocol.Parse(p.text.Text)
	if err == nil && strings.TrimSpace(parsed.Name) == "" {
		err = errors.New(tr.Sprintf("Give the protocol a name, as in name = \"festival\""))
	}
	if p.win.Warn(err) {
		return
	}
	use := func(ref string) {
		if loaded, err := protocol.Load(ref); !p.win.Warn(err) {
			*p.draft = ""
			p.use(loaded, ref)
			p.win.Go(ui.ExperimenterScreen)
		}
	}
	for _, known := range settings.Protocols(tr) {
		if known.Problem == nil && strings.TrimSpace(known.Source) == strings.TrimSpace(parsed.Source) {
			use(known.Ref)
			return
		}
	}
	path := protocolFile(parsed.Name)
	write := func() {
		if !p.win.Warn(os.MkdirAll(settings.ProtocolDir(), 0o755)) && !p.win.Warn(atomicfile.Write(path, []byte(parsed.Source))) {
			use(path)
		}
	}
	if _, err := os.Stat(path); err != nil {
		write()
		return
	}
	p.win.Ask(tr.Sprintf("Replace %s?", filepath.Base(path)), tr.Sprintf("To keep both, change the name at the top of the text."),
		ui.Answer(tr.Sprintf("Back"), nil), ui.Answer(tr.Sprintf("Replace"), write))
}
