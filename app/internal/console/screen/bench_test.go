// Each screen is tested here alone: in a bare window, with no console and no display.
package screen_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/drivers/amp"
	"headstart/experiment"
	"headstart/experiment/store"
)

// bench is a window whose background work ends on the test's goroutine, as it does on Fyne's.
type bench struct {
	*ui.Window
	t     *testing.T
	data  *store.Store
	went  []ui.Screen // where the screen asked to go
	queue chan func()
}

type benchApp struct {
	fyne.App
	driver benchDriver
}

type benchDriver struct {
	fyne.Driver
	queue chan func()
}

func (a benchApp) Driver() fyne.Driver                    { return a.driver }
func (d benchDriver) DoFromGoroutine(work func(), _ bool) { d.queue <- work }

func newBench(t *testing.T) *bench {
	t.Helper()
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	t.Setenv("AppData", t.TempDir())
	data := must(store.Open(t.TempDir()))
	t.Cleanup(func() { _ = data.Close() })
	app := test.NewApp()
	b := &bench{Window: ui.NewWindow(t.Context(), app, assets.English), t: t, data: data, queue: make(chan func(), 1<<12)}
	fyne.SetCurrentApp(benchApp{app, benchDriver{app.Driver(), b.queue}})
	b.Go = func(s ui.Screen) { b.went = append(b.went, s) }
	b.SetContent(b.Root)
	b.Resize(fyne.NewSize(1060, 620))
	return b
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (b *bench) simulator() *experiment.Station {
	station := experiment.NewStation(must(amp.Open(b.t.Context(), "sim", amp.Options{})))
	b.t.Cleanup(func() { _ = station.Close() })
	return station
}

func (b *bench) show(page ui.Page) {
	b.Present(func() ui.Page { return page })
	b.frame()
}

func (b *bench) frame() {
	if b.Page.Update != nil {
		b.Page.Update()
	}
}

func (b *bench) until(what string, holds func() bool) {
	b.t.Helper()
	for limit := time.After(time.Minute); !holds(); b.frame() {
		select {
		case work := <-b.queue:
			work()
		case <-time.After(20 * time.Millisecond):
		case <-limit:
			b.t.Fatalf("gave up waiting until %s; the notice is %q, and the window says:\n%s", what, b.Notice, b.text())
		}
	}
}

// visible lists what the operator can see of a kind: in the dialog if one is open, and else on the page.
func visible[T fyne.CanvasObject](b *bench) (found []T) {
	var walk func(fyne.CanvasObject)
	walk = func(object fyne.CanvasObject) {
		if !object.Visible() {
			return
		}
		if match, ok := object.(T); ok {
			found = append(found, match)
		}
		var children []fyne.CanvasObject
		switch object := object.(type) {
		case *fyne.Container:
			children = object.Objects
		case fyne.Widget:
			children = test.WidgetRenderer(object).Objects()
		}
		for _, child := range children {
			walk(child)
		}
	}
	walk(cmp.Or(b.Canvas().Overlays().Top(), b.Content()))
	return found
}

func (b *bench) text() string {
	var words []string
	for _, text := range visible[*canvas.Text](b) {
		words = append(words, strings.Fields(text.Text)...)
	}
	return strings.Join(words, " ")
}

func (b *bench) says(words string) bool { return strings.Contains(b.text(), words) }

func (b *bench) wantText(words string) {
	b.t.Helper()
	if !b.says(words) {
		b.t.Errorf("want %q, but the window says:\n%s", words, b.text())
	}
}

func (b *bench) wantWent(screens ...ui.Screen) {
	b.t.Helper()
	if !slices.Equal(b.went, screens) {
		b.t.Errorf("it went to the screens %v, want %v", b.went, screens)
	}
}

func (b *bench) press(label string) {
	b.t.Helper()
	buttons := visible[*ui.Button](b)
	i := slices.IndexFunc(buttons, func(button *ui.Button) bool { return button.Text == label })
	if i < 0 {
		b.t.Fatalf("there is no button %q in:\n%s", label, b.text())
	}
	buttons[i].Tapped(nil)
	b.frame()
}

func (b *bench) enter() {
	b.Key(fyne.KeyReturn)
	b.frame()
}
