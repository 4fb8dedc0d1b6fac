package console

import (
	"cmp"

	"headstart/app/internal/console/screen/welcome"
	"headstart/app/internal/console/ui"
	"headstart/experiment"
	"headstart/experiment/capcheck"
	"headstart/experiment/protocol"
)

// snapshot is zero between visits.
func (c *console) snapshot() experiment.Snapshot {
	if c.visit == nil {
		return experiment.Snapshot{}
	}
	return c.visit.Snapshot()
}

// useProtocol takes a protocol for the visits to come, and offers it for the one under way. One without a ref is not remembered.
func (c *console) useProtocol(p protocol.Protocol, ref string) {
	c.protocol, c.settings.Protocol = p, cmp.Or(ref, c.settings.Protocol)
	c.win.Warn(c.settings.Save())
	if c.visit == nil || c.snapshot().Protocol.Source == p.Source {
		return
	}
	tr := c.win.Tr
	c.win.Ask(tr.Sprintf("A visit is under way"), tr.Sprintf("Should it change to this protocol too? That stops its cues."),
		ui.Answer(tr.Sprintf("Only the next visitors"), nil), ui.Answer(tr.Sprintf("This visit too"), func() { c.visit.SetProtocol(p) }))
}

// attract shows the attract mode until a visitor sits down.
func (c *console) attract() {
	c.games.attract(c.data, c.station.Info().Origin, func() bool { return c.screen == ui.WelcomeScreen })
}

func (c *console) seat(visit *experiment.Visit, earlierModel string) {
	c.visit, c.earlierModel = visit, earlierModel
	c.guest = welcome.Draft{}
	c.visitor.station, c.visitor.card = c.station, nil
	c.show(ui.CapScreen)
}

// acceptCap goes on to the first step that the visit still needs.
func (c *console) acceptCap(ratings []capcheck.Rating) error {
	if err := c.visit.AcceptCap(ratings); err != nil {
		return err
	}
	switch snap := c.snapshot(); {
	case snap.Protocol.Game == protocol.PlayBucket || snap.HasModel && snap.Record.Calibration == nil:
		c.show(ui.PlayScreen)
	case snap.HasModel:
		c.show(ui.CalibrateScreen)
	default:
		c.show(ui.TrainScreen)
	}
	return nil
}

func (c *console) playPong() {
	c.show(ui.PlayScreen)
	c.games.play(c.visit, protocol.PlayPong)
}

// release ends whatever shows or records a visitor.
func (c *console) release(visitor int, then func()) {
	if c.visit == nil {
		c.games.stop() // the attract mode may be showing their name
	}
	if c.snapshot().Record.ID.Visitor == visitor {
		c.endVisit(then)
	} else {
		then()
	}
}

// endVisit stores the visit and lets go of it. If the disk refuses, the operator can mend that and try again.
func (c *console) endVisit(then func()) {
	visit, game, tr := c.visit, c.games.current, c.win.Tr
	if visit == nil {
		then()
		return
	}
	c.win.Wait(func() error {
		game.stopAndWait()
		_, err := visit.Finish()
		return err
	}, func(err error) {
		if err == nil {
			c.visit = nil
			then()
			return
		}
		c.win.PopUp(tr.Sprintf("This visit is not saved yet"), ui.Paragraph(c.win.Explain(err)), false,
			ui.Answer(tr.Sprintf("Try again"), func() { c.endVisit(then) }),
			ui.Answer(tr.Sprintf("Give up what is not saved"), func() {
				_ = visit.Suspend() // its error is the one just shown
				c.visit = nil
				then()
			}))
	})
}
