package console

import (
	"cmp"
	"errors"
	"log/slog"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"

	"headstart/experiment/report"
)

// fileMaker produces at least one document. It runs off the main goroutine.
type fileMaker func() ([]report.File, error)

// makeAndOpen puts documents among the data folder's reports, and opens the first.
func (c *console) makeAndOpen(maker fileMaker) {
	c.writeFiles(maker, c.data.ReportDir(), func(paths []string) {
		c.frame.setHint(c.tr.Sprintf("Opening %s", paths[0]))
		c.openOutside(paths[0])
	})
}

// askWhereToSave offers the folder that was last used.
func (c *console) askWhereToSave(maker fileMaker) {
	tr := c.tr
	save := func(folder string) {
		c.writeFiles(maker, folder, func(paths []string) {
			c.saveFolder = folder
			text := filepath.Dir(paths[0]) + "\n"
			for _, path := range paths {
				text += "\n" + filepath.Base(path)
			}
			c.ask(tr.Sprintf("Saved"), text, choice{tr.Sprintf("Close"), nil},
				choice{tr.Sprintf("Open the folder"), func() { c.openOutside(filepath.Dir(paths[0])) }})
		})
	}
	folder := c.field(cmp.Or(c.saveFolder, c.data.ReportDir()), c.data.ReportDir(), nil)
	c.popUp(tr.Sprintf("Save in which folder?"),
		container.NewVBox(folder, aside(tr.Sprintf("Forgetting a visitor cannot remove copies outside the data folder."))), true,
		choice{tr.Sprintf("Save"), func() { save(cmp.Or(typedPath(folder.Text), c.data.ReportDir())) }},
		choice{tr.Sprintf("Another folder…"), func() { c.pickFolder(save) }},
		choice{tr.Sprintf("Cancel"), nil})
	c.window.Canvas().Focus(folder)
}

// typedPath reads ~ as a shell would.
func typedPath(text string) string {
	text = strings.TrimSpace(text)
	if home, err := os.UserHomeDir(); err == nil && (text == "~" || strings.HasPrefix(text, "~/")) {
		return filepath.Join(home, text[1:])
	}
	return text
}

func (c *console) pickFolder(picked func(path string)) {
	picker := dialog.NewFolderOpen(func(folder fyne.ListableURI, err error) {
		defer c.survive()
		if !c.warn(err) && folder != nil {
			picked(filepath.FromSlash(folder.Path()))
		}
	}, c.window)
	picker.SetConfirmText(c.tr.Sprintf("Choose"))
	picker.SetDismissText(c.tr.Sprintf("Cancel"))
	picker.Show()
	picker.Resize(c.window.Canvas().Size().SubtractWidthHeight(200, 80))
}

func (c *console) writeFiles(maker fileMaker, folder string, then func(paths []string)) {
	var paths []string
	release := c.block()
	c.background(func() error {
		files, err := maker()
		if err != nil {
			return err
		}
		if folder, err = filepath.Abs(folder); err != nil {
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
		if release(); !c.warn(err) {
			c.notice = ""
			then(paths)
		}
	})
}

// openOutside hands an absolute path to the desktop's own viewer.
func (c *console) openOutside(path string) {
	if err := c.app.OpenURL(&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}); err != nil {
		slog.Warn("no viewer", "problem", err)
		c.warn(errors.New(c.tr.Sprintf("This computer has no program to open it with. It is saved as %s", path)))
	}
}
