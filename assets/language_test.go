package assets

import (
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// phrasesInSource finds the format of every tr.Sprintf in the program, and where it stands.
func phrasesInSource(t *testing.T) map[phrase]token.Position {
	t.Helper()
	found := map[phrase]token.Position{}
	files := token.NewFileSet()
	err := filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			call, ok := node.(*ast.CallExpr)
			if !ok || !isTranslation(call) {
				continue
			}
			format, err := types.Eval(files, nil, token.NoPos, types.ExprString(call.Args[0]))
			if err != nil || format.Value == nil {
				t.Errorf("%s: tr.Sprintf needs a string literal, or a sum of them, as its format", files.Position(call.Pos()))
				continue
			}
			found[phrase(constant.StringVal(format.Value))] = files.Position(call.Pos())
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func isTranslation(call *ast.CallExpr) bool {
	method, ok := call.Fun.(*ast.SelectorExpr)
	if !ok || method.Sel.Name != "Sprintf" {
		return false
	}
	switch receiver := method.X.(type) {
	case *ast.Ident:
		return receiver.Name == "tr"
	case *ast.SelectorExpr:
		return strings.EqualFold(receiver.Sel.Name, "tr")
	}
	return false
}

func TestDutchCoversExactlyThePhrasesInUse(t *testing.T) {
	translated, err := readPhrases(Dutch)
	if err != nil {
		t.Fatal(err)
	}
	used := phrasesInSource(t)
	verb := regexp.MustCompile(`%[-+.0-9]*[a-zA-Z%]`)
	for english, position := range used {
		text, ok := translated[english]
		if !ok {
			t.Errorf("%s: no Dutch for %q", position, english)
		} else if !slices.Equal(verb.FindAllString(string(english), -1), verb.FindAllString(text, -1)) {
			t.Errorf("%q and %q take different arguments", english, text)
		}
	}
	for english := range translated {
		if _, ok := used[english]; !ok {
			t.Errorf("%q is translated but never shown", english)
		}
	}
}
