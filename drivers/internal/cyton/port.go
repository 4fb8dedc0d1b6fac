package cyton

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"go.bug.st/serial"
	"go.bug.st/serial/enumerator"
)

// Port is a serial port of this computer.
type Port struct {
	Name   string
	Dongle bool // it has the dongle's chip, an FTDI FT231X
}

// Ports lists the USB serial ports, likely dongles first. It sends them nothing.
func Ports() ([]Port, error) {
	details, err := enumerator.GetDetailedPortsList()
	if err != nil {
		return nil, fmt.Errorf("cannot list the serial ports (%w): type the port's name", err)
	}
	var dongles, others []Port
	slices.SortFunc(details, func(a, b *enumerator.PortDetails) int { return cmp.Compare(a.Name, b.Name) })
	for _, d := range details {
		if d.VID == "0403" && d.PID == "6015" {
			dongles = append(dongles, Port{d.Name, true})
		} else if d.IsUSB {
			others = append(others, Port{d.Name, false})
		}
	}
	return append(dongles, others...), nil
}

func openPort(name string) (serial.Port, error) {
	lowerLatency(name)
	port, err := serial.Open(name, &serial.Mode{BaudRate: 115200})
	if err != nil {
		return nil, fmt.Errorf("cannot open the serial port %s (%w): %s", name, err, remedy(err))
	}
	if err := port.SetReadTimeout(pollTime); err != nil {
		port.Close()
		return nil, unplugged(err)
	}
	return port, nil
}

func remedy(err error) string {
	var failure *serial.PortError
	switch known := errors.As(err, &failure); {
	case known && failure.Code() == serial.PortBusy:
		return "close the program that has it open, such as the OpenBCI GUI"
	case known && failure.Code() == serial.PermissionDenied, errors.Is(err, fs.ErrPermission):
		return "on Linux, join the dialout group and log in again"
	}
	return "plug the dongle in, and check the port's name"
}

// Linux gives a dongle that is plugged in again the next free name, but this link to it stays the same.
const stableNames = "/dev/serial/by-id"

// identityOf returns the lasting name of a port, if it has one.
func identityOf(name string) string {
	links, _ := filepath.Glob(stableNames + "/*")
	for _, link := range links {
		if target, _ := filepath.EvalSymlinks(link); target == name {
			return link
		}
	}
	return ""
}

// portOf returns the present name of the port with an identity, or else the name that it had.
func portOf(identity, name string) string {
	if _, err := os.Stat(identity); err == nil {
		name, _ = filepath.EvalSymlinks(identity)
	}
	return name
}
