package stage

import (
	"context"
	"fmt"
	"image"
	"time"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/inpututil"

	"headstart/assets"
	"headstart/games/internal/canvas"
	"headstart/games/internal/sound"
	"headstart/internal/display"
)

const (
	// A frame that took longer is cut short, so that a frozen window costs no life.
	longestFrame = 0.5
	// Without vertical sync, frames would take all the processor time that the decoder leaves.
	shortestFrame = time.Second / 75
)

// window joins a stage to Ebitengine.
type window struct {
	ctx           context.Context
	stage         *stage
	canvas        canvas.Canvas
	devices       devices
	lastFrame     time.Time
	width, height int
	failure       error
}

// Show runs a scene in a window until the player leaves or ctx ends. It needs the main
// goroutine, and works once in a process.
func Show(ctx context.Context, title string, scene Scene, settings Settings) error {
	if err := display.Check(); err != nil {
		return err
	}
	var awake display.WakeLock
	awake.Hold(true)
	defer awake.Hold(false)
	chooseMonitor(settings.Monitor)
	ebiten.SetWindowTitle(title)
	ebiten.SetWindowIcon([]image.Image{assets.Icon(64)})
	ebiten.SetWindowSize(1152, 648) // leaves room for a title bar and a panel on 1366×768
	ebiten.SetWindowSizeLimits(480, 270, -1, -1)
	ebiten.SetWindowResizingMode(ebiten.WindowResizingModeEnabled)
	ebiten.SetWindowClosingHandled(true)
	ebiten.SetFullscreen(settings.FullScreen)
	ebiten.SetRunnableOnUnfocused(true) // a game that waits must still take in the EEG
	ebiten.SetScreenClearedEveryFrame(false)
	ebiten.SetTPS(ebiten.SyncWithFPS)
	if !settings.Mute {
		sound.Play()
	}
	w := &window{ctx: ctx, stage: newStage(scene, settings)}
	if err := ebiten.RunGame(w); err != nil && w.failure == nil {
		return fmt.Errorf("cannot show the game's window; check that the display works and has OpenGL: %w", err)
	}
	return w.failure
}

// chooseMonitor falls back on the primary one. Left to itself, Ebitengine takes the one under the pointer.
func chooseMonitor(index int) {
	monitors := ebiten.AppendMonitors(nil)
	if index < 0 || index >= len(monitors) {
		index = 0
	}
	if len(monitors) > 0 {
		ebiten.SetMonitor(monitors[index])
	}
}

func (w *window) Update() error {
	defer w.catch()
	if w.ctx.Err() != nil || w.failure != nil {
		return ebiten.Termination
	}
	time.Sleep(shortestFrame - time.Since(w.lastFrame))
	now, seconds := time.Now(), 0.0
	if !w.lastFrame.IsZero() {
		seconds = min(longestFrame, now.Sub(w.lastFrame).Seconds())
	}
	w.lastFrame = now
	if inpututil.IsKeyJustPressed(ebiten.KeyF11) {
		ebiten.SetFullscreen(!ebiten.IsFullscreen())
	}
	in, keys := w.devices.read(w.width, w.height)
	notes, quit := w.stage.update(seconds, in, keys)
	if quit {
		return ebiten.Termination
	}
	if len(notes) > 0 {
		sound.Play(notes...)
	}
	return nil
}

func (w *window) Draw(screen *ebiten.Image) {
	defer w.catch()
	screen.Fill(assets.Night)
	w.canvas.Begin(w.width, w.height)
	w.stage.draw(&w.canvas)
	w.canvas.Flush(screen)
}

// Layout asks for the window's real pixels, so that nothing is drawn small and then blown up.
func (w *window) Layout(width, height int) (int, int) {
	scale := 1.0
	if monitor := ebiten.Monitor(); monitor != nil {
		scale = monitor.DeviceScaleFactor()
	}
	w.width, w.height = max(1, int(float64(width)*scale)), max(1, int(float64(height)*scale))
	return w.width, w.height
}

// catch turns a panic into an error, since Ebitengine calls from a goroutine of its own.
func (w *window) catch() {
	if cause := recover(); cause != nil {
		w.failure = fmt.Errorf("the game stopped on a fault in Headstart; please report it: %v", cause)
	}
}
