package lsl

import (
	"context"
	"fmt"
	"math"
	"net"
	"net/netip"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"headstart/drivers/internal/wire"
)

// offsetMeter keeps measuring how far an outlet's clock is ahead of ours.
type offsetMeter struct {
	offset    atomic.Pointer[float64] // nil until a probe is answered
	tried     chan struct{}           // closed after the first round of probes, answered or not
	sameClock bool
}

func (m *offsetMeter) run(ctx context.Context, service netip.AddrPort) {
	tried := sync.OnceFunc(func() { close(m.tried) })
	defer tried()
	socket, err := net.DialUDP("udp", nil, net.UDPAddrFromAddrPort(service))
	if err != nil {
		return // arrival times will do
	}
	defer socket.Close()
	const probes = 8
	for id := 0; ctx.Err() == nil; _ = wire.Sleep(ctx, 2*time.Second) {
		shortest := math.Inf(1)
		var best *float64
		for range probes {
			id++
			if offset, trip, ok := probe(ctx, socket, id); ok && trip < shortest {
				shortest, best = trip, &offset
			}
		}
		if best != nil {
			m.offset.Store(best)
		}
		tried()
	}
}

func probe(ctx context.Context, socket net.Conn, id int) (offset, trip float64, ok bool) {
	_ = wire.Exchange(ctx, socket, 128*time.Millisecond, func() error {
		_, err := fmt.Fprintf(socket, "LSL:timedata\r\n%d %.9f\r\n", id, localTime(time.Now()))
		reply := make([]byte, 256)
		for err == nil && !ok { // skips late answers to earlier probes
			var n int
			n, err = socket.Read(reply)
			offset, trip, ok = parseProbeReply(string(reply[:n]), id, localTime(time.Now()))
		}
		return err
	})
	return offset, trip, ok
}

func parseProbeReply(reply string, id int, received float64) (offset, trip float64, ok bool) {
	fields := strings.Fields(reply)
	if len(fields) != 4 || fields[0] != strconv.Itoa(id) {
		return 0, 0, false
	}
	var t [3]float64 // we sent, it received, it sent
	for i := range t {
		var err error
		t[i], err = strconv.ParseFloat(fields[i+1], 64)
		if err != nil || !(math.Abs(t[i]) < largestStamp) {
			return 0, 0, false
		}
	}
	return (t[1] - t[0] + t[2] - received) / 2, received - t[0] - (t[2] - t[1]), true
}

// instant gives a marker's stamp on our clock. Its arrival stands in for a stamp that cannot be on the outlet's clock.
func (m *offsetMeter) instant(stamp float64, arrived time.Time) time.Time {
	const furthest = 60 // seconds by which a program may date a marker back or ahead
	offset := m.offset.Load()
	if offset == nil {
		return arrived
	}
	ahead := stamp - *offset - localTime(arrived)
	if math.Abs(ahead) > furthest {
		return arrived
	}
	return arrived.Add(time.Duration(ahead * float64(time.Second)))
}

// transit is how long before its arrival a sample was stamped. It is 0 for as long as the stamps
// cannot be on the outlet's clock, as when a program uses the calendar or the device's own time.
func (m *offsetMeter) transit(stamp float64, arrived time.Time) time.Duration {
	const longest = 0.5
	offset := m.offset.Load()
	if offset == nil {
		return 0
	}
	delay := localTime(arrived) - (stamp - *offset)
	m.sameClock = m.sameClock || delay > 0 && delay < longest
	if !m.sameClock {
		return 0
	}
	// Stamps that drift out of range are held at its edge, since a sudden return to 0 would pass for a loss.
	return time.Duration(min(max(delay, 0), longest) * float64(time.Second))
}
