package console

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/experiment/protocol"
	"headstart/internal/atomicfile"
)

type protocolPage struct {
	*console
	text    *textArea
	summary *widget.Label
}

func newProtocolPage(c *console) page {
	p, tr := &protocolPage{console: c, summary: paragraph("")}, c.tr
	p.text = newTextArea(c.protocol.Source)
	if c.draft != "" {
		p.text.SetText(c.draft)
	}
	p.text.TextStyle.Monospace, p.text.Wrapping = true, fyne.TextWrapOff
	p.text.OnChanged = func(text string) {
		c.draft = text
		p.describe()
	}
	p.describe()

	refs := protocolRefs()
	start := widget.NewSelect(nil, nil)
	start.PlaceHolder = tr.Sprintf("Start from…")
	for _, ref := range refs {
		start.Options = append(start.Options, c.protocolLabel(ref))
	}
	start.OnChanged = func(string) {
		if loaded, err := protocol.Load(refs[start.SelectedIndex()]); !c.warn(err) {
			p.text.SetText(loaded.Source)
		}
	}
	side := container.NewVScroll(container.NewVBox(p.summary, aside(tr.Sprintf("Protocols that you save are kept in %s.", protocolDir()))))
	return page{
		title: c.screenName(protocolScreen), hint: tr.Sprintf("A protocol sets the cues, the decoder and the game. It is checked as you type."),
		body:      columns([]float32{5, 2}, container.NewBorder(start, nil, nil, nil, p.text), card(tr.Sprintf("What it does"), side)),
		secondary: []fyne.CanvasObject{c.button(tr.Sprintf("Back"), func() { c.show(c.home()) })},
		primary:   c.primary(tr.Sprintf("Save and use"), p.save),
	}
}

func (p *protocolPage) describe() {
	tr := p.tr
	parsed, err := protocol.Parse(p.text.Text)
	p.summary.Importance = widget.MediumImportance
	switch train := parsed.Train; {
	case err != nil:
		p.summary.Importance = widget.DangerImportance
		p.summary.SetText(sentence(err))
	case parsed.Game == protocol.PlayBucket:
		b := parsed.Bucket
		p.summary.SetText(tr.Sprintf("Flip-that-Bucket, with %d rounds in all.", b.Practice+b.Training+b.Validation+b.Test))
	case !parsed.Trains():
		p.summary.SetText(tr.Sprintf("No training: Pong starts after %.0f seconds of sitting still.", train.LeadIn))
	default:
		p.summary.SetText(tr.Sprintf("%d training trials in about %.1f minutes, %d test trials, then Pong.",
			train.Sets*len(train.Cues), trainingMinutes(train), parsed.Test.Sets*len(parsed.Test.Cues)))
	}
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
	}, shortened(name, 40))
	if slices.Contains(protocol.Builtins(), strings.ToLower(safe)) {
		safe += "-edited"
	}
	return filepath.Join(protocolDir(), safe+".toml")
}

func (p *protocolPage) save() {
	tr := p.tr
	parsed, err := protocol.Parse(p.text.Text)
	if err == nil && strings.TrimSpace(parsed.Name) == "" {
		err = errors.New(tr.Sprintf("Give the protocol a name, as in name = \"festival\""))
	}
	if p.warn(err) {
		return
	}
	use := func(ref string) {
		if loaded, err := protocol.Load(ref); !p.warn(err) {
			p.draft = ""
			p.useProtocol(loaded, ref)
			p.show(p.home())
		}
	}
	for _, ref := range protocolRefs() {
		if known, err := protocol.Load(ref); err == nil && strings.TrimSpace(known.Source) == strings.TrimSpace(parsed.Source) {
			use(ref)
			return
		}
	}
	path := protocolFile(parsed.Name)
	write := func() {
		if !p.warn(os.MkdirAll(protocolDir(), 0o755)) && !p.warn(atomicfile.Write(path, []byte(parsed.Source))) {
			use(path)
		}
	}
	if _, err := os.Stat(path); err != nil {
		write()
		return
	}
	p.ask(tr.Sprintf("Replace %s?", filepath.Base(path)), tr.Sprintf("To keep both, change the name at the top of the text."),
		choice{tr.Sprintf("Back"), nil}, choice{tr.Sprintf("Replace"), write})
}
