package console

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

	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/model"
)

type playPage struct {
	*console
	main, again  *button
	other        *button
	scores       *widget.Label
	best         *widget.Label
	listed       int // the visitor's games when the best were last listed
	sensitivity  *widget.Slider
	chosen, rest protocol.Game
}

func newPlayPage(c *console) page {
	p, tr := &playPage{console: c, scores: paragraph(""), best: paragraph(""), listed: -1, chosen: protocol.PlayPong, rest: protocol.PlayBucket}, c.tr
	if c.snap.Protocol.Game == protocol.PlayBucket || !c.snap.HasModel {
		p.chosen, p.rest = p.rest, p.chosen
	}
	p.main = c.primary("", p.takeMain)
	p.again = c.button(tr.Sprintf("Play again"), func() { c.startGame(p.chosen) })
	p.other = c.button(p.playLabel(p.rest), func() { c.startGame(p.rest) })

	story := paragraph(p.explanation())
	story.SizeName = theme.SizeNameSubHeadingText
	left := card(tr.Sprintf("Tell the visitor"), container.NewVScroll(story))
	if p.chosen == protocol.PlayPong {
		left = container.NewBorder(nil, inset(6, 0, card(tr.Sprintf("Sensitivity"), p.newSensitivity())), nil, nil, left)
	}
	return page{
		title: c.screenName(playScreen), hint: p.honestHint(),
		body: columns([]float32{3, 2}, left, rows([]float32{2, 3},
			card(tr.Sprintf("This visitor's games"), container.NewVScroll(p.scores)),
			card(tr.Sprintf("Today's best"), container.NewVScroll(p.best)))),
		secondary: []fyne.CanvasObject{p.again, p.other}, primary: p.main, update: p.refresh,
	}
}

func (p *playPage) playLabel(game protocol.Game) string {
	if game == protocol.PlayBucket {
		return p.tr.Sprintf("Play Flip-that-Bucket")
	}
	return p.tr.Sprintf("Play Pong")
}

func (p *playPage) honestHint() string {
	tr, record := p.tr, p.snap.Record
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
func (p *playPage) explanation() string {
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

func (p *playPage) newSensitivity() fyne.CanvasObject {
	tr := p.tr
	p.sensitivity = widget.NewSlider(0, 1)
	p.sensitivity.Step, p.sensitivity.Value = 0.05, p.snap.Sensitivity
	p.sensitivity.OnChanged = func(value float64) {
		p.visit.SetSensitivity(value)
		p.takeSnapshot()
	}
	return container.NewVBox(
		container.NewBorder(nil, nil, widget.NewLabel(tr.Sprintf("Fewer false turns")), widget.NewLabel(tr.Sprintf("Quicker turns")), p.sensitivity),
		aside(tr.Sprintf("The middle is as calibrated. It can be moved during a game.")))
}

func (p *playPage) played() bool { return len(p.snap.Record.Pong)+len(p.snap.Record.Bucket) > 0 }

func (p *playPage) takeMain() {
	switch {
	case p.game != nil:
		p.stopGame()
	case p.played():
		p.show(resultsScreen)
	default:
		p.startGame(p.chosen)
	}
}

func (p *playPage) refresh() {
	tr, idle := p.tr, p.game == nil
	switch {
	case !idle:
		p.main.relabel(tr.Sprintf("Close the game"))
	case p.played():
		p.main.relabel(tr.Sprintf("Show the results"))
	default:
		p.main.relabel(p.playLabel(p.chosen))
	}
	p.again.reveal(idle && p.played())
	p.other.reveal(idle && (p.rest == protocol.PlayBucket || p.snap.HasModel))
	if slider := p.sensitivity; slider != nil && slider.Value != p.snap.Sensitivity {
		slider.Value = p.snap.Sensitivity
		slider.Refresh()
	}
	setLabel(p.scores, p.scoreLines())
	if games := len(p.snap.Record.Pong) + len(p.snap.Record.Bucket); games != p.listed {
		p.listed = games
		p.listBest()
	}
}

func (p *playPage) listBest() {
	current := p.snap.Record
	var board store.Scoreboard
	p.background(func() error {
		records, _ := p.data.List() // the list of visits is where unreadable ones are reported
		// This visit's latest game may not have reached the disk yet.
		records = slices.DeleteFunc(records, func(r store.Record) bool { return r.ID == current.ID })
		board = store.NewScoreboard(slices.Insert(records, 0, current), time.Now(), current.Origin)
		return nil
	}, func(error) {
		scores := board.Pong
		if p.chosen == protocol.PlayBucket {
			scores = board.Bucket
		}
		var lines []string
		for i, best := range scores {
			lines = append(lines, fmt.Sprintf("%d.  %d   %s", i+1, best.Score, shortened(best.Nickname, 24)))
		}
		p.best.SetText(cmp.Or(strings.Join(lines, "\n"), p.tr.Sprintf("None yet.")))
	})
}

func (p *playPage) scoreLines() string {
	tr := p.tr
	var lines []string
	for _, game := range p.snap.Record.Pong {
		lines = append(lines, tr.Sprintf("Pong: %d points, %d of %d balls returned", game.Score, game.Returns, game.Returns+game.Misses))
	}
	for _, game := range p.snap.Record.Bucket {
		lines = append(lines, tr.Sprintf("Flip-that-Bucket: scientist %d, robot %d", game.Score, game.RobotScore))
	}
	if p.game != nil {
		lines = append(lines, tr.Sprintf("A game is running…"))
	}
	if len(lines) == 0 {
		return tr.Sprintf("None yet.")
	}
	return strings.Join(lines, "\n")
}
