package standin

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"fmt"
	"html"
	"io"
	"net"
	"net/netip"
	"net/textproto"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Stamping is how a program times the samples that it pushes.
type Stamping int

// The ways in which programs stamp their samples.
const (
	ByCounter   Stamping = iota // each from the device's count
	ByBlock                     // the first of each block from the clock; the others carry none
	Backdated                   // each, counting back from the clock at the push
	ByOtherTime                 // each from the device's count, on a clock that is not LSL's
	ByPacket                    // each from the device's count, with a few milliseconds of jitter between packets of 12, as a Muse's
)

// OutletOptions choose an LSL outlet's manner. The zero value sends float32 microvolts.
type OutletOptions struct {
	Name      string
	Type      string
	Format    string
	Unit      string
	BigEndian bool
	Stamping  Stamping
	// Describe gives the content of a <channel>, or nothing to leave it out. Nil gives its name, Unit and the type EEG.
	Describe func(name string) string
	// Service is where the outlet listens for searches and clock probes; empty is a free port on loopback.
	Service string
}

type outletFormat struct {
	size  int
	float bool
	base  int64 // of the test pattern
}

var outletFormats = map[string]outletFormat{
	"float32": {4, true, 0}, "double64": {8, true, 16_777_217},
	"int8": {1, false, 1}, "int16": {2, false, 257}, "int32": {4, false, 65_537}, "int64": {8, false, 2_147_483_649},
}

type outlet struct {
	server
	opts    OutletOptions
	format  outletFormat
	service *net.UDPConn
	uid     string
	block   []outletSample
}

type outletSample struct {
	index  int64
	values []float64
}

// LSL starts an outlet.
func LSL(shape Shape, opts OutletOptions) (*Amplifier, error) {
	opts.Name, opts.Type = cmp.Or(opts.Name, "StandIn"), cmp.Or(opts.Type, "EEG")
	opts.Format, opts.Unit = cmp.Or(opts.Format, "float32"), cmp.Or(opts.Unit, "microvolts")
	if opts.Describe == nil {
		opts.Describe = func(name string) string {
			return fmt.Sprintf("<label>%s</label><unit>%s</unit><type>EEG</type>", html.EscapeString(name), opts.Unit)
		}
	}
	o := &outlet{server: server{Amplifier: newAmplifier(shape)}, opts: opts, format: outletFormats[opts.Format], uid: rand.Text()}
	address, err := netip.ParseAddrPort(cmp.Or(opts.Service, "127.0.0.1:0"))
	if err != nil {
		return nil, err
	}
	if o.service, err = net.ListenUDP("udp4", net.UDPAddrFromAddrPort(address)); err != nil {
		return nil, err
	}
	if err := o.listen(address.Addr().String()+":0", o.serve); err != nil {
		o.service.Close()
		return nil, err
	}
	o.Spec = fmt.Sprintf("lsl:%s@%s", opts.Name, o.service.LocalAddr())
	o.workers.Go(o.answerDatagrams)
	o.run(o)
	return o.Amplifier, nil
}

// uptime is the outlet's clock at its start, which has nothing to do with the inlet's.
const uptime = 86_400.5

func (o *outlet) clock() float64 { return uptime + time.Since(o.started).Seconds() }

func (o *outlet) powerOn() { o.uid = rand.Text() }

func (o *outlet) close() {
	o.service.Close()
	o.server.close()
}

func (o *outlet) describe(full bool) string {
	channels := ""
	for _, name := range o.shape.Names {
		if content := o.opts.Describe(name); content != "" {
			channels += "<channel>" + content + "</channel>"
		}
	}
	desc := "<desc />"
	if full && channels != "" {
		desc = "<desc><channels>" + channels + "</channels></desc>"
	}
	return fmt.Sprintf(`<?xml version="1.0"?>
<info><name>%s</name><type>%s</type><channel_count>%d</channel_count><channel_format>%s</channel_format>
<source_id>stand-in</source_id><nominal_srate>%.13f</nominal_srate><version>1.100000000000000</version>
<created_at>%f</created_at><uid>%s</uid><session_id>default</session_id><hostname>host</hostname>
<v4address /><v4data_port>%d</v4data_port><v4service_port>%d</v4service_port>
<v6address /><v6data_port>0</v6data_port><v6service_port>0</v6service_port>%s</info>
`, html.EscapeString(o.opts.Name), o.opts.Type, len(o.shape.Names), o.opts.Format, o.shape.Rate, uptime, o.uid,
		o.listener.Addr().(*net.TCPAddr).Port, o.service.LocalAddr().(*net.UDPAddr).Port, desc)
}

