// Package play is the screen that starts the games and lists their scores.
package play

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/ui"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/model"
)

// Needs are what the screen works with.
type Needs struct {
	Data           *store.Store
	Snapshot       func() experiment.Snapshot
	SetSensitivity func(float64)
	Start          func(protocol.Game)
	Stop           func()
	Running        func() bool
}

type screen struct {
	Needs
	win                *ui.Window
	snap               experiment.Snapshot
	main, again, other *ui.Button
	scores, best       *widget.Label
	listed             int // the visitor's games when the best were last listed
	sensitivity        *widget.Slider
	chosen, second     protocol.Game
}

// New makes the screen.
func New(win *ui.Window, needs Needs) ui.Page {
	tr := win.Tr
	p := &screen{Needs: needs, win: win, snap: needs.Snapshot(), scores: ui.Paragraph(""), best: ui.Paragraph(""), listed: -1}
	p.chosen, p.second = protocol.PlayPong, protocol.PlayBucket
	if p.snap.Protocol.Game == protocol.PlayBucket || !p.snap.HasModel {
		p.chosen, p.second = p.second, p.chosen
	}
	p.main = win.Primary("", p.takeMain)
	p.again = win.Button(tr.Sprintf("Play again"), func() { p.Start(p.chosen) })
	p.other = win.Button(p.playLabel(p.second), func() { p.Start(p.second) })

	story := ui.Paragraph(p.explanation())
	story.SizeName = theme.SizeNameSubHeadingText
	left := ui.Card(tr.Sprintf("Tell the visitor"), container.NewVScroll(story))
	if p.chosen == protocol.PlayPong {
		left = container.NewBorder(nil, ui.Inset(6, 0, ui.Card(tr.Sprintf("Sensitivity"), p.newSensitivity())), nil, nil, left)
	}
	return ui.Page{
		Title: ui.PlayScreen.Name(tr), Hint: p.honestHint(),
		Body: ui.Columns([]float32{3, 2}, left, ui.Rows([]float32{2, 3},
			ui.Card(tr.Sprintf("This visitor's games"), container.NewVScroll(p.scores)),
			ui.Card(tr.Sprintf("Today's best"), container.NewVScroll(p.best)))),
		Secondary: []*ui.Button{p.again, p.other}, Primary: p.main, Update: p.refresh,
	}
}

func (p *screen) playLabel(game protocol.Game) string {
	if game == protocol.PlayBucket {
		return p.win.Tr.Sprintf("Play Flip-that-Bucket")
	}
	return p.win.Tr.Sprintf("Play Pong")
}

func (p *screen) honestHint() string {
	tr, record := p.win.Tr, p.snap.Record
	switch {
	case p.chosen == protocol.PlayBucket:
		return tr.Sprintf("The robot learns during the game, and says at the end whether it really read this brain.")
	case record.Calibration == nil && record.Test == nil:
		return tr.Sprintf("This decoder has not been measured on this visitor today: it may or may not read them.")
	case record.Test == nil && record.Calibration.Verdict == model.Unusable || record.Test != nil && record.Test.Verdict == model.Unusable:
		return tr.Sprintf("The decoder was not shown to beat guessing, so the paddle may move at random. Tell the visitor so.")
	}
	return tr.Sprintf("The game opens in its own window. The console keeps recording.")
}

// explanation is in the visitor's language, to be read out.
func (p *screen) explanation() string {
	tr, snap := p.snap.Record.Language.Printer(), p.snap
	switch {
	case p.chosen == protocol.PlayBucket:
		return tr.Sprintf("Your bucket fills with slime. Wait as long as you dare, then press the button to flip it over the robot.\n\nThe robot tries to sense when you are about to press, and flip first. Keep your finger on the button, and the rest of you still.")
	case snap.Protocol.Imagined && slices.Contains(snap.Record.Classes, "left"):
		return tr.Sprintf("Imagine squeezing your left or your right hand: each moves the paddle one way.\n\nIt takes a second or two to react, so start early. Keep your jaw loose, and don't really move.")
	case slices.Contains(snap.Record.Classes, "left"):
		return tr.Sprintf("Squeeze your left or your right hand: each moves the paddle one way.\n\nIt takes a second or two to react, so start early. Keep your jaw loose.")
	}
	return tr.Sprintf("The paddle keeps moving. Squeeze your hands to turn it round, and relax to let it run.\n\nIt takes a second or two to react, so start early: the dotted line shows where the ball will go. Keep your jaw loose.")
}

