package console

import (
	"errors"
	"fmt"
	"image"
	"sync"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"github.com/go-gl/glfw/v3.3/glfw"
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

// monitor is the chosen one, or the primary one if that has been unplugged.
func (c *console) monitor() int {
	if chosen := c.settings.Monitor; chosen > 0 && chosen < len(glfw.GetMonitors()) {
		return chosen
	}
	return 0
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

// rescueKeys keeps the console's own keys from vanishing into a radio button, a slider or any
// other stock control that has the focus.
func (c *console) rescueKeys(window *glfw.Window) {
	var fynes glfw.KeyCallback
	fynes = window.SetKeyCallback(func(w *glfw.Window, key glfw.Key, scancode int, action glfw.Action, mods glfw.ModifierKey) {
		name := keyName(key)
		switch c.window.Canvas().Focused().(type) {
		case nil, *button, *field, *menu: // these pass them on
			name = ""
		case *textArea:
			if name == fyne.KeyReturn {
				name = ""
			}
		}
		enterHeld := action == glfw.Repeat && keyName(key) == fyne.KeyReturn // it would race through the steps
		switch {
		case enterHeld:
		case name == "" || action != glfw.Press || c.window.Canvas().Overlays().Top() != nil:
			fynes(w, key, scancode, action, mods)
		default:
			c.takeKey(&fyne.KeyEvent{Name: name})
		}
	})
}

// keyName is empty for a key that the console has no use for.
func keyName(key glfw.Key) fyne.KeyName {
	switch {
	case key == glfw.KeyEnter || key == glfw.KeyKPEnter:
		return fyne.KeyReturn
	case key == glfw.KeyEscape:
		return fyne.KeyEscape
	case key >= glfw.KeyF1 && key <= glfw.KeyF11:
		return fyne.KeyName(fmt.Sprintf("F%d", key-glfw.KeyF1+1))
	}
	return ""
}
