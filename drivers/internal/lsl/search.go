package lsl

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"time"

	"golang.org/x/net/ipv4"

	"headstart/drivers/internal/wire"
)

const (
	discoveryPort = 16571
	firstPort     = 16572
	lastPort      = 16603
	queryInterval = 250 * time.Millisecond
	mostStreams   = 256
	// The inlet asks by session only and filters the answers itself, so no name needs quoting.
	sessionQuery = "session_id='default'"
)

var (
	loopback = netip.AddrFrom4([4]byte{127, 0, 0, 1})
	groups   = []netip.Addr{netip.MustParseAddr("224.0.0.1"), netip.MustParseAddr("224.0.0.183"), netip.MustParseAddr("239.255.172.215")}
)

// Scan lists the streams that answer within a second and a half. where is HOST or HOST:PORT, and
// then nothing is sent elsewhere; empty, it means this computer and the local network.
func Scan(ctx context.Context, where string) ([]Stream, error) {
	streams, err := search(ctx, where, 1500*time.Millisecond, func([]Stream) bool { return false })
	slices.SortFunc(streams, func(a, b Stream) int { return cmp.Or(cmp.Compare(a.Name, b.Name), a.Address.Compare(b.Address)) })
	return streams, err
}

// targets lists where the queries go. A query to the shared port of a host reaches only one of its
// outlets, so all their own ports are swept as well.
func targets(ctx context.Context, where string) ([]netip.AddrPort, error) {
	host, port, err := wire.SplitAddress(where)
	if err != nil {
		return nil, err
	}
	address := loopback
	if host != "" {
		found, err := net.DefaultResolver.LookupNetIP(ctx, "ip", host)
		if err != nil {
			return nil, wire.Plain(err)
		}
		// Outlets listen on IPv4 unless told otherwise.
		address = found[max(0, slices.IndexFunc(found, func(a netip.Addr) bool { return a.Unmap().Is4() }))].Unmap()
	}
	if port != 0 {
		return []netip.AddrPort{netip.AddrPortFrom(address, uint16(port))}, nil
	}
	var list []netip.AddrPort
	for port := uint16(discoveryPort); port <= lastPort; port++ {
		list = append(list, netip.AddrPortFrom(address, port))
	}
	if host == "" {
		for _, group := range append([]netip.Addr{netip.AddrFrom4([4]byte{255, 255, 255, 255})}, groups...) {
			list = append(list, netip.AddrPortFrom(group, discoveryPort))
		}
	}
	return list, nil
}

// search queries in rounds, until the limit or until enough accepts what a round has brought.
func search(ctx context.Context, where string, limit time.Duration, enough func([]Stream) bool) ([]Stream, error) {
	list, err := targets(ctx, where)
	if err != nil {
		return nil, err
	}
	network, local := "udp4", &net.UDPAddr{}
	if list[0].Addr().Is6() {
		network = "udp6"
	}
	if where != "" && list[0].Addr().Is4() && list[0].Addr().IsLoopback() {
		local.IP = loopback.AsSlice() // no firewall needs to ask the user about this
	}
	socket, err := listenForReplies(network, local)
	if err != nil {
		return nil, wire.Plain(err)
	}
	defer socket.Close()
	id := strconv.FormatUint(rand.Uint64(), 10)
	query := fmt.Appendf(nil, "LSL:shortinfo\r\n%s\r\n%d %s\r\n", sessionQuery, socket.LocalAddr().(*net.UDPAddr).Port, id)
	var streams []Stream
	for start := time.Now(); time.Since(start) < limit && !enough(streams); {
		for _, target := range list {
			send(socket, query, target)
		}
		_ = wire.Exchange(ctx, socket, queryInterval, func() error { // ends by its deadline
			return collect(socket, id, &streams)
		})
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return streams, nil
}

// listenForReplies prefers LSL's own ports, which are the ones that labs open in their firewalls.
func listenForReplies(network string, local *net.UDPAddr) (*net.UDPConn, error) {
	for port := lastPort; port >= firstPort && local.IP == nil; port-- {
		if socket, err := net.ListenUDP(network, &net.UDPAddr{Port: port}); err == nil {
			return socket, nil
		}
	}
	return net.ListenUDP(network, local)
}

// send ignores errors: some targets are always out of reach, as on a laptop with no network.
func send(socket *net.UDPConn, query []byte, target netip.AddrPort) {
	_ = socket.SetWriteDeadline(time.Now().Add(queryInterval))
	if !target.Addr().IsMulticast() {
		_, _ = socket.WriteToUDPAddrPort(query, target)
		return
	}
	packets := ipv4.NewPacketConn(socket)
	_ = packets.SetMulticastTTL(24)
	for _, card := range multicastCards() {
		if packets.SetMulticastInterface(&card) == nil {
			_, _ = socket.WriteToUDPAddrPort(query, target)
		}
	}
}

func multicastCards() []net.Interface {
	const able = net.FlagUp | net.FlagMulticast
	cards, _ := net.Interfaces()
	return slices.DeleteFunc(cards, func(card net.Interface) bool { return card.Flags&able != able })
}

func collect(socket *net.UDPConn, id string, streams *[]Stream) error {
	datagram := make([]byte, 1<<16)
	for {
		n, from, err := socket.ReadFromUDPAddrPort(datagram)
		if err != nil {
			return err
		}
		d, ok := parseReply(datagram[:n], id)
		if !ok {
			continue
		}
		stream := Stream{d, from.Addr().Unmap()}
		switch i := slices.IndexFunc(*streams, func(s Stream) bool { return s.UID == d.UID }); {
		case i < 0 && len(*streams) < mostStreams:
			*streams = append(*streams, stream)
		case i >= 0 && stream.Address.IsLoopback(): // this route survives a change of network
			(*streams)[i] = stream
		}
	}
}

func parseReply(datagram []byte, id string) (description, bool) {
	text, ours := bytes.CutPrefix(datagram, []byte(id+"\r\n"))
	if !ours {
		return description{}, false
	}
	d, err := parseDescription(text)
	return d, err == nil
}
