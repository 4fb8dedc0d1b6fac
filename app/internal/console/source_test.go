package console

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/drivers"
	"headstart/drivers/amp"
	"headstart/experiment/store"
	"headstart/internal/standin"
)

// connectBench is a console whose background work ends on the test's goroutine, as it does on Fyne's.
type connectBench struct {
	*console
	t     *testing.T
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

func newConnectBench(t *testing.T) *connectBench {
	t.Helper()
	data, err := store.Open(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	app, queue := test.NewTempApp(t), make(chan func(), 1<<12)
	b := &connectBench{newConsole(t.Context(), app, Options{Data: data, Language: assets.English}), t, queue}
	fyne.SetCurrentApp(benchApp{app, benchDriver{app.Driver(), queue}})
	t.Cleanup(func() { _, _ = b.shutDown(), data.Close() })
	b.start(nil)
	return b
}

func (b *connectBench) until(what string, holds func() bool) {
	b.t.Helper()
	for limit := time.After(30 * time.Second); !holds(); b.update() {
		select {
		case work := <-b.queue:
			work()
		case <-time.After(50 * time.Millisecond):
		case <-limit:
			b.t.Fatalf("gave up waiting until %s; the banner says %q", what, b.win.Notice)
		}
	}
}

func controlsOn[T fyne.CanvasObject](b *connectBench) (found []T) {
	for _, object := range test.LaidOutObjects(b.win.Content()) {
		if control, ok := object.(T); ok {
			found = append(found, control)
		}
	}
	return found
}

func (b *connectBench) press(label string) {
	b.t.Helper()
	buttons := controlsOn[*ui.Button](b)
	i := slices.IndexFunc(buttons, func(button *ui.Button) bool { return button.Text == label })
	if i < 0 {
		b.t.Fatalf("there is no button %q", label)
	}
	buttons[i].Tapped(nil)
	b.update()
}

func (b *connectBench) enter(text string) {
	focused := b.win.Canvas().Focused().(*widget.Entry)
	focused.SetText(text)
	b.win.Key(fyne.KeyReturn)
}

func (b *connectBench) leaveSimulator() {
	b.until("the simulator runs", func() bool { return b.screen == ui.WelcomeScreen })
	b.show(ui.ConnectScreen)
}

func TestScanConnectMarkAndRemember(t *testing.T) {
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	a, err := standin.LSL(standin.Shape{Rate: 250, Names: []string{"C3", "C4", "Counter"}}, standin.OutletOptions{})
	if err != nil {
		t.Fatal(err)
	}
	defer a.Close()
	b := newConnectBench(t)
	b.leaveSimulator()
	b.press("LSL stream")
	fields := controlsOn[*widget.Entry](b)
	fields[1].SetText(a.Spec[strings.Index(a.Spec, "@")+1:])
	b.press("Scan")
	b.until("the stream is found", func() bool { return fields[0].Text == "StandIn" })
	b.win.Key(fyne.KeyReturn)
	b.until("it is connected", func() bool { return b.win.Page.Primary.Text == "Continue" })

	grid := controlsOn[*widget.GridWrap](b)[0]
	for _, input := range []int{1, 2, 2, 2, 2} { // the counter goes once round, and past EEG
		grid.Select(input)
	}
	b.update()
	b.press("Apply and continue")
	b.until("the marks are applied", func() bool { return b.screen == ui.WelcomeScreen })
	if c := b.station.Info().Channels; c[0].Kind != drivers.EEG || c[1].Kind != drivers.EMG || c[2].Kind != drivers.Other {
		t.Errorf("the channels are %v", c)
	}

	again := newConnectBench(t)
	if again.screen != ui.ConnectScreen || again.setup.Spec != a.Spec ||
		!slices.Equal(again.setup.Marks, []amp.Mark{{Channel: "C4", Kind: drivers.EMG}}) {
		t.Errorf("the next start offers %+v", again.setup)
	}
}

func TestReplayAsksForRateAndUnit(t *testing.T) {
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	table := filepath.Join(t.TempDir(), "table.csv")
	if err := os.WriteFile(table, []byte("C3,C4\n"+strings.Repeat("0.00001,0.00002\n-0.00001,0\n", 500)), 0o644); err != nil {
		t.Fatal(err)
	}
	b := newConnectBench(t)
	b.leaveSimulator()
	b.press("Replay a recording")
	b.enter(table + ".missing")
	b.until("the failure shows", func() bool { return strings.Contains(b.win.Notice, "table.csv.missing") })
	b.press("Replay a recording")
	b.enter(table)
	for _, answer := range []string{"127,5", "V"} {
		b.until("a question is asked", func() bool {
			_, typing := b.win.Canvas().Focused().(*widget.Entry)
			return typing && b.win.Canvas().Overlays().Top() != nil
		})
		b.enter(answer)
	}
	b.until("it is connected", func() bool { return b.station != nil })
	if rate := b.station.Info().Rate; rate != 127.5 || b.settings.Source.Unit != "V" {
		t.Errorf("connected at %g Hz as %+v", rate, b.settings.Source)
	}
}
