package app

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"headstart/experiment/store"
	"headstart/model"
)

// checkModelPath refuses, before any work is done, a path that a model can't or mustn't be written
// to. Only another model is ever replaced, which also keeps a recording's side files safe.
func checkModelPath(path string) error {
	if path == "" {
		return errors.New("say where to write the model, as in -o model.json")
	}
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return fmt.Errorf("cannot write %s, since there is no folder %s; create it first", path, filepath.Dir(path))
	}
	info, err := os.Stat(path)
	if err != nil || info.Mode().IsRegular() && (info.Size() == 0 || holdsModel(path)) {
		return nil
	}
	return fmt.Errorf("%s exists and is not a model, so it was left alone; give another name with -o", path)
}

func holdsModel(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, 256))
	return model.Recognise(start)
}

func isSameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// saveModel also notes the model with the visitors that it learned from, for when one is forgotten.
func saveModel(cmd *cobra.Command, m *model.Model, path string, recs []model.Recording) error {
	if err := checkModelPath(path); err != nil {
		return err
	}
	if err := m.Save(path); err != nil {
		return err
	}
	var paths []string
	for _, rec := range recs {
		paths = append(paths, rec.Name())
	}
	start, _ := cmd.Flags().GetString("start") // a command without the flag starts from no model
	if err := store.NoteDerived(path, start, paths); err != nil {
		printWarnings(cmd, path, []string{"forgetting a visitor will not name this model: " + err.Error()})
	}
	return nil
}
