package app

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"headstart/drivers/recording"
	"headstart/experiment/offline"
	"headstart/model"
)

func init() { commands = append(commands, newPoolCommand) }

// pooledByDefault are real visitors' recordings, and PhysioNet's runs of real left and right fists.
var pooledByDefault = []string{"*_task-headstart_*_eeg.vhdr", "S???R03.edf", "S???R07.edf", "S???R11.edf"}

type poolCommand struct {
	classes, window, start, credit string
	output, heldOut, idle          string
	match                          []string
	files                          *recording.Options
}

func newPoolCommand() *cobra.Command {
	var p poolCommand
	cmd := &cobra.Command{
		Use:   "pool DIR... -o MODEL",
		Short: "Pool many people into a model that needs no training",
		Long: "Pool many people into a model that needs no training, and that calibration can start from.\n" +
			"DIR has a folder for each person, as a booth's data folder has. Only live visits\n" +
			"are pooled, unless --match names others.",
		Example: "  headstart pool ~/Headstart -o booth.json\n  headstart play pong --model booth.json",
	}
	p.files = addFileFlags(cmd)
	flags := cmd.Flags()
	flags.StringVar(&p.classes, "classes", "move", "move, side, or two classes with their labels: rest=A,move=B or left=A,right=B")
	flags.StringVar(&p.window, "window", "0.5:2.5", "the stretch to classify, FROM:TO in seconds after the event")
	flags.StringSliceVar(&p.match, "match", pooledByDefault, "patterns of the file names to pool")
	flags.StringVar(&p.start, "start", "", "the pooled model to improve on, or none (default: the built-in one)")
	flags.StringVar(&p.credit, "credit", "", "a credit for the data, to keep in the model")
	flags.StringVar(&p.heldOut, "held-out", "", "also write to this folder, for each person, the model pooled without them")
	flags.StringVar(&p.idle, "idle", "", "a folder of recordings in which nobody moves, one for each person")
	flags.StringVarP(&p.output, "output", "o", "", "the model file to write")
	cmd.RunE = func(cmd *cobra.Command, dirs []string) error {
		if len(dirs) == 0 {
			return errors.New("name a folder of people, as in 'headstart pool DIR -o booth.json'")
		}
		return p.run(cmd, dirs)
	}
	return cmd
}

func (p *poolCommand) run(cmd *cobra.Command, dirs []string) error {
	if err := checkModelPath(p.output); err != nil {
		return err
	}
	opts, err := p.options()
	if err != nil {
		return err
	}
	opts.Skipped = func(path string, why error) {
		printWarnings(cmd, path, []string{"left out: " + strings.TrimPrefix(why.Error(), path+": ")})
	}
	people, idlers, err := p.find(dirs)
	if err != nil {
		return err
	}
	visitors := p.open(cmd, people, opts.Skipped)
	opts.Idle = p.open(cmd, idlers, opts.Skipped)
	everyone := slices.Concat(visitors, opts.Idle)
	if p.heldOut != "" {
		if err := os.MkdirAll(p.heldOut, 0o755); err != nil {
			return fmt.Errorf("cannot make the folder for --held-out: %w", err)
		}
		opts.HeldOut = func(visitor string, m *model.Model) error {
			return savePooled(cmd, m, filepath.Join(p.heldOut, visitor+".json"), everyone)
		}
	}
	progress, done := showProgress(cmd, "pooling")
	opts.Progress = progress
	m, err := model.Pool(cmd.Context(), visitors, opts)
	done()
	if err != nil {
		return err
	}
	if err := savePooled(cmd, m, p.output, everyone); err != nil {
		return err
	}
	pooled := slices.DeleteFunc(slices.Clone(everyone), func(v model.Visitor) bool { return !slices.Contains(m.Visitors(), v.Name) })
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s tells %s, pooled from %d of %d people: %s\n", p.output,
		strings.Join(m.Classes(), " from "), len(pooled), len(everyone), strings.Join(m.Visitors(), ", "))
	return err
}

func (p *poolCommand) options() (model.PoolOptions, error) {
	trials, err := (&trialFlags{classes: p.classes, window: p.window}).options(nil)
	opts := model.PoolOptions{Classes: trials.Classes, Window: trials.Window, Credit: p.credit}
	switch {
	case err != nil || p.start == "none":
	case isSameFile(p.start, p.output):
		err = fmt.Errorf("%s is the model to start from; give another name with -o", p.output)
	case p.start != "":
		opts.Start, err = model.Load(p.start)
	case strings.EqualFold(opts.Classes[0].Name, "left"):
		opts.Start, err = model.Load("builtin:side")
	default:
		opts.Start, err = model.Load("builtin:move")
	}
	return opts, err
}

func (p *poolCommand) find(dirs []string) (people, idlers []offline.Person, err error) {
	for _, dir := range dirs {
		found, err := offline.FindPeople(dir, p.match)
		if err != nil {
			return nil, nil, err
		}
		if len(found) == 0 {
			return nil, nil, fmt.Errorf("no folder in %s holds a file named like %s (of visits, only live ones are pooled); "+
				"name the files with --match, as in --match '*_eeg.vhdr'", dir, strings.Join(p.match, " or "))
		}
		people = append(people, found...)
	}
	if p.idle != "" {
		idlers, err = offline.FindIdlers(p.idle)
	}
	return people, idlers, err
}

// open passes over files that cannot be read, so that one bad visit does not cost a day's pool.
func (p *poolCommand) open(cmd *cobra.Command, people []offline.Person, skipped func(path string, why error)) []model.Visitor {
	var visitors []model.Visitor
	for _, person := range people {
		visitor := model.Visitor{Name: person.Name}
		for _, path := range person.Paths {
			recs, err := openRecordings(cmd, []string{path}, *p.files)
			if err != nil {
				skipped(path, err)
			}
			visitor.Recordings = append(visitor.Recordings, recs...)
		}
		visitors = append(visitors, visitor)
	}
	return visitors
}

func savePooled(cmd *cobra.Command, m *model.Model, path string, visitors []model.Visitor) error {
	var recs []model.Recording
	held := m.Visitors()
	for _, visitor := range visitors {
		if slices.Contains(held, visitor.Name) {
			recs = append(recs, visitor.Recordings...)
		}
	}
	return saveModel(cmd, m, path, recs)
}
