package amp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"headstart/drivers"
	"headstart/drivers/internal/wire"
)

const (
	watchdog     = 3 * time.Second // of silence, before a connection counts as dead
	firstRetry   = 100 * time.Millisecond
	slowestRetry = 2 * time.Second
	// firstSampleLimit shortens Options.GiveUp for a source that has never sent anything.
	firstSampleLimit = 8 * time.Second
)

// ErrChanged is in the Problem of a source that came back with other channels or another rate.
var ErrChanged = errors.New("the source has changed")

// remote keeps a device connected. It belongs to the acquiring goroutine.
type remote struct {
	*Link
	dial  wire.Dial
	retry time.Duration
	ahead *probe // of the first connection, until that is drained
}

// linkRemote connects once, so that a mistake in the set-up is an error and not an endless wait.
func linkRemote(ctx context.Context, kind Kind, dial wire.Dial, opts Options, owned ...io.Closer) (*Link, error) {
	conn, err := dial(ctx)
	if err != nil {
		return nil, cancelled(ctx, err)
	}
	ahead := &probe{}
	l, err := newLink(ahead.sourceOf(ctx, kind, conn), opts)
	ahead.closed = true
	if err != nil {
		conn.Close()
		return nil, err
	}
	_, l.impedance = conn.(drivers.ImpedanceTester)
	l.conn, l.owned, l.adviser = conn, append(l.owned, owned...), newAdviser(kind, l.description)
	l.silence = fmt.Errorf("no fresh samples are arriving from %s: %s", l.info.Name, silenceRemedies[kind])
	if _, takesEvents := conn.(eventSink); takesEvents {
		l.startOutbox()
	}
	l.listen(conn)
	r := &remote{Link: l, dial: dial, ahead: ahead}
	l.start(func() error { return r.acquire(conn) })
	return l, nil
}

// cancelled keeps an interruption from being reported as the device's fault.
func cancelled(ctx context.Context, err error) error {
	if errors.Is(ctx.Err(), context.Canceled) {
		return ctx.Err()
	}
	return err
}

var silenceRemedies = map[Kind]string{
	FieldTrip: "check the amplifier, and that the program that feeds the buffer is running",
	LSL:       "check the amplifier, and that its program is still streaming",
	Cyton:     "check that the board is switched to PC, charged and close to the dongle",
	Mobita:    "check its battery, and that this computer is still on its Wi-Fi network",
}

func (r *remote) acquire(conn wire.Conn) error {
	for {
		problem := r.drain(conn)
		r.mu.Lock()
		held := r.timeline.flush()
		r.mu.Unlock()
		r.enqueue(held)
		var err error
		if conn, err = r.reconnect(problem); err != nil {
			return err
		}
	}
}

// drain reads a connection for as long as it lasts.
func (r *remote) drain(conn wire.Conn) error {
	r.setConn(conn)
	defer conn.Close()
	defer r.setConn(nil)
	if stream, ok := conn.(interface{ ExpectPackets(samples int) }); ok {
		stream.ExpectPackets(r.reading.Device.Packet)
	}
	if err := r.catchUp(); err != nil {
		return err
	}
	for {
		ctx, cancel := context.WithTimeout(r.life, max(watchdog, 3*r.stride))
		b, err := conn.Read(ctx)
		silent := ctx.Err() != nil
		cancel()
		switch {
		case err == nil:
			r.retry = 0
			r.accept(b)
		case silent:
			return r.silence
		default:
			return err
		}
	}
}

func (r *remote) setConn(conn wire.Conn) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.conn, r.aligned = conn, false
}

// reconnect tries ever more slowly. The pause shrinks again only once samples come.
func (r *remote) reconnect(problem error) (wire.Conn, error) {
	for {
		r.setState(Reconnecting, problem)
		if err := r.giveUp(problem); err != nil {
			return nil, err
		}
		if err := wire.Sleep(r.life, r.retry); err != nil {
			return nil, err
		}
		r.retry = min(max(2*r.retry, firstRetry), slowestRetry)
		var conn wire.Conn
		conn, problem = r.dial(r.life)
		if problem != nil {
			continue
		}
		problem = changed(r.own.Info, conn.Info())
		if problem == nil {
			return conn, nil
		}
		conn.Close()
	}
}

func (r *remote) giveUp(problem error) error {
	limit := r.opts.GiveUp
	if !r.timeline.clock.started() {
		limit = min(limit, firstSampleLimit)
	}
	switch outage := time.Since(r.arrived); {
	case limit <= 0:
		return nil
	case errors.Is(problem, ErrChanged):
		return problem
	case outage > limit:
		return fmt.Errorf("gave up after %v without a sample: %w", outage.Round(time.Second), problem)
	}
	return nil
}

// changed names the first difference between a source and what it used to be.
func changed(was, is drivers.Info) error {
	var difference string
	switch {
	case is.Rate != was.Rate:
		difference = fmt.Sprintf("at %g Hz instead of %g Hz", is.Rate, was.Rate)
	case len(is.Channels) != len(was.Channels):
		difference = fmt.Sprintf("with %d channels instead of %d", len(is.Channels), len(was.Channels))
	case slices.Equal(is.Channels, was.Channels):
		return nil
	default:
		i := 0
		for is.Channels[i] == was.Channels[i] {
			i++
		}
		difference = fmt.Sprintf("with another unit or type on input %d", i+1)
		if is.Channels[i].Name != was.Channels[i].Name {
			difference = fmt.Sprintf("with %.64q on input %d instead of %.64q", is.Channels[i].Name, i+1, was.Channels[i].Name)
		}
	}
	return fmt.Errorf("%w: %s came back %s; restore its settings to go on, or connect anew", ErrChanged, was.Name, difference)
}

// impedanceLink is the Device of a Link whose amplifier can test its electrodes.
type impedanceLink struct{ *Link }

func (l impedanceLink) TestImpedance(ctx context.Context) ([]float64, error) {
	l.mu.Lock()
	tester, connected := l.conn.(drivers.ImpedanceTester)
	l.mu.Unlock()
	if !connected {
		return nil, errors.New("the amplifier is not connected: test the impedance once it is back")
	}
	return tester.TestImpedance(ctx)
}
