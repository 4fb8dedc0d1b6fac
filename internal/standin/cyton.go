package standin

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Board is an OpenBCI Cyton behind its dongle. With sixteen channels at 125 Hz it has a Daisy.
type Board struct {
	*Amplifier
	link     string // the port's name, which lasts through unplugging
	terminal *terminal

	streaming bool
	counter   byte
	fresh     bool // no packet has gone since the start command
	inputs    [16]boardInput
	command   []byte
	packets   []byte
}

type boardInput struct {
	gain    float64
	leadOff bool
}

// Kilohms is the impedance of the stand-in's electrodes.
func Kilohms(input int) float64 { return 5 * float64(input+1) }

// Cyton plugs a dongle in, under a name in the given folder. The board was left streaming.
func Cyton(shape Shape, folder string) (*Board, error) {
	b := &Board{Amplifier: newAmplifier(shape), link: filepath.Join(folder, "ttyCyton")}
	b.powerOn()
	b.streaming = true
	b.mu.Lock()
	err := b.plugIn()
	b.mu.Unlock()
	if err != nil {
		return nil, err
	}
	b.Spec = "cyton:" + b.link
	b.run(b)
	return b, nil
}

func (b *Board) plugIn() error {
	t, err := openTerminal()
	if err != nil {
		return err
	}
	b.terminal = t
	b.workers.Go(func() {
		received := make([]byte, 64)
		for {
			n, err := t.master.Read(received)
			if err != nil {
				return
			}
			b.locked(func() {
				for _, c := range received[:n] {
					b.obey(c)
				}
			})
		}
	})
	return os.Symlink(t.slave.Name(), b.link)
}

func (b *Board) close() {
	if b.terminal != nil {
		_ = os.Remove(b.link)
		b.terminal.slave.Close()
		b.terminal.master.Close()
		b.terminal = nil
	}
}

func (b *Board) cut() {
	b.close()
	b.later(400*time.Millisecond, func() { _ = b.plugIn() }) // a test notices a port that stays away
}

// write loses what the port has no room for, as the dongle does.
func (b *Board) write(data []byte) {
	if b.terminal != nil && len(data) > 0 {
		_ = b.terminal.master.SetWriteDeadline(time.Now().Add(250 * time.Millisecond))
		_, _ = b.terminal.master.Write(data)
	}
}

func (b *Board) hang()              { b.streaming = false }
func (b *Board) garble(junk []byte) { b.write(junk) }
func (b *Board) powerOff()          { b.streaming = false }

func (b *Board) powerOn() {
	for i := range b.inputs {
		b.inputs[i] = boardInput{gain: 24}
	}
}

func (b *Board) daisy() bool { return len(b.shape.Names) > 8 }

// Resting says whether the board has stopped, with no test current flowing.
func (b *Board) Resting() (resting bool) {
	b.locked(func() {
		resting = !b.streaming && !slices.ContainsFunc(b.inputs[:], func(in boardInput) bool { return in.leadOff })
	})
	return resting
}

func (b *Board) obey(c byte) {
	switch {
	case b.off:
		b.write([]byte("Failure: Communications timeout - Device failed to poll Host$$$"))
	case len(b.command) > 0 || c == 'x' || c == 'z':
		b.command = append(b.command, c)
		if b.command[0] == 'x' && len(b.command) == 9 || b.command[0] == 'z' && len(b.command) == 5 {
			b.reply(b.configure(b.command))
			b.command, b.counter = nil, 0 // the firmware restarts the stream
		}
	case c == 'b':
		b.streaming, b.counter, b.fresh = true, 0, true
	case c == 's':
		b.streaming = false
	case c == 'd':
		b.powerOn()
		b.reply("updating channel settings to default")
	case c == 'v':
		b.streaming = false
		b.powerOn()
		b.later(200*time.Millisecond, func() { b.reply(b.banner()) })
	}
}

func (b *Board) reply(text string) {
	if !b.streaming {
		b.write([]byte(text + "$$$"))
	}
}

func (b *Board) banner() string {
	daisy := ""
	if b.daisy() {
		daisy = "On Daisy ADS1299 Device ID: 0x3E\n"
	}
	return "OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\n" + daisy + "LIS3DH Device ID: 0x33\nFirmware: v3.1.2\n"
}

func (b *Board) configure(command []byte) string {
	input := strings.IndexByte("12345678QWERTYUI", command[1])
	switch {
	case input < 0 || command[len(command)-1] != command[0]-'a'+'A':
		return "Failure: Err: too many chars"
	case command[0] == 'z':
		b.inputs[input].leadOff = command[3] == '1'
		return "Success: Lead off set"
	}
	b.inputs[input].gain = []float64{1, 2, 4, 6, 8, 12, 24}[command[3]-'0']
	return "Success: Channel set"
}

func (b *Board) send(index int64, values []float64, lost bool) {
	if !b.streaming {
		return
	}
	if b.daisy() {
		b.packet(index, values, 8, lost)
	}
	b.packet(index, values, 0, lost)
}

func (b *Board) packet(index int64, values []float64, first int, lost bool) {
	const largest = 1<<23 - 1
	p := []byte{0xA0, b.counter}
	for input := first; input < first+8; input++ {
		count := (values[input] + b.tone(index, input)) * b.inputs[input].gain * largest / 4.5e6
		if b.fresh && b.daisy() { // the first mean is of one reading and nothing
			count = largest / 2
		}
		p = appendNumber(p, min(max(count, -largest-1), largest), 3, false)
		slices.Reverse(p[len(p)-3:])
	}
	accelerometer := make([]byte, 6)
	if b.counter%10 == 0 { // with the bytes that frame a packet
		accelerometer = []byte{0x01, 0xC0, 0xA0, 0x10, 0x1F, 0xA0}
	}
	b.counter, b.fresh = b.counter+1, false
	if !lost {
		b.packets = append(append(append(b.packets, p...), accelerometer...), 0xC0)
	}
}

// tone is the µV that the test current raises across an electrode and the board's resistor.
func (b *Board) tone(index int64, input int) float64 {
	if !b.inputs[input].leadOff {
		return 0
	}
	at := func(t float64) float64 { return 6e-3 * (1000*Kilohms(input) + 2200) * math.Sin(2*math.Pi*31.2*t) }
	t := float64(index) / b.shape.Rate
	if b.daisy() {
		return (at(t) + at(t-0.004)) / 2
	}
	return at(t)
}

func (b *Board) flush() {
	b.write(b.packets)
	b.packets = nil
}

// terminal is a pseudo-terminal. Holding its slave open keeps it raw between clients.
type terminal struct{ master, slave *os.File }
