package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"headstart/assets"
	"headstart/experiment"
	"headstart/experiment/capcheck"
	"headstart/experiment/protocol"
	"headstart/games"
	"headstart/internal/display"
	"headstart/model"
)

func init() { commands = append(commands, newPlayCommand) }

const attractMode = "attract"

type playFlags struct {
	source                ampFlags
	model, protocol, data string
	keep                  []string
	language              languageFlag
	screen                experiment.Screen
	relay                 bool
}

func newPlayCommand() *cobra.Command {
	flags := playFlags{language: languageFlag{assets.English}}
	cmd := &cobra.Command{
		Use:       "play pong|bucket|attract",
		Short:     "Play one game, without the console",
		Example:   "  headstart play pong --amp lsl:obci_eeg1 --model me.json\n  headstart play bucket --amp sim:strong",
		ValidArgs: []string{string(protocol.PlayPong), string(protocol.PlayBucket), attractMode},
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case flags.relay:
				return playRelayed(cmd.Context())
			case len(args) != 1 || cobra.OnlyValidArgs(cmd, args) != nil:
				return errors.New("name one game: pong, bucket or attract")
			}
			return flags.play(cmd, args[0])
		},
	}
	flags.source.add(cmd)
	addKeepFlag(cmd, &flags.keep)
	flags.language.add(cmd)
	addProtocolFlag(cmd, &flags.protocol, protocol.Builtins()[0])
	f := cmd.Flags()
	f.StringVar(&flags.model, "model", "", "Pong's model: a `file`, builtin:move (the default) or builtin:side")
	f.StringVar(&flags.data, "data", "", "record the game as a visit in this `folder` (default: store nothing)")
	f.BoolVar(&flags.screen.FullScreen, "full-screen", false, "fill the screen")
	f.IntVar(&flags.screen.Monitor, "monitor", 0, "the `number` of the monitor, from 0")
	f.BoolVar(&flags.screen.Mute, "mute", false, "play no sound")
	f.BoolVar(&flags.relay, "relay", false, "play what the console that started this process asks for")
	f.Lookup("relay").Hidden = true
	return cmd
}

// playRelayed plays what the console asks for, on the signal that it relays over standard input.
func playRelayed(ctx context.Context) error {
	toConsole := os.Stdout
	os.Stdout = os.Stderr // a library's stray line must not corrupt the relay
	ctx, remote, err := experiment.Join(ctx, os.Stdin, toConsole)
	if err != nil {
		return err
	}
	defer remote.Close()
	if err := games.Play(ctx, newGame(remote.Brain, remote.Launch, remote)); !errors.Is(err, context.Canceled) {
		return err
	}
	return nil
}

func (f *playFlags) play(cmd *cobra.Command, name string) error {
	ctx := cmd.Context()
	p, err := loadProtocol(cmd, f.protocol)
	if err != nil {
		return err
	}
	p.Game = protocol.Game(name)
	var m *model.Model
	switch {
	case p.Game == protocol.PlayPong:
		f.model = cmp.Or(f.model, "builtin:"+string(p.Task))
		m, err = model.Load(f.model)
	case f.model != "":
		err = fmt.Errorf("%s takes no --model: only Pong does, and the bucket's robot learns from its own rounds", name)
	}
	if err := cmp.Or(err, display.Check()); err != nil {
		return err
	}
	launch := experiment.Launch{
		Pong: p.Pong, Bucket: p.Bucket, Language: f.language.Language, Seed: rand.Uint64(), Screen: f.screen,
		Sensitivity: p.Pong.StartingSensitivity(),
	}
	if name == attractMode {
		return games.Play(ctx, newGame(nil, launch, nil))
	}
	launch.Game = p.Game

	link, err := f.source.open(ctx, false)
	if err != nil {
		return err
	}
	station := experiment.NewStation(link)
	defer station.Close()
	defer relayWarnings(cmd, link)()
	if err := station.KeepElectrodes(f.keep); err != nil {
		return err
	}
	ratings, err := checkCapAloud(cmd, station)
	if err != nil {
		return err
	}
	if f.data != "" {
		return f.playRecorded(ctx, station, p, ratings)
	}
	brain, stop, err := station.Listen(m, ratings)
	if err != nil {
		return err
	}
	defer stop()
	brain.SetSensitivity(launch.Sensitivity)
	return games.Play(ctx, newGame(brain, launch, nil))
}

func checkCapAloud(cmd *cobra.Command, station *experiment.Station) ([]capcheck.Rating, error) {
	fmt.Fprintln(cmd.ErrOrStderr(), "Checking the cap…")
	ratings, err := station.FitUnattended(cmd.Context())
	bad := capcheck.LeftOut(ratings)
	switch {
	case err != nil:
		return nil, err
	case len(bad) == len(ratings):
		return nil, errors.New("no electrode is usable; 'headstart check' says why, and --keep overrules it")
	case len(bad) > 0:
		fmt.Fprintf(cmd.ErrOrStderr(), "warning: playing without the bad electrodes %s; 'headstart check' says why\n", strings.Join(bad, ", "))
	}
	if origin := station.Info().Origin; origin.Obeys() {
		fmt.Fprintf(cmd.ErrOrStderr(), "This visitor is %s, and plays by itself.\n", origin)
	}
	return ratings, nil
}

func (f *playFlags) playRecorded(ctx context.Context, station *experiment.Station, p protocol.Protocol, ratings []capcheck.Rating) (err error) {
	data, done, err := openData(f.data)
	if err != nil {
		return err
	}
	defer done()
	guest := unattendedGuest(p, rand.Uint64())
	guest.Language = f.language.Language
	visit, err := station.Begin(data, guest)
	if err != nil {
		return err
	}
	defer func() {
		_, finishErr := finish(visit)
		err = errors.Join(err, finishErr)
	}()
	if err = visit.AcceptCap(ratings); err == nil && f.model != "" {
		err = visit.UseModel(f.model)
	}
	if err != nil {
		return err
	}
	brain, launch, stop, err := visit.Listen(p.Game)
	if err != nil {
		return err
	}
	defer stop()
	launch.Screen, launch.Scoreboard = f.screen, experiment.Scoreboard(data, station.Info().Origin)
	return games.Play(ctx, newGame(brain, launch, visit))
}
