package console

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"log/slog"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"headstart/experiment"
	"headstart/experiment/protocol"
)

const (
	// gameGrace is how long a game has to report its score and close, before it is killed.
	gameGrace    = 5 * time.Second
	attractOpens = 2 * time.Second
)

// gameProcess is this executable, started again to show a game.
type gameProcess struct {
	game protocol.Game // empty for the attract mode
	stop context.CancelFunc
	done chan struct{}
}

func (g *gameProcess) stopAndWait() {
	g.stop()
	<-g.done
}

// relay talks to a game until it ends.
type relay func(ctx context.Context, toGame io.WriteCloser, fromGame io.Reader) error

func (c *console) gameScreen() experiment.Screen {
	return experiment.Screen{FullScreen: c.settings.Stage == fullScreen, Monitor: c.monitor(), Locked: true, Mute: c.settings.Mute}
}

func (c *console) startGame(game protocol.Game) {
	visit, screen := c.visit, c.gameScreen()
	c.launch(game, func(ctx context.Context, toGame io.WriteCloser, fromGame io.Reader) error {
		return visit.Relay(ctx, game, screen, toGame, fromGame)
	})
}

func (c *console) startAttract() {
	if c.game != nil && c.game.game == "" {
		return
	}
	launch := experiment.Launch{Language: c.settings.Language, Seed: rand.Uint64(), Screen: c.gameScreen()}
	data, origin := c.data, c.station.Info().Origin
	c.launch("", func(ctx context.Context, toGame io.WriteCloser, fromGame io.Reader) error {
		launch.Scoreboard = experiment.Scoreboard(data, origin)
		defer context.AfterFunc(ctx, func() { _ = toGame.Close() })()
		err := experiment.Announce(launch, toGame)
		_, _ = io.Copy(io.Discard, fromGame) // it ends with the game
		return err
	})
	if launch.Screen.FullScreen && launch.Screen.Monitor > 0 {
		// Its window takes the keyboard as it opens, while the operator is about to type a nickname.
		time.AfterFunc(attractOpens, func() { fyne.Do(c.reclaimKeyboard) })
	}
}

func (c *console) reclaimKeyboard() {
	if c.screen == welcomeScreen && c.ctx.Err() == nil {
		c.window.RequestFocus()
	}
}

func (c *console) stopGame() {
	if c.game != nil {
		c.game.stop()
	}
}

// launch starts a game once any earlier one has gone.
func (c *console) launch(game protocol.Game, talk relay) {
	ctx, stop := context.WithCancel(c.ctx)
	previous, process := c.game, &gameProcess{game: game, stop: stop, done: make(chan struct{})}
	c.game, c.notice = process, ""
	c.background(func() error {
		defer close(process.done)
		defer stop()
		if previous != nil {
			previous.stopAndWait()
		}
		return runGame(ctx, talk)
	}, func(err error) {
		if c.game == process {
			c.game = nil
		}
		if err != nil {
			c.warn(errors.New(c.tr.Sprintf("The game stopped unexpectedly (%v). Nothing recorded is lost, and you can start it again.", err)))
		}
	})
}

func runGame(ctx context.Context, talk relay) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	var complaints bytes.Buffer
	cmd := exec.CommandContext(ctx, self, "play", "--relay")
	// Closing its input is what asks the game to stop; WaitDelay kills one that doesn't.
	cmd.Stderr, cmd.Cancel, cmd.WaitDelay = &complaints, func() error { return nil }, gameGrace
	toGame, inErr := cmd.StdinPipe()
	fromGame, outErr := cmd.StdoutPipe()
	if err := cmp.Or(inErr, outErr); err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	if err = talk(ctx, toGame, fromGame); err != nil {
		_ = cmd.Process.Kill() // it may have gone already
	}
	exit := cmd.Wait()
	slog.Info("game ended", "exit", exit, "relay", err, "output", complaints.String())
	if _, reason, found := strings.Cut(complaints.String(), "headstart: "); found && exit != nil {
		exit = errors.New(shortened(reason, 300))
	}
	if ctx.Err() != nil {
		return nil
	}
	return cmp.Or(err, exit)
}
