package standin

import (
	"bufio"
	"crypto/rand"
	"fmt"
	"html"
	"io"
	"math"
	"net"
	"net/netip"
	"net/textproto"
	"strconv"
	"strings"
	"time"
)

// Presenter is a stimulus program that publishes text markers over LSL, on a clock of its own.
type Presenter struct {
	server
	name    string
	uid     string
	uptime  float64 // its clock at its start
	service *net.UDPConn
}

// Markers starts a Presenter that listens for searches and clock probes at service, as in 127.0.0.1:16572.
func Markers(name, service string, uptime float64) (*Presenter, error) {
	address, err := netip.ParseAddrPort(service)
	if err != nil {
		return nil, err
	}
	p := &Presenter{server: server{Amplifier: newAmplifier(Shape{})}, name: name, uid: rand.Text(), uptime: uptime}
	p.service, err = net.ListenUDP("udp4", net.UDPAddrFromAddrPort(address))
	if err != nil {
		return nil, err
	}
	if err := p.listen(address.Addr().String()+":0", p.serve); err != nil {
		p.service.Close()
		return nil, err
	}
	p.workers.Go(p.answerDatagrams)
	return p, nil
}

// MeasuredAt is when a sample of an amplifier is complete, which is the time that its stamp gives.
func (a *Amplifier) MeasuredAt(index int64) time.Time {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.started.Add(time.Duration(float64(index+1) / a.shape.Rate * float64(time.Second)))
}

// Heard reports whether an inlet has subscribed.
func (p *Presenter) Heard() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	for peer := range p.peers {
		if peer.subscribed {
			return true
		}
	}
	return false
}

// Push sends a marker of up to 255 bytes.
func (p *Presenter) Push(label string, at time.Time) {
	p.locked(func() {
		p.queue(textSample(p.clock(at), label))
		p.flush()
	})
}

// Close ends the program.
func (p *Presenter) Close() {
	p.locked(func() {
		p.end()
		p.service.Close()
		p.close()
	})
	p.workers.Wait()
}

func (p *Presenter) clock(t time.Time) float64 { return p.uptime + t.Sub(p.started).Seconds() }

func textSample(stamp float64, text string) []byte {
	sample := le.AppendUint64([]byte{2}, math.Float64bits(stamp))
	return append(append(sample, 1, byte(len(text))), text...)
}

func (p *Presenter) describe() string {
	return fmt.Sprintf(`<?xml version="1.0"?>
<info><name>%s</name><type>Markers</type><channel_count>1</channel_count><channel_format>string</channel_format>
<source_id>presenter</source_id><nominal_srate>0</nominal_srate><version>1.100000000000000</version>
<created_at>%f</created_at><uid>%s</uid><session_id>default</session_id><hostname>host</hostname>
<v4address /><v4data_port>%d</v4data_port><v4service_port>%d</v4service_port>
<v6address /><v6data_port>0</v6data_port><v6service_port>0</v6service_port><desc /></info>
`, html.EscapeString(p.name), p.uptime, p.uid, p.listener.Addr().(*net.TCPAddr).Port, p.service.LocalAddr().(*net.UDPAddr).Port)
}

func (p *Presenter) answerDatagrams() {
	datagram := make([]byte, 1<<16)
	for {
		n, from, err := p.service.ReadFromUDPAddrPort(datagram)
		if err != nil {
			return
		}
		lines := strings.Split(string(datagram[:n]), "\r\n")
		switch {
		case len(lines) < 3:
		case lines[0] == "LSL:timedata":
			now := p.clock(time.Now())
			_, _ = p.service.WriteToUDPAddrPort(fmt.Appendf(nil, " %s %.16g %.16g", lines[1], now, now), from)
		case lines[0] == "LSL:shortinfo":
			text, id, _ := strings.Cut(lines[2], " ")
			port, _ := strconv.Atoi(text)
			_, _ = p.service.WriteToUDPAddrPort([]byte(id+"\r\n"+p.describe()), netip.AddrPortFrom(from.Addr(), uint16(port)))
		}
	}
}

func (p *Presenter) serve(inlet *peer) {
	r := textproto.NewReader(bufio.NewReader(inlet))
	request, _ := r.ReadLine()
	headers, err := r.ReadMIMEHeader()
	if err != nil || request != "LSL:streamfeed/110 "+p.uid {
		return
	}
	queueLength, _ := strconv.Atoi(headers.Get("Max-Buffer-Length"))
	pattern := textSample(123456.789, "10")
	p.locked(func() {
		inlet.write(fmt.Appendf(nil, "LSL/110 200 OK\r\nUID: %s\r\nByte-Order: 1234\r\nData-Protocol-Version: 110\r\n\r\n%s%s",
			p.uid, pattern, pattern))
		inlet.subscribed = queueLength > 0
	})
	if queueLength > 0 {
		_, _ = io.Copy(io.Discard, inlet)
	}
}
