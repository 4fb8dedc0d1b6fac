package fieldtrip

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"slices"
	"strconv"
	"sync"
	"time"

	"headstart/drivers"
	"headstart/drivers/internal/wire"
)

const (
	defaultPort   = 1972
	waitLimit     = 20 * time.Millisecond // the Java server sleeps this long if samples come just before the wait
	headerRecheck = 2 * time.Second
	largestFetch  = 1 << 20 // bytes
	mostEvents    = 64      // in one request
)

var (
	errReset    = errors.New("the program that feeds it started afresh")
	errNoHeader = errors.New("it is running, but nothing feeds it")
)

// bookmark is how far we have read. It outlasts a connection, so the next can fetch what was missed.
type bookmark struct {
	counts
	last    []byte // the stored values of the sample before; they tell our recording from a new one
	at      time.Time
	restart bool
}

type conn struct {
	address string
	client  client
	header  header
	checked time.Time
	mark    *bookmark
	written counts // on the server, when last seen

	sending sync.Mutex
	sender  net.Conn // a second connection, since a pending wait occupies the first
	closed  bool
}

// Dialer connects to the buffer at HOST or HOST:PORT.
func Dialer(address string) (wire.Dial, error) {
	host, port, err := wire.SplitAddress(address)
	if err != nil {
		return nil, err
	}
	address = net.JoinHostPort(cmp.Or(host, "localhost"), strconv.Itoa(cmp.Or(port, defaultPort)))
	mark := &bookmark{}
	return func(ctx context.Context) (wire.Conn, error) {
		socket, err := wire.DialTCP(ctx, address)
		if err != nil {
			return nil, fmt.Errorf("cannot reach a FieldTrip buffer at %s (%w): start the buffer server, and check the address and the firewall", address, err)
		}
		c := &conn{address: address, client: client{socket}, mark: mark}
		if err := c.open(ctx); err != nil {
			socket.Close()
			return nil, c.explain(err)
		}
		return c, nil
	}, nil
}

func (c *conn) explain(err error) error {
	remedy := "check that the buffer server is running, and that this is its port"
	if errors.Is(err, errNoHeader) || errors.Is(err, errReset) {
		remedy = "check that the amplifier's own program, such as tmsi2ft, is running"
	}
	return fmt.Errorf("the FieldTrip buffer at %s: %w; %s", c.address, err, remedy)
}

func (c *conn) open(ctx context.Context) (err error) {
	for start := time.Now(); ; {
		c.header, err = c.client.header(ctx)
		if !errors.Is(err, errRefused) {
			break
		}
		if time.Since(start) > wire.Patience {
			return errNoHeader
		}
		if err := wire.Sleep(ctx, 100*time.Millisecond); err != nil {
			return err
		}
	}
	if err != nil {
		return err
	}
	c.checked, c.written = time.Now(), c.header.counts
	switch m := c.mark; {
	case m.at.IsZero():
		*m = bookmark{counts: c.written, at: time.Now()}
	case m.restart || c.written.samples < m.samples:
		// Of a new recording, take what can have been measured since we last read.
		recent := min(float64(c.written.samples), (time.Since(m.at).Seconds()+1)*c.header.rate)
		events := m.events // the Java server keeps counting them
		if c.written.events < events {
			events = 0
		}
		*m = bookmark{counts: counts{c.written.samples - uint32(recent), events}, at: m.at, restart: true}
	}
	return nil
}

func (c *conn) Info() drivers.Info {
	info := drivers.Info{Name: "FieldTrip buffer at " + c.address, Origin: drivers.Live, Rate: c.header.rate}
	for i, name := range c.header.names {
		channel := drivers.Channel{Name: name}
		if c.header.resolutions[i] != 1 { // the protocol has no units, but resolutions are by custom in µV
			channel.Unit = drivers.Microvolt
		}
		info.Channels = append(info.Channels, channel)
	}
	return info
}

func (c *conn) Read(ctx context.Context) (wire.Block, error) {
	for {
		b, err := c.step(ctx)
		if err != nil {
			c.mark.restart = c.mark.restart || errors.Is(err, errReset)
			return b, c.explain(err)
		}
		if len(b.Samples) > 0 {
			return b, nil
		}
	}
}

// step returns an empty block when there is nothing new yet.
func (c *conn) step(ctx context.Context) (wire.Block, error) {
	if time.Since(c.checked) > headerRecheck {
		if err := c.recheck(ctx); err != nil {
			return wire.Block{}, err
		}
	}
	// Poll before waiting: the Java server waits even when its condition already holds.
	for _, limit := range []time.Duration{0, waitLimit} {
		if c.written.samples > c.mark.samples {
			break
		}
		var err error
		if c.written, err = c.client.wait(ctx, c.mark.samples, limit); err != nil {
			return wire.Block{}, err
		}
	}
	switch {
	case c.written.samples < c.mark.samples:
		return wire.Block{}, errReset
	case c.written.samples == c.mark.samples:
		return wire.Block{}, nil
	}
	return c.fetch(ctx)
}

