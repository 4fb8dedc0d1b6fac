// Package ui is what every screen is made of: the window that shows it, its keys, dialogs and widgets.
// It all belongs to Fyne's main goroutine; slow work goes through Window.Background.
package ui

import (
	"context"
	"fmt"
	"log/slog"
	"runtime/debug"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/message"

	"headstart/app/internal/console/problem"
	"headstart/assets"
)

// Page is what a screen puts in the window.
type Page struct {
	Title, Hint string
	Body        fyne.CanvasObject
	Secondary   []*Button
	Primary     *Button        // the obvious next action, which Enter also takes
	Focus       fyne.Focusable // where typing starts
	Update      func()         // called every frame
	Leave       func()
}

// Window shows one page at a time. It knows nothing of amplifiers or visits.
type Window struct {
	fyne.Window
	Context  context.Context // ends with the program
	Language assets.Language
	Tr       *message.Printer
	Go       func(Screen)  // asks for another screen
	Notice   string        // a problem to show, until the page changes
	Details  bool          // screens show intervals, matrices and decoder names
	Settle   time.Duration // after a press or a change of the buttons, the next press is ignored for this long
	Page     Page
	Root     *fyne.Container // the page with its title and buttons

	title               *canvas.Text
	hint, problem       *widget.Label
	banner, body, tools *fyne.Container
	questions           map[fyne.CanvasObject]question // the open ones, by their overlay
	changed             time.Time                      // when the buttons were last pressed or changed
	bright              *fyne.Container
	saveFolder          string // where a card or report was last saved
}

// NewWindow leaves it to the caller to put Root in the window.
func NewWindow(ctx context.Context, app fyne.App, language assets.Language) *Window {
	app.Settings().SetTheme(newPalette())
	w := &Window{
		Window: app.NewWindow("Headstart"), Context: ctx, Language: language, Tr: language.Printer(),
		title: Heading("", 26), hint: Aside(""), problem: Paragraph(""), body: container.NewStack(),
		tools: container.New(layout.NewRowWrapLayout()), bright: container.NewVBox(),
		questions: map[fyne.CanvasObject]question{},
	}
	icon := Inset(0, 8, widget.NewIcon(theme.NewErrorThemedResource(theme.WarningIcon())))
	w.banner = container.NewStack(Outline(assets.Red), container.NewBorder(nil, nil, icon, nil, w.problem))
	w.banner.Hide()
	actions := container.NewBorder(nil, nil, nil, w.bright, w.tools)
	w.Root = container.NewBorder(Stacked(0, Inset(0, 6, w.title), w.hint, w.banner), Inset(4, 0, actions), nil, nil, w.body)
	return w
}

// Present leaves the page on show, and then builds and shows another.
func (w *Window) Present(build func() Page) {
	defer w.Recover()
	if w.Page.Leave != nil {
		w.Page.Leave()
	}
	w.Page, w.Notice = Page{}, ""
	w.Page = build()
	SetText(w.title, w.Page.Title)
	w.SetHint(w.Page.Hint)
	w.body.Objects = []fyne.CanvasObject{w.Page.Body}
	w.tools.Objects, w.bright.Objects = nil, nil
	for _, button := range w.Page.Secondary {
		button.decides = true
		w.tools.Add(button)
	}
	if w.Page.Primary != nil {
		w.Page.Primary.decides = true
		w.bright.Add(AtLeast(230, 0, w.Page.Primary))
	}
	Reflow(w.Root)
	w.changed = time.Now()
	w.Canvas().Unfocus()
	if w.Page.Focus != nil {
		w.Canvas().Focus(w.Page.Focus)
	}
}

// GoTo returns an action that asks for a screen.
func (w *Window) GoTo(s Screen) func() { return func() { w.Go(s) } }

// SetHint changes the line under the title.
func (w *Window) SetHint(hint string) {
	w.hint.Importance, w.Page.Hint = widget.LowImportance, hint
	w.hint.SetText(hint)
}

// Tell puts a remark in the hint's place for a while.
func (w *Window) Tell(remark string) {
	const shownFor = 8 * time.Second
	w.hint.Importance = widget.WarningImportance
	w.hint.SetText(remark)
	w.After(shownFor, func() {
		if w.hint.Text == remark {
			w.SetHint(w.Page.Hint)
		}
	})
}

// After acts later, on the main goroutine.
func (w *Window) After(delay time.Duration, act func()) {
	w.Background(func() error {
		select {
		case <-time.After(delay):
		case <-w.Context.Done():
		}
		return nil
	}, func(error) { act() })
}

// SetBanner shows a problem above the page, or none.
func (w *Window) SetBanner(text string) {
	if text != w.problem.Text {
		w.banner.Hidden = text == ""
		w.problem.SetText(text)
		Reflow(w.Root)
	}
}

// Explain turns an error into a sentence in the operator's language. Nil gives none.
func (w *Window) Explain(err error) string {
	if err == nil || err.Error() == "" {
		return ""
	}
	return sentence(w.Translate(err.Error()))
}

// Translate is for a warning from below the console, where all is in English.
func (w *Window) Translate(warning string) string { return problem.Translate(w.Language, warning) }

// Warn makes a problem the notice, and reports whether there was one.
func (w *Window) Warn(err error) bool {
	if err != nil {
		slog.Warn("shown to the operator", "problem", err)
		w.Notice = w.Explain(err)
	}
	return err != nil
}

// Recover is deferred, so that a fault in one screen does not end the day.
func (w *Window) Recover() {
	if cause := recover(); cause != nil {
		w.Page.Update = nil
		w.Warn(internalError(cause))
	}
}

func internalError(cause any) error {
	slog.Error("internal error", "cause", cause, "stack", string(debug.Stack()))
	return fmt.Errorf("internal error: %v; please report it with the log file", cause)
}

// Background runs slow work off the main goroutine, and then done on it.
func (w *Window) Background(work func() error, done func(error)) {
	go func() {
		var err error
		defer func() {
			if cause := recover(); cause != nil {
				err = internalError(cause)
			}
			if w.Context.Err() != nil {
				return
			}
			fyne.Do(func() {
				defer w.Recover()
				if w.Context.Err() == nil { // once Fyne has stopped, Do runs on any goroutine
					done(err)
				}
			})
		}()
		err = work()
	}()
}

// Fetch is Background for work that has a result.
func Fetch[T any](w *Window, work func() (T, error), done func(T, error)) {
	var result T
	w.Background(func() (err error) {
		result, err = work()
		return err
	}, func(err error) { done(result, err) })
}

// Wait is Background for work during which clicks and keys are kept from the window.
func (w *Window) Wait(work func() error, done func(error)) {
	cover := widget.NewModalPopUp(Inset(10, 20, Heading(w.Tr.Sprintf("One moment…"), 18)), w.Canvas())
	cover.Show()
	w.Background(work, func(err error) {
		cover.Hide()
		done(err)
	})
}
