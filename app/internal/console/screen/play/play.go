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
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/cues"
	"headstart/app/internal/console/live"
	"headstart/app/internal/console/ui"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/model"
)

// Needs are what the screen works with.
type Needs struct {
	Data           *store.Store
	Station        *experiment.Station
	Snapshot       func() experiment.Snapshot
	SetSensitivity func(float64)
	UsePooled      func() error // lets Pong do without training
	Start          func(protocol.Game)
	Stop           func()
	Running        func() bool
}

type screen struct {
	Needs
	win                *ui.Window
	snap               experiment.Snapshot
	main, again, other *ui.Button
	untrained          *ui.Button
	scores, best       *widget.Label
	lists              *fyne.Container
	listed             int // the visitor's games when the best were last listed
	monitor            *live.Monitor
	sensitivity        *sensitivity // nil unless Pong is the game
	chosen, second     protocol.Game
}

// New makes the screen.
func New(win *ui.Window, needs Needs) ui.Page {
	tr := win.Tr
	p := &screen{Needs: needs, win: win, snap: needs.Snapshot(), scores: ui.Paragraph(""), best: ui.Paragraph(""), listed: -1}
	p.chosen, p.second = protocol.PlayPong, protocol.PlayBucket
	if p.snap.Protocol.Game == protocol.PlayBucket {
		p.chosen, p.second = p.second, p.chosen
	}
	p.main = win.Primary("", p.takeMain)
	p.again = win.Button(tr.Sprintf("Play again"), func() { p.Start(p.chosen) })
	p.other = win.Button(p.playLabel(p.second), func() { p.Start(p.second) })

	p.untrained = win.Button(tr.Sprintf("Play Pong without training"), p.playUntrained)
	p.monitor = live.NewMonitor(tr, p.Station)
	p.lists = ui.Stacked(0, ui.Title(tr.Sprintf("This visitor's games")), p.scores, ui.Title(tr.Sprintf("Today's best")), p.best)
	scores := container.NewVScroll(p.lists)
	return ui.Page{
		Title: ui.PlayScreen.Name(tr), Hint: p.honestHint(),
		Body:      ui.Columns([]float32{7, 3}, p.newBriefing(), ui.Rows([]float32{3, 2}, ui.Card("", p.monitor.Root), ui.Card("", scores))),
		Secondary: []*ui.Button{p.again, p.untrained, p.other}, Primary: p.main, Update: p.refresh,
	}
}

// newBriefing has pictures for the visitor, words to read out, and for Pong the sensitivity.
func (p *screen) newBriefing() fyne.CanvasObject {
	tr, view := p.win.Tr, cues.NewView()
	view.Show(cues.SceneOf(p.snap))
	words := container.NewVBox(ui.Card(tr.Sprintf("Tell the visitor"), ui.Paragraph(p.explanation())))
	if p.chosen == protocol.PlayPong {
		p.sensitivity = newSensitivity(tr, p.SetSensitivity)
		words.Add(ui.Card("", p.sensitivity.root))
	}
	return container.NewBorder(nil, ui.Inset(4, 0, words), nil, nil, view.Root)
}

// needsTraining reports whether the visit came here before Pong had a model.
func (p *screen) needsTraining() bool { return p.chosen == protocol.PlayPong && !p.snap.HasModel }

func (p *screen) playUntrained() {
	if !p.win.Warn(p.UsePooled()) {
		p.win.Go(ui.PlayScreen)
		p.Start(protocol.PlayPong)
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
	case p.needsTraining():
		return tr.Sprintf("Pong plays best after training (F4). It can also start now, on what the computer learned from other people.")
	case record.Calibration == nil && record.Test == nil:
		return tr.Sprintf("The computer has not been tested on this visitor today: it may or may not read them.")
	case record.Test == nil && record.Calibration.Verdict == model.Unusable || record.Test != nil && record.Test.Verdict == model.Unusable:
		return tr.Sprintf("The computer was not shown to beat guessing, so the paddle may move at random. Tell the visitor so.")
	}
	return tr.Sprintf("The game opens in its own window. The console keeps recording.")
}

// explanation is in the visitor's language, to be read out.
func (p *screen) explanation() string {
	tr, snap := p.snap.Record.Language.Printer(), p.snap
	early := " " + tr.Sprintf("It takes a few seconds, so start early and keep going. Keep your jaw loose.")
	switch {
	case p.chosen == protocol.PlayBucket:
		return tr.Sprintf("Wait as long as you dare, then press to flip your slime over the robot.") + " " +
			tr.Sprintf("Keep your finger on the button, and the rest of you still.")
	case snap.Protocol.Imagined && slices.Contains(snap.Record.Classes, "left"):
		return tr.Sprintf("Imagine squeezing your left or your right hand: each moves the paddle one way.") + early
	case slices.Contains(snap.Record.Classes, "left"):
		return tr.Sprintf("Squeeze your left or your right hand: each moves the paddle one way.") + early
	}
	return tr.Sprintf("The paddle keeps moving. Squeeze your hands to turn it round.") + early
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
	case p.needsTraining():
		p.win.Go(ui.TrainScreen)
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
	case p.needsTraining():
		p.main.Relabel(tr.Sprintf("Train first"))
	default:
		p.main.Relabel(p.playLabel(p.chosen))
	}
	p.again.Reveal(idle && p.played() > 0 && !p.needsTraining())
	p.untrained.Reveal(idle && !p.snap.HasModel)
	p.other.Reveal(idle && (p.second == protocol.PlayBucket || p.snap.HasModel))
	if p.sensitivity != nil {
		p.sensitivity.show(p.snap.Sensitivity)
	}
	p.monitor.Update(p.snap.Record.LeftOut)
	p.setList(p.scores, p.scoreLines())
	if p.played() != p.listed {
		p.listed = p.played()
		p.listBest()
	}
}

// setList makes room for the new lines, which a scrolled container does not do by itself.
func (p *screen) setList(list *widget.Label, lines string) {
	if list.Text != lines {
		list.SetText(lines)
		ui.Reflow(p.lists)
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
		p.setList(p.best, cmp.Or(strings.Join(lines, "\n"), p.win.Tr.Sprintf("None yet.")))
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
		lines = append(lines, tr.Sprintf("A game is open. It waits while the console has the keyboard: click on the game to go on."))
	}
	return cmp.Or(strings.Join(lines, "\n"), tr.Sprintf("None yet."))
}
