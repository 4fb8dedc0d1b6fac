package lsl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"headstart/drivers"
	"headstart/drivers/internal/wire"
)

const largestDescription = 4 << 20

// SplitAddress takes NAME or NAME@HOST apart.
func SplitAddress(address string) (name, where string) {
	if at := strings.LastIndex(address, "@"); at >= 0 {
		return address[:at], address[at+1:]
	}
	return address, ""
}

// JoinAddress is the inverse of SplitAddress, also for a name that holds an @.
func JoinAddress(name, where string) string {
	if where == "" && !strings.Contains(name, "@") {
		return name
	}
	return name + "@" + where
}

// Dialer connects to the stream that NAME, NAME@HOST or NAME@HOST:PORT names. Later calls find
// the same stream again, also after its program was restarted.
func Dialer(address string) (wire.Dial, error) {
	name, where := SplitAddress(address)
	if name == "" {
		return nil, errors.New("name the LSL stream, as in lsl:NAME or lsl:NAME@HOST")
	}
	if _, _, err := wire.SplitAddress(where); err != nil {
		return nil, err
	}
	var known *Stream
	return func(ctx context.Context) (wire.Conn, error) {
		stream, err := find(ctx, name, where, known)
		if err != nil {
			return nil, err
		}
		in := &inlet{stream: stream, where: where}
		if err := in.open(ctx); err != nil {
			return nil, in.explain(err)
		}
		known = &stream
		return in, nil
	}, nil
}

// candidates keeps the streams that could be the one wanted. After an outage that must be the same
// source or at least the same computer: the next booth may well use the same name.
func candidates(streams []Stream, name string, known *Stream) []Stream {
	streams = slices.DeleteFunc(slices.Clone(streams), func(s Stream) bool {
		return s.Name != name || known != nil && s.Hostname != known.Hostname && (s.SourceID == "" || s.SourceID != known.SourceID)
	})
	for _, better := range []func(Stream) bool{
		func(s Stream) bool { return s.Check() == nil },
		func(s Stream) bool { return known != nil && s.UID == known.UID },
		func(s Stream) bool { return known != nil && s.SourceID == known.SourceID && s.Type == known.Type },
		func(s Stream) bool { return strings.EqualFold(s.Type, "EEG") },
	} {
		if slices.ContainsFunc(streams, better) {
			streams = slices.DeleteFunc(streams, func(s Stream) bool { return !better(s) })
		}
	}
	return streams
}

func find(ctx context.Context, name, where string, known *Stream) (Stream, error) {
	streams, err := search(ctx, where, wire.Patience, func(streams []Stream) bool { return len(candidates(streams, name, known)) > 0 })
	if err != nil {
		return Stream{}, fmt.Errorf("cannot search for LSL streams (%w): check the host and the network", err)
	}
	switch matches := candidates(streams, name, known); {
	case len(matches) > 1:
		return Stream{}, fmt.Errorf("%d LSL streams are called %q, on %s and %s: stop one, or choose with NAME@HOST",
			len(matches), name, matches[0].Address, matches[1].Address)
	case len(matches) == 1:
		if err := matches[0].Check(); err != nil {
			return Stream{}, fmt.Errorf("the LSL stream %q is no amplifier (%w): choose the EEG stream", name, err)
		}
		return matches[0], nil
	}
	others := ""
	if len(streams) > 0 && known == nil {
		names := make([]string, min(len(streams), 8))
		for i := range names {
			names[i] = streams[i].Name
		}
		others = fmt.Sprintf(" (there are %q)", names)
	}
	return Stream{}, fmt.Errorf("no LSL stream called %q answers%s: start its program, check the name, "+
		"and allow ports %d to %d in the firewall; on another computer, try NAME@HOST", name, others, discoveryPort, lastPort)
}

type inlet struct {
	*subscription
	stream Stream
	where  string
	stamps stamps

	runs  wire.Runs
	next  int64
	fault error // waits until the samples before it are delivered
}

func (in *inlet) explain(err error) error {
	if errors.Is(err, errHungUp) {
		return fmt.Errorf("the LSL stream %q: %w", in.stream.Name, err)
	}
	return fmt.Errorf("the LSL stream %q: %w; check that its program is running and that the network is up", in.stream.Name, err)
}

func (in *inlet) open(ctx context.Context) (err error) {
	if err := in.describe(ctx); err != nil {
		return err
	}
	in.stamps = stamps{nominal: 1 / in.stream.Rate, period: 1 / in.stream.Rate}
	in.subscription, err = subscribe(ctx, in.stream)
	return err
}

// describe fetches the channel list, which a search does not bring.
func (in *inlet) describe(ctx context.Context) error {
	socket, err := wire.DialTCP(ctx, in.stream.dataAddress())
	if err != nil {
		return err
	}
	defer socket.Close()
	return wire.Exchange(ctx, socket, wire.Patience, func() error {
		if _, err := io.WriteString(socket, "LSL:fullinfo\r\n"); err != nil {
			return err
		}
		text, err := io.ReadAll(io.LimitReader(socket, largestDescription))
		if err != nil {
			return err
		}
		if len(text) == 0 {
			return errHungUp
		}
		full, err := parseDescription(text)
		in.stream.Channels = full.Channels
		return err
	})
}

func (in *inlet) Info() drivers.Info { return in.stream.info() }

// Where is the HOST or HOST:PORT at which the stream was looked for, or empty for everywhere.
func (in *inlet) Where() string { return in.where }

// ExpectPackets says that the device loses its samples so many at once, which shows a loss through jittering stamps.
func (in *inlet) ExpectPackets(samples int) { in.stamps.packet = float64(samples) }

func (in *inlet) Read(ctx context.Context) (wire.Block, error) {
	b, ok := in.runs.Take()
	if !ok && in.fault == nil {
		in.fault = wire.Exchange(ctx, in.socket, 0, in.collect)
		b, ok = in.runs.Take()
	}
	if !ok {
		return b, in.explain(in.fault)
	}
	b.Arrived = time.Now()
	if stamp, timed := in.stamps.time(); timed {
		later := in.next - b.First - int64(len(b.Samples)/in.stream.ChannelCount)
		b.Transit = in.meter.transit(stamp-float64(later)/in.stream.Rate, b.Arrived)
	}
	if b.Transit > 0 { // the stamps take the network's jitter out of the way
		b.Slack = in.stamps.slack()
	}
	return b, nil
}

// collect waits for one sample, and takes all that came with it.
func (in *inlet) collect() error {
	for more := true; more; more = in.feed.ready() {
		values, stamp, stamped, err := in.feed.next()
		if err != nil {
			return err
		}
		in.next += in.stamps.advance(stamp, stamped)
		in.runs.Add(in.next, 1, values)
		in.next++
	}
	return nil
}