// recheck notices a new header that the counts did not give away.
func (c *conn) recheck(ctx context.Context) error {
	h, err := c.client.header(ctx)
	if err != nil && !errors.Is(err, errRefused) {
		return err
	}
	if h.rate != c.header.rate || !slices.Equal(h.names, c.header.names) || !slices.Equal(h.resolutions, c.header.resolutions) {
		return errReset
	}
	c.checked = time.Now()
	return nil
}

func (c *conn) fetch(ctx context.Context) (wire.Block, error) {
	m, size := c.mark, c.header.sampleSize()
	end := m.samples + min(c.written.samples-m.samples, uint32(largestFetch/size))
	first := m.samples
	if m.last != nil {
		first-- // a buffer that was reset and has refilled shows only in this sample
	}
	raw, err := c.client.data(ctx, c.header, first, end)
	if errors.Is(err, errRefused) {
		return wire.Block{}, c.skipOverrun(ctx)
	}
	if err != nil {
		return wire.Block{}, err
	}
	arrived := time.Now()
	if m.last != nil {
		if !bytes.Equal(raw[:size], m.last) {
			return wire.Block{}, errReset
		}
		raw = raw[size:]
	}
	events, err := c.events(ctx)
	if err != nil {
		return wire.Block{}, err
	}
	b := wire.Block{
		Block:   drivers.Block{First: int64(m.samples), Samples: c.header.decode(raw), Events: events, Arrived: arrived},
		Restart: m.restart,
	}
	m.samples, m.last, m.at, m.restart = end, raw[len(raw)-size:], arrived, false
	return b, nil
}

// skipOverrun moves on to the oldest sample that is left. The jump in the index marks the loss.
func (c *conn) skipOverrun(ctx context.Context) (err error) {
	m := c.mark
	if c.written, err = c.client.wait(ctx, 0, 0); err != nil {
		return err
	}
	if c.written.samples <= m.samples {
		return errReset
	}
	oldest, err := oldestHeld(m.samples, c.written.samples, func(i uint32) error {
		_, err := c.client.data(ctx, c.header, i, i+1)
		return err
	})
	if err != nil {
		return err
	}
	if m.last == nil { // the ring outran the last search, so keep ahead of it
		oldest += min(c.written.samples-oldest, uint32(c.header.rate/4))
	}
	m.samples, m.last = oldest, nil
	return nil
}

// events returns what other programs have written since the last call.
func (c *conn) events(ctx context.Context) ([]drivers.Event, error) {
	m := c.mark
	if c.written.events <= m.events {
		m.events = c.written.events // fewer after a flush
		return nil, nil
	}
	end := m.events + min(c.written.events-m.events, mostEvents)
	body, err := c.client.request(ctx, getEvents, words(m.events, end-1))
	if errors.Is(err, errRefused) { // the C server keeps only 100
		oldest, err := oldestHeld(m.events+1, c.written.events, func(i uint32) error {
			_, err := c.client.request(ctx, getEvents, words(i, i))
			return err
		})
		m.events = max(m.events, oldest)
		return nil, err
	}
	if err != nil {
		return nil, err
	}
	m.events = end
	events, _ := parseEvents(body) // another program's faulty event is no reason to stop reading EEG
	horizon := int64(c.written.samples) + int64(60*c.header.rate)
	return slices.DeleteFunc(events, func(e drivers.Event) bool { return e.Sample+e.Duration > horizon }), nil
}

// WriteEvent stores an event, whose sample is in the buffer's numbering. It may be called during a Read.
func (c *conn) WriteEvent(ctx context.Context, e drivers.Event) (err error) {
	c.sending.Lock()
	defer c.sending.Unlock()
	if c.closed {
		return net.ErrClosed
	}
	if c.sender == nil {
		if c.sender, err = wire.DialTCP(ctx, c.address); err != nil {
			return err
		}
	}
	if _, err = (client{c.sender}).request(ctx, putEvents, encodeEvent(e)); err != nil {
		c.sender.Close()
		c.sender = nil
	}
	return err
}

func (c *conn) Close() error {
	c.sending.Lock()
	defer c.sending.Unlock()
	if c.sender != nil {
		c.sender.Close()
	}
	c.closed = true
	return c.client.Close()
}
