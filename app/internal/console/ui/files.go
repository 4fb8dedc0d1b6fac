package ui

import (
	"cmp"
	"log/slog"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"

	"headstart/experiment/report"
)

// PickFile asks for a file of any type, starting beside another if there is one.
func (w *Window) PickFile(beside string, picked func(path string)) {
	picker := dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		defer w.Recover()
		if !w.Warn(err) && file != nil {
			file.Close()
			picked(filepath.FromSlash(file.URI().Path()))
		}
	}, w.Window)
	if folder, err := storage.ListerForURI(storage.NewFileURI(filepath.Dir(beside))); err == nil && filepath.IsAbs(beside) {
		picker.SetLocation(folder)
	}
	picker.SetView(dialog.ListView)
	w.showPicker(picker)
}

// PickFolder asks for a folder.
func (w *Window) PickFolder(picked func(path string)) {
	w.showPicker(dialog.NewFolderOpen(func(folder fyne.ListableURI, err error) {
		defer w.Recover()
		if !w.Warn(err) && folder != nil {
			picked(filepath.FromSlash(folder.Path()))
		}
	}, w.Window))
}

func (w *Window) showPicker(picker *dialog.FileDialog) {
	tr := w.Tr
	picker.SetTitleText(tr.Sprintf("Choose"))
	picker.SetConfirmText(tr.Sprintf("Choose"))
	picker.SetDismissText(tr.Sprintf("Cancel"))
	w.Canvas().SetOnTypedKey(func(key *fyne.KeyEvent) {
		if key.Name == fyne.KeyEscape {
			picker.Hide()
		}
	})
	picker.SetOnClosed(func() { w.Canvas().SetOnTypedKey(nil) })
	picker.Show()
	picker.Resize(w.Canvas().Size().SubtractWidthHeight(200, 80))
}

// Documents makes at least one file. It runs off the main goroutine.
type Documents func() ([]report.File, error)

// Open saves documents in a folder, and opens the first.
func (w *Window) Open(documents Documents, folder string) {
	w.write(documents, folder, func(paths []string) {
		w.Tell(w.Tr.Sprintf("Opening %s", paths[0]))
		w.openOutside(paths[0])
	})
}

// Save asks where to save documents. It offers the folder that was last used, or else the usual one.
func (w *Window) Save(documents Documents, usual string) {
	tr := w.Tr
	save := func(folder string) {
		w.write(documents, folder, func(paths []string) {
			w.saveFolder = folder
			text := filepath.Dir(paths[0]) + "\n"
			for _, path := range paths {
				text += "\n" + filepath.Base(path)
			}
			w.Ask(tr.Sprintf("Saved"), text, Answer(tr.Sprintf("Close"), nil),
				Answer(tr.Sprintf("Open the folder"), func() { w.openOutside(filepath.Dir(paths[0])) }))
		})
	}
	folder := Field(cmp.Or(w.saveFolder, usual), usual, nil)
	form := container.NewVBox(folder, Aside(tr.Sprintf("Forgetting a visitor cannot remove copies outside the data folder.")))
	w.FillIn(tr.Sprintf("Save in which folder?"), form, folder,
		Answer(tr.Sprintf("Save"), func() { save(cmp.Or(typedPath(folder.Text), usual)) }),
		Answer(tr.Sprintf("Another folder…"), func() { w.PickFolder(save) }))
}

// typedPath reads ~ as a shell would.
func typedPath(text string) string {
	text = strings.TrimSpace(text)
	if home, err := os.UserHomeDir(); err == nil && (text == "~" || strings.HasPrefix(text, "~/")) {
		return filepath.Join(home, text[1:])
	}
	return text
}

func (w *Window) write(documents Documents, folder string, then func(paths []string)) {
	var paths []string
	w.Wait(func() error {
		files, err := documents()
		if err != nil {
			return err
		}
		folder, err = filepath.Abs(folder)
		if err != nil {
			return err
		}
		for _, file := range files {
			path, err := file.Save(folder)
			if err != nil {
				return err
			}
			paths = append(paths, path)
		}
		return nil
	}, func(err error) {
		if !w.Warn(err) {
			w.Notice = ""
			then(paths)
		}
	})
}

// openOutside hands an absolute path to the desktop's own viewer.
func (w *Window) openOutside(path string) {
	tr := w.Tr
	w.Background(func() error {
		if runtime.GOOS == "linux" {
			return exec.Command("xdg-open", path).Run() // Fyne starts it too, but never hears that it failed
		}
		return fyne.CurrentApp().OpenURL(&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")})
	}, func(err error) {
		if err != nil {
			slog.Warn("no viewer", "problem", err)
			w.SetHint(w.Page.Hint)
			w.Notice = tr.Sprintf("This computer has no program to open it with. It is saved as %s", path)
		}
	})
}
