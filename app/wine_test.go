//go:build linux

package app

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"headstart/drivers"
	"headstart/internal/standin"
)

// windowsDesktop is a desktop with the Windows package unzipped in a Wine prefix of its own.
type windowsDesktop struct {
	*desktop
	program string
	viewed  string // a file that names what was handed to a viewer
}

func newWindowsDesktop(t *testing.T) windowsDesktop {
	zip := os.Getenv("HEADSTART_WINDOWS_ZIP")
	if zip == "" {
		t.Skip("make test-windows runs the Windows package under Wine")
	}
	home := t.TempDir()
	drive, viewer := filepath.Join(home, "wine", "drive_c"), filepath.Join(home, "xdg-open")
	w := windowsDesktop{desktop: newDesktop(t), program: `C:\Eén map\headstart\headstart.exe`, viewed: viewer + ".viewed"}
	w.env = append(w.env, "HOME="+home, "WINEPREFIX="+filepath.Dir(drive), "PATH="+home+":"+os.Getenv("PATH"),
		"LC_ALL=C.UTF-8", "WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree=;mshtml=;winemenubuilder.exe=")
	w.check(os.WriteFile(viewer, []byte("#!/bin/sh\necho \"$@\" >\"$0.viewed\"\n"), 0o755))
	t.Cleanup(func() {
		w.run("wineserver", "--kill")
		w.run("wineserver", "--wait") // it writes the registry as it ends
	})
	w.run("wineboot", "--init")
	w.run("x86_64-w64-mingw32-gcc", "-shared", "-o", filepath.Join(drive, "windows", "system32", "bcryptprimitives.dll"),
		filepath.Join("testdata", "bcryptprimitives.c"), "-ladvapi32")
	w.run("unzip", "-q", zip, "-d", filepath.Join(drive, "Eén map"))
	profile := w.run("wine", "winepath", "--unix", w.run("wine", "cmd", "/c", "echo %USERPROFILE%"))
	w.data = filepath.Join(profile, "Headstart")
	return w
}

// run returns a command's output. That goes through a file, since Wine's server would hold a pipe open.
func (w windowsDesktop) run(name string, args ...string) string {
	w.Helper()
	output, err := os.CreateTemp(w.TempDir(), "")
	w.check(err)
	defer output.Close()
	cmd := exec.Command(name, args...)
	cmd.Env, cmd.Stdout, cmd.Stderr = w.env, output, os.Stderr
	w.check(cmd.Run())
	text, err := os.ReadFile(output.Name())
	w.check(err)
	return strings.TrimSpace(string(text))
}

// doubleClick makes Explorer the parent. Its desktop "root" is X's own, so the windows can be found by name.
func (w windowsDesktop) doubleClick() {
	w.start(exec.Command("wine", "explorer", "/desktop=root", w.program))
	w.awaitLog("Welcome a visitor")
}

func TestUnderWine(t *testing.T) {
	w := newWindowsDesktop(t)
	w.visitFromAStandIn()
	w.doubleClick()
	w.playNow()
	w.openTheCard()
	w.forget()
	if strings.Contains(w.log(), "level=ERROR") {
		t.Errorf("errors were logged:\n%s", w.log())
	}
}

func (w windowsDesktop) visitFromAStandIn() {
	buffer, err := standin.Kinds()[0].Start(standin.Eight(), "")
	w.check(err)
	defer buffer.Close()
	protocol := filepath.Join(w.TempDir(), "brief.toml")
	w.check(os.WriteFile(protocol, []byte(briefVisit), 0o644))
	line := w.run("wine", w.program, "run", "--amp", buffer.Spec, "--protocol", "Z:"+protocol, "--data", `C:\stand-in`, "--json")
	var summary visitSummary
	w.check(json.Unmarshal([]byte(line), &summary))
	if summary.Origin != drivers.Live || summary.Test == nil || summary.Pong == nil || !summary.Pong.Finished {
		w.Errorf("the stand-in's visit ended as %s", line)
	}
}

// click takes a place counted from the console's bottom right corner.
func (w windowsDesktop) click(left, up int) {
	var x, y, width, height int
	console := w.window("Headstart")
	geometry := w.xdotool("getwindowgeometry", "--shell", console)
	_, err := fmt.Sscanf(geometry, "WINDOW="+console+"\nX=%d\nY=%d\nWIDTH=%d\nHEIGHT=%d", &x, &y, &width, &height)
	w.check(err)
	w.xdotool("mousemove", "--window", console, strconv.Itoa(width-left), strconv.Itoa(height-up), "sleep", "1", "click", "1", "sleep", "1")
}

func (w windowsDesktop) playNow() {
	w.click(900, 550)                  // Play now
	w.press("Return", "Tab", "Return") // "yes" to the question
	w.awaitLog("Fit the cap")
	w.awaitSignal(firstVisit, 5)
	w.press("Return", "Tab", "Return") // go on without the red electrodes
	w.awaitLog("title=Settle")
	w.press("Return")
	w.playABall(firstVisit)
	w.press("F8", "Tab", "Return") // yes, end the game
	w.awaitLog("game ended")
}

func (w windowsDesktop) openTheCard() {
	w.click(110, 174)
	w.await("the card in a viewer", func() bool {
		viewed, _ := os.ReadFile(w.viewed)
		return strings.Contains(string(viewed), "card.pdf")
	})
}

func (w windowsDesktop) forget() {
	w.click(920, 79)
	w.press("Tab", "Return")
	w.awaitLog("visitor forgotten")
	w.check(filepath.WalkDir(w.data, func(path string, _ fs.DirEntry, err error) error {
		if strings.Contains(path, firstVisit.Subject()) {
			w.Errorf("%s is left", path)
		}
		return err
	}))
}
