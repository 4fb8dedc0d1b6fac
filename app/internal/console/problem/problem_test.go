package problem

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"headstart/assets"
)

const root = "../../../.."

// metAtABooth are the folders, with all under them, whose errors reach the console.
var metAtABooth = []string{
	"app/internal/console", "drivers", "experiment", "games", "internal/atomicfile", "internal/textfile",
	"model/internal/cued", "model/internal/modelfile", "model/internal/signal", "model/internal/stream", "model/internal/trials",
}

// forExperimenters are those of them that only the command line, Analyse and the protocol editor lead to.
var forExperimenters = []string{"experiment/comparison", "experiment/figures", "experiment/protocol"}

func within(path string, folders []string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(path, root+"/"+folder+"/") })
}

// constant reads a string literal, or a sum of them.
func constant(node ast.Node) (string, bool) {
	switch node := node.(type) {
	case *ast.BasicLit:
		text, err := strconv.Unquote(node.Value)
		return text, err == nil
	case *ast.BinaryExpr:
		left, leftOK := constant(node.X)
		right, rightOK := constant(node.Y)
		return left + right, leftOK && rightOK
	}
	return "", false
}

// source lists every string of the program, and the format of each error that a volunteer can meet.
func source(t *testing.T) (texts map[string]bool, errorFormats map[string]token.Position) {
	t.Helper()
	texts, errorFormats = map[string]bool{}, map[string]token.Position{}
	files := token.NewFileSet()
	err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		met := within(filepath.ToSlash(path), metAtABooth) && !within(filepath.ToSlash(path), forExperimenters)
		for node := range ast.Preorder(file) {
			if text, ok := constant(node); ok {
				texts[text] = true
			}
			call, ok := node.(*ast.CallExpr)
			if !ok || !met || !slices.Contains([]string{"errors.New", "fmt.Errorf"}, types.ExprString(call.Fun)) {
				continue
			}
			if format, ok := constant(call.Args[0]); ok {
				errorFormats[format] = files.Position(call.Pos())
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return texts, errorFormats
}

func hasWords(format string) bool {
	return strings.Trim(verb.ReplaceAllString(format, ""), " :;,()") != ""
}

func TestEveryErrorAtABoothIsInDutch(t *testing.T) {
	c, err := readCatalogue()
	if err != nil {
		t.Fatal(err)
	}
	texts, errorFormats := source(t)
	for format, position := range errorFormats {
		if c.Ours[format] == "" && hasWords(format) {
			t.Errorf("%s: nl.toml lacks %q", position, format)
		}
	}
	for format := range c.Ours {
		if !texts[format] && !texts[verb.ReplaceAllString(format, "")] {
			t.Errorf("nl.toml has %q, which the program never says", format)
		}
	}
	maps.Copy(c.Ours, c.System)
	for english, translated := range c.Ours {
		if !slices.Equal(verb.FindAllString(english, -1), verb.FindAllString(translated, -1)) || strings.Join(cut(english), "") == "" {
			t.Errorf("%q and %q need the same verbs, and some text", english, translated)
		}
	}
}

func TestCausesAreTranslatedAndNamesAreNot(t *testing.T) {
	full := &os.PathError{Op: "write", Path: "/data/a: b; c.json", Err: errors.New("no space left on device")}
	for err, want := range map[error]string{
		fmt.Errorf("cannot write %s: %w", "it refused.json", full): "kan it refused.json niet schrijven: " +
			"schrijven naar /data/a: b; c.json: de schijf is vol",
		errors.Join(errors.New("no answer came in time"), errors.New("something new")): "er kwam niet op tijd antwoord\nsomething new",
		errors.New(strings.Repeat("a: b; ", 60)):                                       strings.Repeat("a: b; ", 60),
	} {
		if got := Translate(assets.Dutch, err.Error()); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		if got := Translate(assets.English, err.Error()); got != err.Error() {
			t.Errorf("English became %q", got)
		}
	}
}
