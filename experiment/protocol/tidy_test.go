package protocol

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func TestProtocolsAsPeopleTypeThem(t *testing.T) {
	const plain = "name = \"één; 1,5\"\n[train]\nrest = 2.5 # 1,5; TRUE\nstop_early = false\n" +
		"cues = [\"left\", \"neither\"]\n[calibrate]\nwindow = [0.5, 2.25]\n"
	want, err := Parse(plain)
	if err != nil || want.Name != "één; 1,5" || want.Source != plain {
		t.Fatalf("got %+v, %v", want, err)
	}
	for name, text := range map[string]string{
		"title":          "Booth protocol, 2026\n\n" + plain,
		"fence":          "```toml\n" + plain + "```\n",
		"decimal commas": strings.NewReplacer("2.5", "2,5", "0.5, 2.25", "0,5, 2,25").Replace(plain),
		"semicolons":     strings.NewReplacer("0.5, 2.25", "0,5;2,25", `", "`, `"; "`, "false", "false;").Replace(plain),
		"letter case":    strings.NewReplacer("train", "Train", "rest", "REST", "false", "FALSE", "left", "Left").Replace(plain),
		"word processor": strings.NewReplacer(`"left"`, "“left”", `"neither"`, "‘neither’", " = ", "\u00a0= ").Replace(plain),
	} {
		got, err := Parse(text)
		if diff := cmp.Diff(want, got, cmpopts.IgnoreFields(Protocol{}, "Source")); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}

func TestAmbiguousProtocolsNameTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"A title\n[pong]\ntime_limit = 1,200": "line 3",
		"game bucket\nname = 'x'":             "line 1",
		"[calibrate]\nwindow = [0,5,2,5]":     "line 2",
		"[train]\nrest = 2\nREST = 3":         `"train.rest" is set twice`,
		"[train]\nrest = '2'":                 `line 2: train.rest must be a number`,
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("Title\nname = “x”\n[train]\nrest = 2,5;\n[calibrate]\nwindow = [0,5; 2]\n")
	f.Fuzz(func(t *testing.T, text string) {
		p, err := Parse(text)
		if err != nil {
			return
		}
		// The source is what a visit keeps, so it must give the same protocol.
		again, err := Parse(p.Source)
		if diff := cmp.Diff(p, again, cmpopts.IgnoreFields(Protocol{}, "Source"), cmpopts.EquateNaNs()); err != nil || diff != "" {
			t.Errorf("%v\n%s", err, diff)
		}
	})
}
