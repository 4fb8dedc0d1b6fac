package standin

import (
	"encoding/binary"
	"math"
	"net"
	"time"
)

var le = binary.LittleEndian

// server is a TCP port on loopback. Its state is under the Amplifier's lock.
type server struct {
	*Amplifier
	listener net.Listener
	peers    map[*peer]struct{}
}

type peer struct {
	net.Conn
	hung       bool
	subscribed bool
	pending    []byte
}

func (s *server) listen(address string, serve func(*peer)) error {
	listener, err := net.Listen("tcp4", address)
	if err != nil {
		return err
	}
	s.listener, s.peers = listener, map[*peer]struct{}{}
	s.workers.Go(func() {
		for {
			socket, err := listener.Accept()
			if err != nil {
				return
			}
			s.locked(func() { s.admit(&peer{Conn: socket}, serve) })
		}
	})
	return nil
}

// admit turns callers away while the amplifier is off. The port stays ours, so nobody else can take it.
func (s *server) admit(p *peer, serve func(*peer)) {
	if s.off || s.life.Err() != nil {
		p.Close()
		return
	}
	s.peers[p] = struct{}{}
	s.workers.Go(func() {
		serve(p)
		p.Close()
		s.locked(func() { delete(s.peers, p) })
	})
}

func (p *peer) write(b []byte) {
	if p.hung || len(b) == 0 {
		return
	}
	_ = p.SetWriteDeadline(time.Now().Add(time.Second))
	if _, err := p.Write(b); err != nil {
		p.Close()
	}
}

// queue adds to the next block of every subscriber.
func (s *server) queue(b []byte) {
	for p := range s.peers {
		if p.subscribed {
			p.pending = append(p.pending, b...)
		}
	}
}

func (s *server) flush() {
	for p := range s.peers {
		p.write(p.pending)
		p.pending = nil
	}
}

func (s *server) cut() {
	for p := range s.peers {
		p.Close()
	}
}

func (s *server) hang() {
	for p := range s.peers {
		p.hung = true
	}
}

func (s *server) garble(junk []byte) {
	for p := range s.peers {
		p.write(junk)
	}
}

func (s *server) powerOff() { s.cut() }

func (s *server) close() {
	s.listener.Close()
	s.cut()
}

func appendNumber(b []byte, v float64, size int, float bool) []byte {
	bits := uint64(int64(math.Round(v)))
	switch {
	case float && size == 4:
		bits = uint64(math.Float32bits(float32(v)))
	case float:
		bits = math.Float64bits(v)
	}
	return append(b, le.AppendUint64(nil, bits)[:size]...)
}
