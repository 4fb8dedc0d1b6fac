package lsl

import (
	"bufio"
	"context"
	"crypto/rand"
	"encoding/binary"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"net"
	"net/netip"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/net/ipv4"

	"headstart/drivers/internal/wire"
)

const (
	// markerStream is the name under which other programs find our markers.
	markerStream    = "Headstart"
	ownSourcePrefix = "headstart-"

	mostInlets    = 32
	queuedMarkers = 1024
)

// Outlet publishes text markers. Its methods suit any goroutine.
type Outlet struct {
	description description
	short, full []byte

	life    context.Context
	end     context.CancelFunc
	workers sync.WaitGroup
	sockets []io.Closer

	mu     sync.Mutex
	inlets map[chan []byte]struct{}
	latest float64 // stamp
}

// NewOutlet starts an outlet for this computer only, or for the whole local network.
func NewOutlet(network bool) (*Outlet, error) {
	host := loopback
	if network {
		host = netip.IPv4Unspecified()
	}
	o, err := listen(host, firstPort, lastPort)
	if err != nil {
		return nil, fmt.Errorf("cannot publish LSL markers (%w): close other LSL programs, or go without markers", wire.Plain(err))
	}
	// Without the shared port the outlet is still found by a sweep, so its failure is no error.
	shared, err := (&net.ListenConfig{Control: reuseAddress}).ListenPacket(o.life, "udp4", netip.AddrPortFrom(host, discoveryPort).String())
	if err == nil {
		if network {
			joinGroups(ipv4.NewPacketConn(shared))
		}
		o.sockets = append(o.sockets, shared)
		o.workers.Go(func() { o.answerDatagrams(shared.(*net.UDPConn)) })
	}
	return o, nil
}

func joinGroups(socket *ipv4.PacketConn) {
	for _, card := range multicastCards() {
		for _, group := range groups {
			_ = socket.JoinGroup(&card, &net.UDPAddr{IP: group.AsSlice()}) // broadcast remains
		}
	}
}

// firstFree opens the first free port of a range, or else any.
func firstFree[Socket io.Closer](from, to uint16, open func(port uint16) (Socket, error)) (Socket, error) {
	for port := from; port <= to; port++ {
		if socket, err := open(port); err == nil {
			return socket, nil
		}
	}
	return open(0)
}

func listen(host netip.Addr, from, to uint16) (*Outlet, error) {
	data, err := firstFree(from, to, func(port uint16) (*net.TCPListener, error) {
		return net.ListenTCP("tcp4", net.TCPAddrFromAddrPort(netip.AddrPortFrom(host, port)))
	})
	if err != nil {
		return nil, err
	}
	service, err := firstFree(from, to, func(port uint16) (*net.UDPConn, error) {
		return net.ListenUDP("udp4", net.UDPAddrFromAddrPort(netip.AddrPortFrom(host, port)))
	})
	if err != nil {
		data.Close()
		return nil, err
	}
	hostname, _ := os.Hostname()
	o := &Outlet{sockets: []io.Closer{data, service}, inlets: map[chan []byte]struct{}{}}
	o.life, o.end = context.WithCancel(context.Background())
	o.description = description{
		Name: markerStream, Type: "Markers", ChannelCount: 1, Format: textFormat, Version: "1.100000000000000",
		SourceID:  ownSourcePrefix + hostname, // lets an inlet find us again after a restart
		CreatedAt: localTime(time.Now()), UID: strings.ToLower(rand.Text()), SessionID: "default", Hostname: hostname,
		V4DataPort:    data.Addr().(*net.TCPAddr).AddrPort().Port(),
		V4ServicePort: service.LocalAddr().(*net.UDPAddr).AddrPort().Port(),
	}
	o.short = marshal(o.description)
	o.description.Channels = []channel{{Label: "Event", Type: "Marker"}}
	o.full = marshal(o.description)
	o.workers.Go(func() { o.answerDatagrams(service) })
	o.workers.Go(func() { o.accept(data) })
	return o, nil
}

func marshal(d description) []byte {
	text, _ := xml.MarshalIndent(d, "", "\t") // strings and numbers cannot fail
	return fmt.Appendf(nil, "<?xml version=\"1.0\"?>\n%s\n", text)
}

// Push sends a marker to every inlet that keeps up. It never blocks.
// No stamp is earlier than the one before, which recorders take for a restarted clock.
func (o *Outlet) Push(label string, at time.Time) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.latest = max(o.latest, localTime(at))
	sample := encodeMarker(label, o.latest)
	for queue := range o.inlets {
		select {
		case queue <- sample:
		default:
		}
	}
}

func encodeMarker(label string, stamp float64) []byte {
	sample := binary.LittleEndian.AppendUint64([]byte{tagStamped}, math.Float64bits(stamp))
	if len(label) <= math.MaxUint8 {
		sample = append(sample, 1, byte(len(label)))
	} else {
		sample = binary.LittleEndian.AppendUint32(append(sample, 4), uint32(len(label)))
	}
	return append(sample, label...)
}

