package console

import (
	"fmt"
	"image"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// Fyne cannot list monitors or put a window on one, so this file asks the GLFW underneath it.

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

// fillMonitor returns an invisible object that makes the window it is put in fill a monitor.
// Being painted is the only moment at which GLFW tells which of its windows that is.
func fillMonitor(index int, stillOpen func() bool) fyne.CanvasObject {
	var once sync.Once
	return canvas.NewRaster(func(_, _ int) image.Image {
		if window := glfw.GetCurrentContext(); window != nil {
			once.Do(func() {
				go fyne.Do(func() { // after this paint, not in the middle of it
					if monitors := glfw.GetMonitors(); index < len(monitors) && stillOpen() {
						if mode := monitors[index].GetVideoMode(); mode != nil {
							window.SetMonitor(monitors[index], 0, 0, mode.Width, mode.Height, mode.RefreshRate)
						}
					}
				})
			})
		}
		return image.NewNRGBA(image.Rect(0, 0, 1, 1))
	})
}
