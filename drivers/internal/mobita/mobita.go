// Package mobita reads a TMSi Mobita over Wi-Fi. It is experimental: the protocol is known from
// one other driver's source, and this one has never met the device.
package mobita

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strconv"
	"strings"
	"time"

	"headstart/drivers"
	"headstart/drivers/internal/wire"
)

const (
	defaultPort = 4242
	divider     = 1 // halves the base rate; with larger ones the device is said to lose samples

	stopped   = 3 // modes; neither stores on the device's card
	streaming = 2

	idBlock = 128 // words in one request
)

type conn struct {
	address string
	socket  net.Conn
	capture io.Writer
	chunk   []byte
	framer  framer

	info     drivers.Info
	settings []byte // the front-end info, which goes back with each change of mode
	decoder  *decoder
	counter  sawtooth

	runs  wire.Runs
	next  int64
	taken int64 // index after the last block read
}

// Dialer connects to the device at HOST or HOST:PORT. Every byte that it sends is copied to capture.
func Dialer(address string, capture io.Writer) (wire.Dial, error) {
	host, port, err := wire.SplitAddress(address)
	if err != nil {
		return nil, err
	}
	if host == "" {
		return nil, errors.New("give the Mobita's address; from the factory it is mobita:10.11.12.13:4242")
	}
	address = net.JoinHostPort(host, strconv.Itoa(cmp.Or(port, defaultPort)))
	return func(ctx context.Context) (wire.Conn, error) {
		socket, err := wire.DialTCP(ctx, address)
		if err != nil {
			return nil, fmt.Errorf("cannot reach a Mobita at %s (%w): switch it on, and join its Wi-Fi network", address, err)
		}
		c := &conn{address: address, socket: socket, capture: capture, chunk: make([]byte, 1<<15)}
		if err := c.prepare(ctx); err != nil {
			socket.Close()
			return nil, c.explain(err)
		}
		return c, nil
	}, nil
}

func (c *conn) explain(err error) error {
	return fmt.Errorf("the Mobita at %s: %w; check its battery and its Wi-Fi network, or switch it off and on", c.address, err)
}

func (c *conn) receive() error {
	n, err := c.socket.Read(c.chunk)
	c.framer.write(c.chunk[:n])
	_, _ = c.capture.Write(c.chunk[:n]) // a full disk must not stop the EEG
	return err
}

// ask sends a request and returns the payload of its answer. It skips data from an earlier run.
func (c *conn) ask(ctx context.Context, request frame, wanted frameType) (payload []byte, err error) {
	err = wire.Exchange(ctx, c.socket, wire.Patience, func() error {
		_, err := c.socket.Write(request.encode())
		for err == nil {
			f, ok := c.framer.next()
			switch {
			case !ok:
				err = c.receive()
			case f.kind == acknowledgement && len(f.payload) >= 4 && word(f.payload, 1) != 0:
				return refusal(word(f.payload, 1))
			case f.kind == wanted:
				payload = slices.Clone(f.payload)
				return nil
			}
		}
		return err
	})
	return payload, err
}

func refusal(code int) error {
	switch code {
	case 0x11:
		return errors.New("it wants external power")
	case 0x12:
		return errors.New("it is busy recording to its card")
	case 0x19:
		return errors.New("it refused the sample rate")
	}
	return fmt.Errorf("it refused a request, with code %#x", code)
}

func (c *conn) mode(mode uint16) frame {
	le.PutUint16(c.settings[2:], divider)
	le.PutUint16(c.settings[4:], mode)
	return frame{frontEndInfo, c.settings}
}

func (c *conn) prepare(ctx context.Context) (err error) {
	if c.settings, err = c.ask(ctx, frame{kind: askFrontEnd}, frontEndInfo); err != nil {
		return err
	}
	if len(c.settings) < 28 || len(c.settings) >= 2*longForm {
		return errGarbledID
	}
	if _, err := c.ask(ctx, c.mode(stopped), acknowledgement); err != nil {
		return err
	}
	id, err := c.identify(ctx)
	if err != nil {
		return err
	}
	name, inputs, err := id.parse()
	if err != nil {
		return err
	}
	deltas, err := c.ask(ctx, frame{kind: askDeltaInfo}, deltaInfo)
	if err != nil {
		return err
	}
	if c.decoder, err = newDecoder(inputs, deltas); err != nil {
		return err
	}
	name = "TMSi " + cmp.Or(strings.TrimSpace(strings.ToValidUTF8(name, "?")), "Mobita") + " (experimental)"
	c.info = drivers.Info{Name: name, Origin: drivers.Live, Rate: float64(word(c.settings, 13)) / (1 << divider)}
	for _, in := range inputs {
		c.info.Channels = append(c.info.Channels, in.Channel)
	}
	if err := wire.CheckShape(int64(len(inputs)), c.info.Rate); err != nil {
		return err
	}
	c.counter = sawtooth{column: slices.IndexFunc(inputs, func(in input) bool { return in.sawtooth }), step: 2 << divider}
	_, err = c.ask(ctx, c.mode(streaming), acknowledgement)
	return err
}

// identify fetches the ID data, whose second word is its size.
func (c *conn) identify(ctx context.Context) (identity, error) {
	var id identity
	for len(id) < 4 || len(id)/2 < word(id, 1) {
		start := len(id) / 2
		reply, err := c.ask(ctx, frame{askID, le.AppendUint16(le.AppendUint16(nil, uint16(start)), idBlock)}, idData)
		if err != nil {
			return nil, err
		}
		if len(reply) <= 4 || word(reply, 0) != start {
			return nil, errGarbledID
		}
		id = append(id, reply[4:]...)
	}
	return id, nil
}

func (c *conn) Info() drivers.Info { return c.info }

func (c *conn) Read(ctx context.Context) (wire.Block, error) {
	for {
		c.collect()
		if b, ok := c.runs.Take(); ok {
			// The counter wraps within milliseconds, so the clock has to tell the length of a loss.
			// Where the counter shows one, the clock is believed sooner.
			b.Wrap, b.Slack = int64(sawtoothPeriod/c.counter.step*c.decoder.steps), 150*time.Millisecond
			if b.First != c.taken {
				b.Slack = 15 * time.Millisecond
			}
			b.Arrived, c.taken = time.Now(), b.First+int64(len(b.Samples)/len(c.info.Channels))
			return b, nil
		}
		if err := wire.Exchange(ctx, c.socket, 0, c.receive); err != nil {
			return wire.Block{}, c.explain(err)
		}
	}
}

// collect decodes the frames that have come in.
func (c *conn) collect() {
	for f, ok := c.framer.next(); ok; f, ok = c.framer.next() {
		if f.kind != plainData && f.kind != deltaData {
			continue
		}
		if values := c.decoder.decode(f); values != nil {
			count := len(values) / len(c.info.Channels)
			c.next += int64(count * c.counter.lostBefore(values))
			c.runs.Add(c.next, count, values)
			c.next += int64(count)
		}
	}
}

// Close stops the device, if it still listens.
func (c *conn) Close() error {
	ctx, cancel := context.WithTimeout(context.Background(), 300*time.Millisecond)
	defer cancel()
	_, _ = c.ask(ctx, c.mode(stopped), acknowledgement)
	return c.socket.Close()
}
