package cyton

import (
	"os"
	"path/filepath"
	"unsafe"

	"golang.org/x/sys/unix"
)

// lowerLatency asks an FTDI chip to pass bytes on after 1 ms, not 16. Where that is not allowed
// the data comes in bursts, which the link notices and reports.
func lowerLatency(name string) {
	device, _ := filepath.EvalSymlinks(name)
	timer := filepath.Join("/sys/bus/usb-serial/devices", filepath.Base(device), "latency_timer")
	if _, err := os.Stat(timer); err != nil || os.WriteFile(timer, []byte("1"), 0) == nil {
		return
	}
	// The port's low-latency flag has the same effect, and needs no privilege.
	fd, err := unix.Open(device, unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK, 0)
	if err != nil {
		return
	}
	defer unix.Close(fd)
	const flags, lowLatency = 4, 1 << 13
	var settings [32]int32 // room for a struct serial_struct
	if _, _, failed := unix.Syscall(unix.SYS_IOCTL, uintptr(fd), unix.TIOCGSERIAL, uintptr(unsafe.Pointer(&settings))); failed == 0 {
		settings[flags] |= lowLatency
		_, _, _ = unix.Syscall(unix.SYS_IOCTL, uintptr(fd), unix.TIOCSSERIAL, uintptr(unsafe.Pointer(&settings)))
	}
}
