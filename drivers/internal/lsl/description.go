// Package lsl speaks Lab Streaming Layer, protocol 1.10, without liblsl: an inlet for numeric
// streams and an outlet for markers.
package lsl

import (
	"encoding/xml"
	"errors"
	"fmt"
	"net/netip"
	"strings"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
	"headstart/drivers/internal/wire"
)

// description is a stream's <info>. liblsl refuses one that lacks a numeric element.
type description struct {
	XMLName       xml.Name  `xml:"info"`
	Name          string    `xml:"name"`
	Type          string    `xml:"type"`
	ChannelCount  int       `xml:"channel_count"`
	Format        string    `xml:"channel_format"`
	SourceID      string    `xml:"source_id"`
	Rate          float64   `xml:"nominal_srate"`
	Version       string    `xml:"version"`
	CreatedAt     float64   `xml:"created_at"`
	UID           string    `xml:"uid"`
	SessionID     string    `xml:"session_id"`
	Hostname      string    `xml:"hostname"`
	V4Address     string    `xml:"v4address"`
	V4DataPort    uint16    `xml:"v4data_port"`
	V4ServicePort uint16    `xml:"v4service_port"`
	V6Address     string    `xml:"v6address"`
	V6DataPort    uint16    `xml:"v6data_port"`
	V6ServicePort uint16    `xml:"v6service_port"`
	Channels      []channel `xml:"desc>channels>channel"`
}

type channel = eegfile.StreamChannel

// Stream is an outlet that answered a search.
type Stream struct {
	description
	Address netip.Addr // the description's own is empty
}

var errGarbled = errors.New("its answer is not in the LSL protocol")

func parseDescription(text []byte) (description, error) {
	var d description
	// liblsl passes on whatever bytes a program gave it. The usual stray one is a Latin-1 µ.
	clean := strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' {
			return ' '
		}
		return r
	}, strings.ToValidUTF8(strings.ReplaceAll(string(text), ">\xb5", ">µ"), "?"))
	if err := xml.Unmarshal([]byte(clean), &d); err != nil || d.Name == "" || d.UID == "" || strings.ContainsAny(d.UID, " \n") {
		return d, errGarbled
	}
	return d, nil
}

// Check says why a stream cannot serve as an amplifier.
func (d description) Check() error {
	if _, numeric := formats[d.Format]; !numeric {
		return fmt.Errorf("it carries %s values, not numbers", d.Format)
	}
	if d.Rate == 0 {
		return errors.New("it has no regular sample rate")
	}
	return wire.CheckShape(int64(d.ChannelCount), d.Rate)
}

// info gives names as the outlet wrote them.
func (d description) info() drivers.Info {
	channels := eegfile.StreamChannels(d.Channels, d.ChannelCount, d.Format)
	return drivers.Info{Name: "LSL stream " + d.Name, Origin: drivers.Live, Rate: d.Rate, Channels: channels}
}

// Stream gives the name and the type by which the catalogue knows a device.
func (in *inlet) Stream() (name, kind string) { return in.stream.Name, in.stream.Type }

func (s Stream) dataAddress() string { return s.at(s.V4DataPort, s.V6DataPort).String() }

func (s Stream) serviceAddress() netip.AddrPort { return s.at(s.V4ServicePort, s.V6ServicePort) }

func (s Stream) at(v4, v6 uint16) netip.AddrPort {
	if s.Address.Is4() {
		return netip.AddrPortFrom(s.Address, v4)
	}
	return netip.AddrPortFrom(s.Address, v6)
}
