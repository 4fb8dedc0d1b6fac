package lsl

import (
	"bufio"
	"context"
	"io"
	"net"
	"sync"

	"headstart/drivers/internal/wire"
)

const feedBuffer = 64 << 10

// subscription is an open feed, and a running measurement of its outlet's clock.
type subscription struct {
	socket  net.Conn
	feed    *feed
	meter   offsetMeter
	stop    context.CancelFunc
	probing sync.WaitGroup
}

// subscribe opens a stream's feed. ctx bounds the opening only.
func subscribe(ctx context.Context, stream Stream) (*subscription, error) {
	socket, err := wire.DialTCP(ctx, stream.dataAddress())
	if err != nil {
		return nil, err
	}
	life, stop := context.WithCancel(context.Background())
	s := &subscription{socket: socket, stop: stop, meter: offsetMeter{tried: make(chan struct{})}}
	s.probing.Go(func() { s.meter.run(life, stream.serviceAddress()) })
	err = wire.Exchange(ctx, socket, wire.Patience, func() error {
		if _, err := io.WriteString(socket, feedRequest(stream.description)); err != nil {
			return err
		}
		s.feed, err = openFeed(bufio.NewReaderSize(socket, feedBuffer), stream.description)
		return err
	})
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *subscription) Close() error {
	s.stop()
	s.probing.Wait()
	return s.socket.Close()
}
