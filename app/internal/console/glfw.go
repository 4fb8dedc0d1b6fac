package console

import (
	"errors"
	"fmt"
	"image"
	"strings"
	"sync"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"github.com/go-gl/glfw/v3.3/glfw"

	"headstart/app/internal/console/settings"
	"headstart/app/internal/console/ui"
)

// This file asks the GLFW beneath Fyne for what Fyne cannot do.

// checkGraphics tries a hidden window, since Fyne ends the process when it cannot have one.
func checkGraphics() (err error) {
	defer func() {
		// GLFW's binding reports a display that does not answer by a panic in the next call.
		if recover() != nil || err != nil {
			err = errors.New("cannot open a window: check that the display works and has OpenGL 2.1, or use 'headstart run' for visits without one")
		}
	}()
	if err := glfw.Init(); err != nil {
		return err
	}
	defer glfw.DefaultWindowHints()
	glfw.WindowHint(glfw.Visible, glfw.False)
	window, err := glfw.CreateWindow(1, 1, "", nil, nil)
	if err == nil {
		window.Destroy()
	}
	return err
}

// monitorNames lists the monitors, the primary one first, as the games number them too.
func monitorNames() []string {
	var names []string
	for _, monitor := range glfw.GetMonitors() {
		name := monitor.GetName()
		if mode := monitor.GetVideoMode(); mode != nil {
			name = fmt.Sprintf("%s (%d×%d)", name, mode.Width, mode.Height)
		}
		names = append(names, name)
	}
	return names
}

// monitorOf is the chosen monitor, or the primary one if that has been unplugged.
func monitorOf(s *settings.Settings) int {
	if s.Monitor > 0 && s.Monitor < len(glfw.GetMonitors()) {
		return s.Monitor
	}
	return 0
}

// onOwnMonitor reports whether the visitor's screen hides nothing of the console.
func onOwnMonitor(s *settings.Settings) bool {
	return s.Place == settings.FullScreen && monitorOf(s) > 0
}

// moveDelay gives the window manager time to move a window before it is asked to enlarge it.
const moveDelay = 200 * time.Millisecond

// fillMonitor returns an invisible object that makes the window it is put in fill a monitor.
func fillMonitor(index int, stillOpen func() bool, filled func()) fyne.CanvasObject {
	withMonitor := func(act func(*glfw.Monitor, *glfw.VidMode)) {
		fyne.Do(func() {
			if monitors := glfw.GetMonitors(); index < len(monitors) && stillOpen() && monitors[index].GetVideoMode() != nil {
				act(monitors[index], monitors[index].GetVideoMode())
			}
		})
	}
	fill := func(window *glfw.Window) {
		// Some window managers fill whichever monitor the window is on, whatever it asks for.
		withMonitor(func(monitor *glfw.Monitor, _ *glfw.VidMode) {
			x, y := monitor.GetPos()
			window.SetPos(x+32, y+32)
		})
		time.Sleep(moveDelay)
		withMonitor(func(monitor *glfw.Monitor, mode *glfw.VidMode) {
			window.SetMonitor(monitor, 0, 0, mode.Width, mode.Height, mode.RefreshRate)
			filled()
		})
	}
	return findWindow(func(window *glfw.Window) { go fill(window) })
}

// findWindow returns an invisible object that reports, once, the window that it is put in.
// Being painted is the only moment at which GLFW tells which of its windows that is.
func findWindow(found func(*glfw.Window)) fyne.CanvasObject {
	var once sync.Once
	return canvas.NewRaster(func(_, _ int) image.Image {
		if window := glfw.GetCurrentContext(); window != nil {
			once.Do(func() { found(window) })
		}
		return image.NewNRGBA(image.Rect(0, 0, 1, 1))
	})
}

// fitWorkArea shrinks the console to the room that a taskbar leaves, which is little on a scaled display.
func (c *console) fitWorkArea(window *glfw.Window) {
	c.win.After(moveDelay, func() { // by then it has its frame
		monitor := glfw.GetPrimaryMonitor()
		if monitor == nil {
			return
		}
		x, y, roomWide, roomHigh := monitor.GetWorkarea()
		left, top, right, bottom := window.GetFrameSize()
		roomWide, roomHigh = roomWide-left-right, roomHigh-top-bottom
		wide, high := window.GetSize()
		if wide <= roomWide && high <= roomHigh || roomWide <= 0 || roomHigh <= 0 {
			return
		}
		perPixel := c.win.Canvas().Size().Height / float32(high)
		wide, high = min(wide, roomWide), min(high, roomHigh)
		c.win.Resize(fyne.NewSize(perPixel*float32(wide), perPixel*float32(high)))
		window.SetPos(x+left+(roomWide-wide)/2, y+top+(roomHigh-high)/2)
	})
}

// interceptKeys gives the console its keys, which Fyne would send only to the control that has the focus.
func (c *console) interceptKeys(window *glfw.Window) {
	var toFyne glfw.KeyCallback
	toFyne = window.SetKeyCallback(func(w *glfw.Window, key glfw.Key, scancode int, action glfw.Action, mods glfw.ModifierKey) {
		name := keyName(key)
		switch c.win.Canvas().Focused().(type) {
		case nil, *ui.Button: // other controls need their letters and arrows
			if action != glfw.Repeat {
				c.hold(name, action == glfw.Press)
			}
		}
		enterHeld := action == glfw.Repeat && name == fyne.KeyReturn // it would race through the steps
		taken := enterHeld || action == glfw.Press && c.win.Key(name)
		if !taken {
			toFyne(w, key, scancode, action, mods)
		}
	})
}

// keyName is empty for a key that the console has no use for.
func keyName(key glfw.Key) fyne.KeyName {
	switch {
	case key >= glfw.KeyF1 && key <= glfw.KeyF11:
		return fyne.KeyName(fmt.Sprintf("F%d", key-glfw.KeyF1+1))
	case key >= glfw.KeySemicolon && key <= glfw.KeyZ: // letters go by the keyboard's layout
		return fyne.KeyName(strings.ToUpper(glfw.GetKeyName(key, 0)))
	}
	return map[glfw.Key]fyne.KeyName{
		glfw.KeyEnter: fyne.KeyReturn, glfw.KeyKPEnter: fyne.KeyReturn, glfw.KeyEscape: fyne.KeyEscape,
		glfw.KeyLeft: fyne.KeyLeft, glfw.KeyRight: fyne.KeyRight,
	}[key]
}
