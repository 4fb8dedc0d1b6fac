//go:build !windows && !darwin

package display

import (
	"context"
	"os/exec"
	"time"

	"github.com/godbus/dbus/v5"
)

// nudgeInterval is well under the shortest delay that desktops offer, a minute.
const nudgeInterval = 20 * time.Second

// stayAwake asks the desktop, and nudges the X server too, which blanks by itself where there is no desktop.
func stayAwake(ctx context.Context) {
	go inhibitScreenSaver(ctx)
	for ctx.Err() == nil {
		_ = exec.CommandContext(ctx, "xset", "s", "reset").Run()
		select {
		case <-ctx.Done():
		case <-time.After(nudgeInterval):
		}
	}
}

// inhibitScreenSaver holds for as long as its connection, which ends with ctx.
func inhibitScreenSaver(ctx context.Context) {
	bus, err := dbus.SessionBusPrivateNoAutoStartup(dbus.WithContext(ctx))
	if err != nil || bus.Auth(nil) != nil || bus.Hello() != nil {
		return
	}
	saver := bus.Object("org.freedesktop.ScreenSaver", "/org/freedesktop/ScreenSaver")
	saver.CallWithContext(ctx, "org.freedesktop.ScreenSaver.Inhibit", 0, "Headstart", "EEG games need no keys")
}
