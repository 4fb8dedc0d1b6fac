package amp

import (
	"context"
	"fmt"
	"slices"

	"headstart/drivers/internal/cyton"
	"headstart/drivers/internal/lsl"
)

// Found is a stream or a serial port that a Scan came across.
type Found struct {
	Spec     string // for Open
	Name     string
	Host     string // the computer that sends a stream
	Channels int    // of a stream
	Rate     float64
	// Likely is true of a stream of regular numbers, and of a port with the Cyton dongle's chip.
	Likely bool
}

// SplitStream takes the address of an LSL stream apart. The host may be empty.
func SplitStream(address string) (name, host string) { return lsl.SplitAddress(address) }

// StreamAddress is the inverse of SplitStream.
func StreamAddress(name, host string) string { return lsl.JoinAddress(name, host) }

// Scan looks for LSL streams, which takes a second and a half, or for a Cyton's serial port.
// With a host, an LSL scan sends nothing elsewhere. Likely finds come first.
func Scan(ctx context.Context, kind Kind, host string) ([]Found, error) {
	switch kind {
	case LSL:
		return scanStreams(ctx, host)
	case Cyton:
		return scanPorts()
	}
	return nil, fmt.Errorf("%s cannot be scanned for: give its address", kind)
}

func scanStreams(ctx context.Context, host string) ([]Found, error) {
	streams, err := lsl.Scan(ctx, host)
	if err != nil {
		return nil, fmt.Errorf("cannot search for LSL streams (%w): check the host and the network", err)
	}
	var likely, others []Found
	for _, s := range streams {
		namesake := slices.ContainsFunc(streams, func(o lsl.Stream) bool { return o.Name == s.Name && o.Address != s.Address })
		where := host
		if namesake {
			where = s.Address.String()
		}
		found := Found{
			Spec: string(LSL) + ":" + lsl.JoinAddress(s.Name, where), Name: printable(s.Name), Host: printable(s.Hostname),
			Channels: s.ChannelCount, Rate: s.Rate, Likely: s.Check() == nil,
		}
		if found.Likely {
			likely = append(likely, found)
		} else {
			others = append(others, found)
		}
	}
	return append(likely, others...), nil
}

func scanPorts() ([]Found, error) {
	ports, err := cyton.Ports()
	var found []Found
	for _, port := range ports {
		found = append(found, Found{Spec: string(Cyton) + ":" + port.Name, Name: port.Name, Likely: port.Dongle})
	}
	return found, err
}