func (p *screen) newSensitivity() fyne.CanvasObject {
	tr := p.win.Tr
	p.sensitivity = widget.NewSlider(0, 1)
	p.sensitivity.Step, p.sensitivity.Value = 0.05, p.snap.Sensitivity
	p.sensitivity.OnChanged = p.SetSensitivity
	fewer, quicker := widget.NewLabel(tr.Sprintf("Fewer false turns")), widget.NewLabel(tr.Sprintf("Quicker turns"))
	return container.NewVBox(container.NewBorder(nil, nil, fewer, quicker, p.sensitivity),
		ui.Aside(tr.Sprintf("The middle is as calibrated. It can be moved during a game.")))
}

func (p *screen) played() int { return len(p.snap.Record.Pong) + len(p.snap.Record.Bucket) }

func (p *screen) takeMain() {
	switch {
	case p.Running():
		tr := p.win.Tr
		p.win.Ask(tr.Sprintf("A game is being played"), tr.Sprintf("The score so far is kept."),
			ui.Answer(tr.Sprintf("Let them play"), nil), ui.Answer(tr.Sprintf("End the game"), p.Stop))
	case p.played() > 0:
		p.win.Go(ui.ResultsScreen)
	default:
		p.Start(p.chosen)
	}
}

func (p *screen) refresh() {
	p.snap = p.Snapshot()
	tr, idle := p.win.Tr, !p.Running()
	switch {
	case !idle:
		p.main.Relabel(tr.Sprintf("End the game…"))
	case p.played() > 0:
		p.main.Relabel(tr.Sprintf("Show the results"))
	default:
		p.main.Relabel(p.playLabel(p.chosen))
	}
	p.again.Reveal(idle && p.played() > 0)
	p.other.Reveal(idle && (p.second == protocol.PlayBucket || p.snap.HasModel))
	if slider := p.sensitivity; slider != nil && slider.Value != p.snap.Sensitivity {
		slider.Value = p.snap.Sensitivity
		slider.Refresh()
	}
	ui.SetLabel(p.scores, p.scoreLines())
	if p.played() != p.listed {
		p.listed = p.played()
		p.listBest()
	}
}

func (p *screen) listBest() {
	current := p.snap.Record
	ui.Fetch(p.win, p.Data.List, func(records []store.Record, _ error) { // the list of visits is where unreadable ones are reported
		// This visit's latest game may not have reached the disk yet.
		records = slices.DeleteFunc(records, func(r store.Record) bool { return r.ID == current.ID })
		board := store.NewScoreboard(slices.Insert(records, 0, current), time.Now(), current.Origin)
		scores := board.Pong
		if p.chosen == protocol.PlayBucket {
			scores = board.Bucket
		}
		var lines []string
		for i, best := range scores {
			lines = append(lines, fmt.Sprintf("%d.  %d   %s", i+1, best.Score, ui.Shortened(best.Nickname, 24)))
		}
		p.best.SetText(cmp.Or(strings.Join(lines, "\n"), p.win.Tr.Sprintf("None yet.")))
	})
}

func (p *screen) scoreLines() string {
	tr := p.win.Tr
	var lines []string
	for _, game := range p.snap.Record.Pong {
		lines = append(lines, tr.Sprintf("Pong: %d points, %d of %d balls returned", game.Score, game.Returns, game.Returns+game.Misses))
	}
	for _, game := range p.snap.Record.Bucket {
		lines = append(lines, tr.Sprintf("Flip-that-Bucket: scientist %d, robot %d", game.Score, game.RobotScore))
	}
	if p.Running() {
		lines = append(lines, tr.Sprintf("A game is running…"))
	}
	return cmp.Or(strings.Join(lines, "\n"), tr.Sprintf("None yet."))
}