// Close sends what is queued, stops the outlet and waits for its goroutines.
func (o *Outlet) Close() error {
	o.end()
	for _, socket := range o.sockets {
		socket.Close()
	}
	o.workers.Wait()
	return nil
}

func (o *Outlet) answerDatagrams(socket *net.UDPConn) {
	datagram := make([]byte, 1<<16)
	for o.life.Err() == nil {
		n, from, err := socket.ReadFromUDPAddrPort(datagram)
		if err != nil {
			continue // Windows reports a reply that bounced on the next read
		}
		if reply, port := o.answer(string(datagram[:n]), from.Port()); reply != nil {
			_, _ = socket.WriteToUDPAddrPort(reply, netip.AddrPortFrom(from.Addr(), port))
		}
	}
}

// answer returns the reply to a search or a clock probe, if any, and the port that it goes to.
func (o *Outlet) answer(request string, fromPort uint16) ([]byte, uint16) {
	received := localTime(time.Now())
	lines := strings.Split(request, "\r\n")
	switch {
	case lines[0] == "LSL:shortinfo" && len(lines) >= 3:
		text, id, _ := strings.Cut(strings.TrimSpace(lines[2]), " ")
		if port, err := strconv.ParseUint(text, 10, 16); err == nil && matches(o.full, lines[1]) {
			return append([]byte(id+"\r\n"), o.short...), uint16(port)
		}
	case lines[0] == "LSL:timedata" && len(lines) >= 2:
		if fields := strings.Fields(lines[1]); len(fields) == 2 {
			return fmt.Appendf(nil, " %s %s %.9f %.9f", fields[0], fields[1], received, localTime(time.Now())), fromPort
		}
	}
	return nil, 0
}

func (o *Outlet) accept(listener net.Listener) {
	seats := make(chan struct{}, mostInlets)
	for o.life.Err() == nil {
		socket, err := listener.Accept()
		if err != nil {
			_ = wire.Sleep(o.life, 100*time.Millisecond)
			continue
		}
		select {
		case seats <- struct{}{}:
			o.workers.Go(func() {
				o.serve(socket)
				socket.Close()
				<-seats
			})
		default:
			socket.Close()
		}
	}
}

func (o *Outlet) serve(socket net.Conn) {
	var reply []byte
	var subscribed bool
	err := wire.Exchange(o.life, socket, wire.Patience, func() (err error) {
		reply, subscribed, err = o.greet(bufio.NewReader(socket))
		return err
	})
	if err != nil {
		return
	}
	queue := make(chan []byte, queuedMarkers)
	queue <- reply
	if subscribed {
		o.mu.Lock()
		o.inlets[queue] = struct{}{}
		o.mu.Unlock()
		_ = socket.SetReadDeadline(time.Time{})
	}
	open, hangUp := context.WithCancel(o.life)
	o.workers.Go(func() { // an inlet sends nothing more, so this ends when it leaves
		if subscribed {
			_, _ = io.Copy(io.Discard, socket)
		}
		hangUp()
	})
	forward(open, queue, socket)
	o.mu.Lock()
	delete(o.inlets, queue)
	o.mu.Unlock()
}

// forward writes what is queued, until ctx has ended and the queue is empty.
func forward(ctx context.Context, queue chan []byte, socket net.Conn) {
	for ctx.Err() == nil || len(queue) > 0 {
		select {
		case <-ctx.Done():
		case message := <-queue:
			_ = socket.SetWriteDeadline(time.Now().Add(time.Second))
			if _, err := socket.Write(message); err != nil {
				return
			}
		}
	}
}

// greet reads a request on the data port. It returns the reply, and whether markers are to follow.
func (o *Outlet) greet(r *bufio.Reader) (reply []byte, subscribed bool, err error) {
	line, err := readLine(r)
	if err != nil {
		return nil, false, err
	}
	method, uid, _ := strings.Cut(line, " ")
	switch {
	case method == "LSL:fullinfo":
		return o.full, false, nil
	case method == "LSL:shortinfo":
		if predicate, err := readLine(r); err != nil || !matches(o.full, predicate) {
			return nil, false, err
		}
		return o.short, false, nil
	case !strings.HasPrefix(method, "LSL:streamfeed/"):
		return nil, false, errGarbled
	}
	dataVersion := 110
	err = readHeaders(r, func(name, value string) {
		if name == "data-protocol-version" {
			dataVersion, _ = strconv.Atoi(value)
		}
	})
	switch {
	case err != nil:
		return nil, false, err
	case uid != "" && uid != o.description.UID:
		return []byte("LSL/110 404 Not found"), false, nil
	case !strings.HasPrefix(method, "LSL:streamfeed/1") || dataVersion < 110:
		return []byte("LSL/110 505 Version not supported"), false, nil
	}
	pattern := encodeMarker(patternText, patternTime)
	return fmt.Appendf(nil, "LSL/110 200 OK\r\nUID: %s\r\nByte-Order: 1234\r\nSuppress-Subnormals: 0\r\nData-Protocol-Version: 110\r\n\r\n%s%s",
		o.description.UID, pattern, pattern), true, nil
}
