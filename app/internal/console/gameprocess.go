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

	"headstart/app/internal/console/settings"
	"headstart/app/internal/console/ui"
	"headstart/app/internal/terminal"
	"headstart/drivers"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/games"
)

const (
	// gameGrace is how long a game has to report its score and close, before it is killed.
	gameGrace    = 5 * time.Second
	attractOpens = 2 * time.Second
	toneHz       = 1000
)

// gameProcess is this executable, started again to show a game.
type gameProcess struct {
	game protocol.Game // empty for the attract mode
	stop context.CancelFunc
	done chan struct{}
}

// stopAndWait suits any goroutine, and a nil process.
func (g *gameProcess) stopAndWait() {
	if g != nil {
		g.stop()
		<-g.done
	}
}

// gameRunner runs one game at a time.
type gameRunner struct {
	win      *ui.Window
	settings *settings.Settings
	current  *gameProcess // nil while none is running
}

func (r *gameRunner) running() bool { return r.current != nil }

// playing is false for the attract mode.
func (r *gameRunner) playing() bool { return r.current != nil && r.current.game != "" }

// beep sounds the tone of the Graz paradigm.
func (r *gameRunner) beep(seconds float64) {
	if !r.settings.Mute {
		games.Beep(toneHz, seconds)
	}
}

// relay talks to a game until it ends.
type relay func(ctx context.Context, toGame io.WriteCloser, fromGame io.Reader) error

func (r *gameRunner) screen() experiment.Screen {
	s := r.settings
	return experiment.Screen{FullScreen: s.Place == settings.FullScreen, Monitor: monitorOf(s), Locked: true, Mute: s.Mute}
}

func (r *gameRunner) play(visit *experiment.Visit, game protocol.Game) {
	screen := r.screen()
	r.launch(game, func(ctx context.Context, toGame io.WriteCloser, fromGame io.Reader) error {
		return visit.Relay(ctx, game, screen, toGame, fromGame)
	})
}

// attract starts the attract mode, and takes the keyboard back from it if the operator is typing.
func (r *gameRunner) attract(data *store.Store, origin drivers.Origin, typing func() bool) {
	if r.current != nil && r.current.game == "" {
		return
	}
	launch := experiment.Launch{Language: r.settings.Language, Seed: rand.Uint64(), Screen: r.screen()}
	r.launch("", func(ctx context.Context, toGame io.WriteCloser, fromGame io.Reader) error {
		launch.Scoreboard = experiment.Scoreboard(data, origin)
		defer context.AfterFunc(ctx, func() { _ = toGame.Close() })()
		err := experiment.Announce(launch, toGame)
		_, _ = io.Copy(io.Discard, fromGame) // it ends with the game
		return err
	})
	if onOwnMonitor(r.settings) {
		// Its window takes the keyboard as it opens, while the operator is about to type a nickname.
		r.win.After(attractOpens, func() {
			if typing() {
				r.win.RequestFocus()
			}
		})
	}
}

func (r *gameRunner) stop() {
	if r.current != nil {
		r.current.stop()
	}
}

// launch starts a game once any earlier one has gone.
func (r *gameRunner) launch(game protocol.Game, talk relay) {
	tr := r.win.Tr
	ctx, stop := context.WithCancel(r.win.Context)
	previous, process := r.current, &gameProcess{game: game, stop: stop, done: make(chan struct{})}
	r.current, r.win.Notice = process, ""
	r.win.Background(func() error {
		defer close(process.done)
		defer stop()
		previous.stopAndWait()
		return runGame(ctx, talk)
	}, func(err error) {
		if r.current == process {
			r.current = nil
		}
		if err != nil {
			cause := r.win.Translate(err.Error())
			r.win.Warn(errors.New(tr.Sprintf("The game stopped unexpectedly (%v). Nothing recorded is lost, and you can start it again.", cause)))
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
	terminal.Withhold(cmd)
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
	err = talk(ctx, toGame, fromGame)
	if err != nil {
		_ = cmd.Process.Kill() // it may have gone already
	}
	exit := cmd.Wait()
	slog.Info("game ended", "exit", exit, "relay", err, "output", complaints.String())
	if _, reason, found := strings.Cut(complaints.String(), "headstart: "); found && exit != nil {
		exit = errors.New(ui.Shortened(reason, 300))
	}
	if ctx.Err() != nil {
		return nil
	}
	return cmp.Or(err, exit)
}
