package console

import (
	"bytes"
	"cmp"
	"context"
	"image/png"
	"time"

	"fyne.io/fyne/v2"
	fyneapp "fyne.io/fyne/v2/app"

	"headstart/app/internal/console/settings"
	"headstart/app/internal/console/ui"
	"headstart/assets"
)

func newApp() (fyne.App, error) {
	if err := checkGraphics(); err != nil {
		return nil, err
	}
	migrations := map[string]bool{"fyneDo": true} // the app runs no work on other goroutines but through fyne.Do
	fyneapp.SetMetadata(fyne.AppMetadata{ID: assets.AppID, Name: "Headstart", Version: assets.Version, Migrations: migrations})
	app := fyneapp.NewWithID(assets.AppID)
	var icon bytes.Buffer
	if png.Encode(&icon, assets.Icon(128)) == nil {
		app.SetIcon(fyne.NewStaticResource("icon.png", icon.Bytes()))
	}
	return app, nil
}

// refusalShown is long enough to read, and keeps a script that started the program from waiting for ever.
const refusalShown = 20 * time.Second

// Refuse says in a window why the console cannot open, since a program started from its icon has no terminal.
func Refuse(ctx context.Context, language assets.Language, cause error) {
	app, err := newApp()
	if err != nil {
		return // the terminal is all there is
	}
	win := ui.NewWindow(ctx, app, cmp.Or(language, settings.Load().Language))
	tr := win.Tr
	win.Present(func() ui.Page {
		why := ui.Paragraph(win.Explain(cause))
		return ui.Page{Title: tr.Sprintf("Headstart cannot start"), Body: why, Primary: win.Primary(tr.Sprintf("Close"), app.Quit)}
	})
	win.SetContent(ui.Inset(10, 14, win.Root))
	win.Canvas().SetOnTypedKey(func(key *fyne.KeyEvent) { win.Key(key.Name) })
	win.Resize(fyne.NewSize(620, 260))
	win.CenterOnScreen()
	win.After(refusalShown, app.Quit)
	win.ShowAndRun()
}
