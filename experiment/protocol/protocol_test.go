package protocol

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"headstart/drivers"
)

func mustLoad(t *testing.T, name string) Protocol {
	t.Helper()
	p, err := Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestBuiltinsLoadUnderTheirNames(t *testing.T) {
	for _, name := range Builtins() {
		if p := mustLoad(t, name); p.Name != name {
			t.Errorf("%s calls itself %s", name, p.Name)
		}
	}
}

func TestClassicIsTheStudysProcedure(t *testing.T) {
	p := mustLoad(t, "classic")
	train := p.Train
	if trials := train.Sets * len(train.Cues); trials != 80 || train.Rest != 3 || train.Prepare != 3 || train.Move != 3 {
		t.Errorf("got %d trials of %g + %g + %g s, want 80 of 3 + 3 + 3", trials, train.Rest, train.Prepare, train.Move)
	}
	if p.Calibrate.Decoder != "welch-lda:published" || *p.Calibrate.Gamma != 0.7 {
		t.Errorf("got %+v, want welch-lda with gamma 0.7", p.Calibrate)
	}
}

func TestWhatAFileLeavesOutIsAsInQuick(t *testing.T) {
	p, err := Parse("name = 'quick'\nstyle = 'robot'\n[pong]\nopponent = 'robot'")
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(mustLoad(t, "quick"), p, cmpopts.IgnoreFields(Protocol{}, "Source"), cmpopts.EquateEmpty()); diff != "" {
		t.Error(diff)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"[train]\nprepar = 2", `line 2: unknown key "train.prepar"; did you mean "train.prepare"?`},
		{"[train]\ngamma = 0.5", `did you mean "calibrate.gamma"?`},
		{"[trian]\nsets = 2", `did you mean "train"?`},
		{"version = 2\nnovelty = 1", "format version 2"},
		{"[train]\nmove = nan", "train.move is NaN"},
		{"[train]\nmove = 2", "train.move is its limit"},
		{"[train]\nsets = 'many'", "line 2"},
		{"[train]\ncues = ['left', 'right']", `needs both "neither" and a movement`},
		{"task = 'side'\n[test]\ncues = ['left', 'both']", "only left and right"},
		{"[calibrate]\ndecoder = 'magic'", "welch-lda"},
		{"", "no settings"},
	} {
		if _, err := Parse(c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %s", c.text, err, c.want)
		}
	}
}

func TestLabelsOfOtherProgramsAreCues(t *testing.T) {
	labels := defaults().Replay
	for label, want := range map[string]drivers.Hand{"T0": drivers.Neither, "T2": drivers.Right, "769": drivers.Left, "cue/left": ""} {
		if got, _ := labels.Hand(label); got != want {
			t.Errorf("%s: got %q, want %q", label, got, want)
		}
	}
}
