//go:build linux

package app

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"headstart/drivers/recording"
	"headstart/experiment/store"
)

// asProgram makes the test binary act as headstart, which the console also starts for its games.
const asProgram = "HEADSTART_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		os.Exit(Main(os.Args[1:]))
	}
	os.Exit(m.Run())
}

// desktop is an X server of the test's own, with a console on it.
type desktop struct {
	*testing.T
	env     []string
	data    string
	console *exec.Cmd
	logged  int // how much of the log has been waited past
}

func newDesktop(t *testing.T) *desktop {
	for _, tool := range []string{"Xvfb", "openbox", "xdotool"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("driving real windows needs %s", tool)
		}
	}
	d := &desktop{T: t, data: t.TempDir(), env: append(os.Environ(), asProgram+"=1", "XDG_CONFIG_HOME="+t.TempDir(), "FYNE_SCALE=1")}
	server := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset")
	announcement, err := server.StdoutPipe()
	d.check(err)
	d.start(server)
	number, err := bufio.NewReader(announcement).ReadString('\n')
	d.check(err)
	d.env = append(d.env, "DISPLAY=:"+strings.TrimSpace(number))
	d.start(exec.Command("openbox"))
	d.await("the window manager", func() bool { return d.xdotool("get_desktop") != "" })
	return d
}

func (d *desktop) check(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d *desktop) start(cmd *exec.Cmd) {
	cmd.Env = d.env
	d.check(cmd.Start())
	d.Cleanup(func() {
		_ = cmd.Process.Signal(syscall.SIGTERM)
		_ = cmd.Wait()
	})
}

// xdotool returns nothing if it fails, as it does for a window that is not there yet.
func (d *desktop) xdotool(args ...string) string {
	cmd := exec.Command("xdotool", args...)
	cmd.Env = d.env
	out, _ := cmd.Output()
	return strings.TrimSpace(string(out))
}

func (d *desktop) await(what string, happened func() bool) {
	d.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			d.Fatalf("never saw %s; the log:\n%s", what, d.log())
		}
	}
}

func (d *desktop) log() string {
	text, _ := os.ReadFile(filepath.Join(d.data, ".headstart", "headstart.log"))
	return string(text)
}

// awaitLog waits for words to be logged after those that were last waited for.
func (d *desktop) awaitLog(words string) {
	d.Helper()
	d.await(words, func() bool { return strings.Contains(d.log()[d.logged:], words) })
	d.logged += strings.Index(d.log()[d.logged:], words) + len(words)
}

func (d *desktop) window(title string) (id string) {
	d.Helper()
	d.await("the window "+title, func() bool {
		id = d.xdotool("search", "--onlyvisible", "--name", "^"+title+"$")
		return id != ""
	})
	return id
}

func (d *desktop) press(keys ...string) {
	d.xdotool("windowactivate", "--sync", d.window("Headstart"))
	for _, key := range keys {
		if key == "Return" {
			d.xdotool("key", "Shift_L") // another key in between shows that it is no double press
		}
		d.xdotool("key", key, "sleep", "0.3")
	}
}

func (d *desktop) openConsole(args ...string) {
	d.console = exec.Command(os.Args[0], append(args, "--data", d.data)...)
	d.start(d.console)
	d.awaitLog("Welcome a visitor")
}

// recorded gives the length and the event labels of a visit's first run, as they are on disk now.
func (d *desktop) recorded(id store.ID) (seconds float64, labels string) {
	data, err := store.View(d.data)
	d.check(err)
	runs := data.Recordings(id)
	if len(runs) == 0 {
		return 0, ""
	}
	reader, err := recording.Open(runs[0], recording.Options{})
	if err != nil {
		return 0, ""
	}
	defer reader.Close()
	for _, event := range reader.Events() {
		labels += event.Label + " "
	}
	return float64(reader.Samples()) / reader.Info().Rate, labels
}

func (d *desktop) awaitSignal(id store.ID, more float64) {
	d.Helper()
	before, _ := d.recorded(id)
	d.await("the recording grow", func() bool {
		seconds, _ := d.recorded(id)
		return seconds >= before+more
	})
}

