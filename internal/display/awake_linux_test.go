package display

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"
)

// screenSaver stands in for a desktop's. It passes on who asks.
type screenSaver chan dbus.Sender

func (s screenSaver) Inhibit(from dbus.Sender, _, _ string) (uint32, *dbus.Error) {
	s <- from
	return 1, nil
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func await(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("never saw", what)
		}
	}
}

// ownSessionBus starts a bus, and makes it the session's for this test.
func ownSessionBus(t *testing.T) *dbus.Conn {
	if _, err := exec.LookPath("dbus-daemon"); err != nil {
		t.Skip("a stand-in desktop needs dbus-daemon")
	}
	daemon := exec.CommandContext(t.Context(), "dbus-daemon", "--session", "--nofork", "--print-address")
	announcement, err := daemon.StdoutPipe()
	must(t, err)
	must(t, daemon.Start())
	t.Cleanup(func() { _ = daemon.Wait() })
	address, err := bufio.NewReader(announcement).ReadString('\n')
	must(t, err)
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", strings.TrimSpace(address))
	bus, err := dbus.ConnectSessionBus(dbus.WithContext(t.Context()))
	must(t, err)
	return bus
}

func TestAWakeLockAsksTheDesktopAndXUntilReleased(t *testing.T) {
	bus, saver := ownSessionBus(t), make(screenSaver, 1)
	must(t, bus.Export(saver, "/org/freedesktop/ScreenSaver", "org.freedesktop.ScreenSaver"))
	_, err := bus.RequestName("org.freedesktop.ScreenSaver", 0)
	must(t, err)
	tools := t.TempDir()
	must(t, os.WriteFile(filepath.Join(tools, "xset"), []byte("#!/bin/sh\necho \"$@\" >\"$0.asked\"\n"), 0o755))
	t.Setenv("PATH", tools)

	var lock WakeLock
	lock.Hold(true)
	await(t, "X being nudged", func() bool {
		asked, _ := os.ReadFile(filepath.Join(tools, "xset.asked"))
		return string(asked) == "s reset\n"
	})
	await(t, "the desktop being asked", func() bool { return len(saver) > 0 })
	asker := string(<-saver)
	connected := func() (is bool) {
		must(t, bus.BusObject().Call("org.freedesktop.DBus.NameHasOwner", 0, asker).Store(&is))
		return is
	}
	if !connected() {
		t.Error("the request was dropped before its release")
	}
	lock.Hold(false)
	await(t, "the request end", func() bool { return !connected() })
}
