//go:build !windows

package lsl

import "syscall"

// reuseAddress lets a socket share the discovery port with liblsl's outlets.
func reuseAddress(_, _ string, socket syscall.RawConn) error {
	return socket.Control(func(fd uintptr) {
		_ = syscall.SetsockoptInt(int(fd), syscall.SOL_SOCKET, syscall.SO_REUSEADDR, 1)
	})
}
