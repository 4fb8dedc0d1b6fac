package fieldtrip

import (
	"context"
	"errors"
	"math"
	"net"
	"time"

	"headstart/drivers/internal/wire"
)

// client makes one request at a time. Each has a deadline, because the Java server leaves
// some unanswered.
type client struct{ net.Conn }

func (c client) request(ctx context.Context, what command, body []byte) (reply []byte, err error) {
	err = wire.Exchange(ctx, c, wire.Patience, func() error {
		if _, err := c.Write(encodeRequest(what, body)); err != nil {
			return err
		}
		reply, err = readReply(c, what)
		return err
	})
	return reply, err
}

func (c client) header(ctx context.Context) (header, error) {
	body, err := c.request(ctx, getHeader, nil)
	if err != nil {
		return header{}, err
	}
	return parseHeader(body)
}

// wait returns the counts once there are more than so many samples, or after the limit.
func (c client) wait(ctx context.Context, samples uint32, limit time.Duration) (counts, error) {
	body, err := c.request(ctx, waitData, words(samples, math.MaxUint32, uint32(limit.Milliseconds())))
	switch {
	case errors.Is(err, errRefused):
		return counts{}, errReset
	case err != nil:
		return counts{}, err
	case len(body) != 8:
		return counts{}, errGarbled
	}
	return counts{le.Uint32(body), le.Uint32(body[4:])}, nil
}

// data returns the stored values of the samples from first up to end.
func (c client) data(ctx context.Context, h header, first, end uint32) ([]byte, error) {
	start := safeStart(first, h)
	body, err := c.request(ctx, getData, words(start, end-1))
	if err != nil {
		return nil, err
	}
	raw, err := h.parseData(body, end-start)
	if err != nil {
		return nil, err
	}
	return raw[int(first-start)*h.sampleSize():], nil
}

// safeStart avoids the indices that crash the C server. It finds its place in the ring in single
// precision, so in a long recording an index just below a multiple of the ring's size lands outside.
func safeStart(first uint32, h header) uint32 {
	const margin = 1024
	ring := uint32(600_000)
	if len(h.names) > 256 {
		ring = uint32(512 << 20 / h.sampleSize())
	}
	if below := ring - first%ring; first >= 1<<24 && below < margin {
		return first + below - margin
	}
	return first
}

// oldestHeld finds the first index from low up to end that a ring still holds, or end if none.
// No request tells the size of a ring, so it asks for single items.
func oldestHeld(low, end uint32, fetch func(index uint32) error) (uint32, error) {
	for low < end {
		middle := low + (end-low)/2
		switch err := fetch(middle); {
		case err == nil:
			end = middle
		case errors.Is(err, errRefused):
			low = middle + 1
		default:
			return 0, err
		}
	}
	return low, nil
}
