// Package cyton reads an OpenBCI Cyton, with or without its Daisy, through the USB radio dongle.
package cyton

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"go.bug.st/serial"

	"headstart/drivers"
	"headstart/drivers/internal/wire"
)

const (
	defaultGain  = 24
	fullScale    = 4.5e6 // µV at gain 1
	largestCount = 1<<23 - 1
	channelKeys  = "12345678QWERTYUI"

	pollTime     = 50 * time.Millisecond
	resetTime    = 5 * time.Second
	longestReply = 1 << 14
)

var (
	gains = []int{1, 2, 4, 6, 8, 12, 24} // by their codes
	// OpenBCI's wiring convention. A cap gives other names.
	defaultNames = []string{"Fp1", "Fp2", "C3", "C4", "P7", "P8", "O1", "O2", "F7", "F8", "F3", "F4", "T7", "T8", "P3", "P4"}

	errNoBoard  = errors.New("the dongle cannot reach the board: switch the board to PC, check its battery and bring it closer")
	errNoAnswer = errors.New("no Cyton answers: check that this is the dongle's port and that its switch is on GPIO 6, and switch the board off and on")
)

type board struct {
	name      string
	port      serial.Port
	gain      int
	inputs    int
	chunk     []byte
	framer    framer
	assembler assembler
	runs      wire.Runs

	requests chan *impedanceTest
	test     *impedanceTest
	closed   chan struct{}
}

// Dialer connects to the board behind a serial port. A gain of 0 is the usual 24.
func Dialer(name string, gain int) (wire.Dial, error) {
	if name == "" {
		return nil, errors.New("name the dongle's serial port, as in cyton:/dev/ttyUSB0 or cyton:COM3")
	}
	gain = cmp.Or(gain, defaultGain)
	if !slices.Contains(gains, gain) {
		return nil, fmt.Errorf("a Cyton has no gain of %d: choose one of %v", gain, gains)
	}
	var identity string
	return func(ctx context.Context) (wire.Conn, error) {
		name = portOf(identity, name)
		port, err := openPort(name)
		if err != nil {
			return nil, err
		}
		b := &board{name: name, port: port, gain: gain, chunk: make([]byte, 4096), requests: make(chan *impedanceTest), closed: make(chan struct{})}
		if err := b.prepare(ctx); err != nil {
			port.Close()
			return nil, b.explain(err)
		}
		identity = identityOf(name)
		return b, nil
	}, nil
}

func (b *board) explain(err error) error { return fmt.Errorf("the Cyton on %s: %w", b.name, err) }

func (b *board) prepare(ctx context.Context) error {
	if err := b.stop(ctx); err != nil { // opening the port resets nothing, so it may still be streaming
		return err
	}
	banner, err := b.ask(ctx, "v", "OpenBCI", resetTime)
	if err != nil {
		return err
	}
	b.inputs = boardInputs
	if bytes.Contains(banner, []byte("On Daisy")) { // and then it is active
		b.inputs *= 2
	}
	for input := 0; b.gain != defaultGain && input < b.inputs; input++ {
		if err := b.configure(ctx, b.normalSettings(input)); err != nil {
			return err
		}
	}
	return b.stream()
}

func (b *board) normalSettings(input int) string {
	return fmt.Sprintf("x%c0%d0110X", channelKeys[input], slices.Index(gains, b.gain))
}

func (b *board) send(command string) error {
	if _, err := b.port.Write([]byte(command)); err != nil {
		return unplugged(err)
	}
	return nil
}

// receive returns what comes within pollTime, which may be nothing.
func (b *board) receive(ctx context.Context) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	n, err := b.port.Read(b.chunk)
	if err != nil {
		return nil, unplugged(err)
	}
	return b.chunk[:n], nil
}

func unplugged(err error) error {
	return fmt.Errorf("the port went away (%w): plug the dongle in again", err)
}

// stop ends the stream and discards what was under way.
func (b *board) stop(ctx context.Context) error {
	for range 4 { // the radio can lose a command
		if err := b.send("s"); err != nil {
			return err
		}
		for start := time.Now(); time.Since(start) < time.Second; {
			if received, err := b.receive(ctx); err != nil || len(received) == 0 {
				return err
			}
		}
	}
	return errNoAnswer
}

// ask sends a command to the idle board, and waits for a reply that holds the wanted word.
func (b *board) ask(ctx context.Context, command, wanted string, limit time.Duration) ([]byte, error) {
	if err := b.send(command); err != nil {
		return nil, err
	}
	var text []byte
	for start := time.Now(); time.Since(start) < limit && len(text) < longestReply; {
		received, err := b.receive(ctx)
		if err != nil {
			return nil, err
		}
		text = append(text, received...)
		if _, reply, found := bytes.Cut(text, []byte(wanted)); found && bytes.Contains(reply, []byte("$$$")) {
			return reply, nil
		}
		if _, reply, failed := bytes.Cut(text, []byte("Failure")); failed && bytes.Contains(reply, []byte("$$$")) {
			if bytes.Contains(bytes.ToLower(reply), []byte("communications timeout")) || command == "v" {
				return nil, errNoBoard
			}
			return nil, fmt.Errorf("the board refused the command %s: switch it off and on", command)
		}
	}
	return nil, errNoAnswer
}

func (b *board) configure(ctx context.Context, commands ...string) error {
	for _, command := range commands {
		if _, err := b.ask(ctx, command, "Success", 2*time.Second); err != nil {
			return err
		}
	}
	return nil
}

// stream starts the packets, whose counter then begins again.
func (b *board) stream() error {
	b.framer, b.assembler, b.runs = framer{}, assembler{daisy: b.inputs > boardInputs}, wire.Runs{}
	return b.send("b")
}

func (b *board) packetsPerSample() int { return b.inputs / boardInputs }

func (b *board) Info() drivers.Info {
	info := drivers.Info{Name: "OpenBCI Cyton", Origin: drivers.Live, Rate: float64(packetRate / b.packetsPerSample())}
	if b.inputs > boardInputs {
		info.Name += " with Daisy"
	}
	for _, name := range defaultNames[:b.inputs] {
		info.Channels = append(info.Channels, drivers.Channel{
			Name: name, Kind: drivers.EEG, Unit: drivers.Microvolt, FullScale: fullScale / float64(b.gain),
		})
	}
	return info
}

func (b *board) Read(ctx context.Context) (wire.Block, error) {
	if err := b.advanceTest(ctx); err != nil {
		return wire.Block{}, b.explain(err)
	}
	for {
		if block, ok := b.runs.Take(); ok {
			block.Arrived, block.Wrap = time.Now(), int64(256/b.packetsPerSample())
			if b.test != nil {
				b.test.observe(&block.Block, b.Info())
			}
			return block, nil
		}
		received, err := b.receive(ctx)
		if err != nil {
			return wire.Block{}, b.explain(err)
		}
		b.collect(received)
	}
}

func (b *board) collect(received []byte) {
	b.framer.write(received)
	for p, ok := b.framer.next(); ok; p, ok = b.framer.next() {
		values, index := b.assembler.add(p)
		for input := range values {
			gain := b.gain
			if b.test != nil && b.test.input == input {
				gain = testGain
			}
			values[input] *= fullScale / float64(gain) / largestCount
		}
		if values != nil {
			b.runs.Add(index, 1, values)
		}
	}
}

// Close leaves the board idle, which spares its battery, and with no test current flowing.
func (b *board) Close() error {
	close(b.closed)
	farewell := "s"
	if b.test != nil {
		farewell += "d"
	}
	_ = b.send(farewell) // the dongle may be gone
	return b.port.Close()
}