func (o *outlet) answerDatagrams() {
	datagram := make([]byte, 1<<16)
	for {
		n, from, err := o.service.ReadFromUDPAddrPort(datagram)
		if err != nil {
			return
		}
		o.locked(func() { o.answer(strings.Split(string(datagram[:n]), "\r\n"), from) })
	}
}

func (o *outlet) answer(lines []string, from netip.AddrPort) {
	var reply string
	switch {
	case o.off || len(lines) < 3:
		return
	case lines[0] == "LSL:timedata":
		reply = fmt.Sprintf(" %s %.16g %.16g", lines[1], o.clock(), o.clock())
	case lines[0] == "LSL:shortinfo" && (lines[1] == "" || lines[1] == "session_id='default'"):
		text, id, _ := strings.Cut(lines[2], " ")
		port, _ := strconv.Atoi(text) // and not the port that the query came from
		reply, from = id+"\r\n"+o.describe(false), netip.AddrPortFrom(from.Addr(), uint16(port))
	default:
		return
	}
	_, _ = o.service.WriteToUDPAddrPort([]byte(reply), from)
}

func (o *outlet) serve(p *peer) {
	r := textproto.NewReader(bufio.NewReader(p))
	request, _ := r.ReadLine()
	if request == "LSL:fullinfo" {
		o.locked(func() { p.write([]byte(o.describe(true))) })
		return
	}
	headers, err := r.ReadMIMEHeader()
	if err != nil {
		return
	}
	stay := len(headers) == 0 // with no header at all, liblsl never answers
	if !stay {
		o.locked(func() { stay = o.greet(p, request, headers) })
	}
	if stay {
		_, _ = io.Copy(io.Discard, p)
	}
}

func (o *outlet) greet(p *peer, request string, headers textproto.MIMEHeader) (subscribed bool) {
	if request != "LSL:streamfeed/110 "+o.uid {
		p.write([]byte("LSL/110 404 Not found"))
		return false
	}
	order, version := 1234, 110
	if o.opts.BigEndian {
		order = 4321
	}
	if size := headers.Get("Value-Size"); size != "" && size != strconv.Itoa(o.format.size) || headers.Get("Has-IEEE754-Floats") == "0" {
		version = 100
	}
	reply := fmt.Appendf(nil, "LSL/110 200 OK\r\nUID: %s\r\nByte-Order: %d\r\nSuppress-Subnormals: 0\r\nData-Protocol-Version: %d\r\n\r\n",
		o.uid, order, version)
	for _, n := range []int64{4, 2} {
		values := make([]float64, len(o.shape.Names))
		for k := range values {
			magnitude := o.format.base + n + int64(k)
			if !o.format.float && o.format.size < 8 {
				magnitude %= 1<<(8*o.format.size-1) - 1
			}
			values[k] = float64(magnitude * int64(1-k%2*2))
		}
		reply = append(reply, o.encode(123456.789, values)...)
	}
	p.write(reply)
	queueLength, _ := strconv.Atoi(headers.Get("Max-Buffer-Length"))
	p.subscribed = queueLength > 0
	return p.subscribed
}

// encode leaves a stamp of 0 out.
func (o *outlet) encode(stamp float64, values []float64) []byte {
	b := []byte{1}
	add := func(v float64, size int, float bool) {
		b = appendNumber(b, v, size, float)
		if o.opts.BigEndian {
			slices.Reverse(b[len(b)-size:])
		}
	}
	if stamp != 0 {
		b[0] = 2
		add(stamp, 8, true)
	}
	for _, v := range values {
		add(v, o.format.size, o.format.float)
	}
	return b
}

func (o *outlet) send(index int64, values []float64, lost bool) {
	if !lost {
		o.block = append(o.block, outletSample{index, slices.Clone(values)})
	}
}

func (o *outlet) flush() {
	pushed := o.clock()
	for i, sample := range o.block {
		stamp := uptime + float64(sample.index+1)/o.shape.Rate
		switch {
		case o.opts.Stamping == ByOtherTime:
			stamp += 1.7e9
		case o.opts.Stamping == ByPacket:
			stamp -= float64(sample.index/12*7%11) * 0.0005
		case o.opts.Stamping == ByBlock && i > 0:
			stamp = 0
		case o.opts.Stamping != ByCounter:
			stamp = pushed - float64(len(o.block)-1-i)/o.shape.Rate
		}
		o.queue(o.encode(stamp, sample.values))
	}
	o.block = nil
	o.server.flush()
}
