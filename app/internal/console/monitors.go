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

// Fyne cannot list monitors or put a window on one, so this file asks the GLFW underneath it.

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
// Being painted is the only moment at which GLFW tells which of its windows that is.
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
	var once sync.Once
	return canvas.NewRaster(func(_, _ int) image.Image {
		if window := glfw.GetCurrentContext(); window != nil {
			once.Do(func() { go fill(window) })
		}
		return image.NewNRGBA(image.Rect(0, 0, 1, 1))
	})
}