func (d *desktop) playABall(id store.ID) {
	d.xdotool("windowactivate", "--sync", d.window("Headstart: Pong"))
	d.await("a ball that counts", func() bool {
		_, labels := d.recorded(id)
		if !strings.Contains(labels, "pong/start") {
			d.xdotool("keydown", "space", "sleep", "0.5", "keyup", "space")
		}
		return strings.Contains(labels, "pong/return") || strings.Contains(labels, "pong/miss")
	})
}

// killGame checks whose process the window names: a zero would kill the whole process group.
func (d *desktop) killGame() {
	d.Helper()
	game, err := strconv.Atoi(d.xdotool("getwindowpid", d.window("Headstart: Pong")))
	d.check(err)
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", game))
	d.check(err)
	if !strings.Contains(string(status), fmt.Sprintf("PPid:\t%d\n", d.console.Process.Pid)) {
		d.Fatalf("the game's window names process %d, which the console did not start", game)
	}
	d.check(syscall.Kill(game, syscall.SIGKILL))
}

var firstVisit = store.ID{Visitor: 1, Session: 1}

const shortVisit = `
[train]
sets = 3
lead_in = 1
rest = 0
prepare = 0.3
move = 1.2
[calibrate]
window = [0.2, 1.2]
[test]
sets = 1
lead_in = 1
rest = 0
move = 1.2
feedback = 0.2
`

func TestAShortVisitInRealWindows(t *testing.T) {
	d := newDesktop(t)
	protocol := filepath.Join(t.TempDir(), "short.toml")
	d.check(os.WriteFile(protocol, []byte(shortVisit), 0o644))
	d.openConsole("--amp", "sim:strong", "--protocol", protocol)

	// A nickname, Enter with the focus on a radio button, and "yes" to the question.
	d.press("A", "d", "a", "Tab", "Return", "Tab", "Return")
	d.awaitLog("Fit the cap")
	d.awaitSignal(firstVisit, 3)
	d.press("Return", "Tab", "Return") // go on without the red electrodes
	d.awaitLog("title=Train")
	d.press("Return")
	d.awaitLog("title=Calibrate")
	d.awaitLog("title=Calibrate") // now with the verdict
	d.press("F6", "Return")
	d.await("the test", func() bool {
		_, labels := d.recorded(firstVisit)
		return strings.Count(labels, "prediction/") == 2
	})

	d.await("its score", func() bool {
		data, err := store.View(d.data)
		d.check(err)
		record, _ := data.Load(firstVisit)
		return record.Test != nil
	})
	d.press("F7", "Return")
	d.killGame()
	d.awaitLog("The game stopped unexpectedly")
	d.awaitSignal(firstVisit, 1)

	d.press("Return")
	d.playABall(firstVisit)
	d.press("F8", "Tab", "Return") // yes, end the game
	d.awaitLog("game ended")
	d.press("Return") // next visitor
	d.awaitLog("Welcome a visitor")

	data, err := store.View(d.data)
	d.check(err)
	record, err := data.Load(firstVisit)
	d.check(err)
	if record.Nickname != "Ada" || len(record.LeftOut) != 3 || record.Calibration == nil ||
		record.Test == nil || len(record.Pong) != 1 || record.Ended.IsZero() {
		t.Errorf("the visit was stored as %+v", record)
	}
	if strings.Contains(d.log(), "level=ERROR") {
		t.Errorf("errors were logged:\n%s", d.log())
	}
}

func TestAKilledConsoleKeepsItsRecordingAndResumes(t *testing.T) {
	d := newDesktop(t)
	d.openConsole()
	d.press("Return", "Tab", "Return")
	d.awaitSignal(firstVisit, 2)
	d.check(d.console.Process.Kill())
	_ = d.console.Wait() // it was killed

	d.openConsole()
	if seconds, _ := d.recorded(firstVisit); seconds < 2 {
		t.Errorf("%.1f s survived, want at least 2", seconds)
	}
	d.press("Return") // the offer to resume has the focus
	d.await("a second run", func() bool {
		data, err := store.View(d.data)
		return err == nil && len(data.Recordings(firstVisit)) == 2
	})
	d.check(d.console.Process.Signal(syscall.SIGTERM))
	if err := d.console.Wait(); err != nil {
		t.Errorf("asked to end, the console gave %v", err)
	}
}
