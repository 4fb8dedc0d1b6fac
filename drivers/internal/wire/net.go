package wire

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strconv"
	"strings"
	"time"
)

// Patience is how long a device may take over an answer that needs no work.
const Patience = 3 * time.Second

// SplitAddress reads HOST, HOST:PORT or an IPv6 address in brackets. The port is 0 when absent.
func SplitAddress(address string) (host string, port int, err error) {
	host, text, err := net.SplitHostPort(address)
	if err != nil {
		host = strings.Trim(address, "[]")
		if strings.Contains(host, ":") && net.ParseIP(host) == nil {
			return "", 0, fmt.Errorf("%q is not an address: write HOST or HOST:PORT", address)
		}
		return host, 0, nil
	}
	port, err = strconv.Atoi(text)
	if err != nil || port < 1 || port > 65535 {
		return "", 0, fmt.Errorf("%q is not a port: use a number from 1 to 65535", text)
	}
	return host, port, nil
}

// DialTCP connects within Patience.
func DialTCP(ctx context.Context, address string) (net.Conn, error) {
	conn, err := (&net.Dialer{Timeout: Patience}).DialContext(ctx, "tcp", address)
	return conn, Plain(err)
}

// Exchange runs talk, which uses conn, and cuts it short when ctx ends or the limit passes.
// A limit of 0 is none.
func Exchange(ctx context.Context, conn net.Conn, limit time.Duration, talk func() error) error {
	var deadline time.Time
	if limit > 0 {
		deadline = time.Now().Add(limit)
	}
	if err := conn.SetDeadline(deadline); err != nil {
		return Plain(err)
	}
	stop := context.AfterFunc(ctx, func() { _ = conn.SetDeadline(time.Unix(1, 0)) })
	defer stop()
	err := talk()
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return Plain(err)
}

// Plain strips a network error down to what a user can act on.
func Plain(err error) error {
	var call *os.SyscallError
	var lookup *net.DNSError
	var failure net.Error
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("it closed the connection")
	case errors.As(err, &lookup):
		return fmt.Errorf("no computer is called %q", lookup.Name)
	case errors.As(err, &failure) && failure.Timeout():
		return errors.New("no answer came in time")
	case errors.As(err, &call):
		return call.Err
	}
	return err
}
