package amp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"headstart/drivers/internal/cyton"
	"headstart/drivers/internal/fieldtrip"
	"headstart/drivers/internal/lsl"
	"headstart/drivers/internal/mobita"
)

func openFieldTrip(ctx context.Context, address string, opts Options) (*Link, error) {
	dial, err := fieldtrip.Dialer(address)
	if err != nil {
		return nil, err
	}
	return linkRemote(ctx, FieldTrip, dial, opts)
}

func openLSL(ctx context.Context, address string, opts Options) (*Link, error) {
	dial, err := lsl.Dialer(address)
	if err != nil {
		return nil, err
	}
	return linkRemote(ctx, LSL, dial, opts)
}

func openCyton(ctx context.Context, port string, opts Options) (*Link, error) {
	dial, err := cyton.Dialer(port, opts.Gain)
	if err != nil {
		return nil, err
	}
	return linkRemote(ctx, Cyton, dial, opts)
}

func openMobita(ctx context.Context, address string, opts Options) (*Link, error) {
	raw, err := createRawFile(opts.RawFile)
	if err != nil {
		return nil, err
	}
	dial, err := mobita.Dialer(address, raw)
	var l *Link
	if err == nil {
		l, err = linkRemote(ctx, Mobita, dial, opts, raw)
	}
	if err != nil {
		raw.Close() // what a device said before it failed is the most useful capture of all
		return nil, err
	}
	raw.link.Store(l)
	return l, nil
}

// rawFile takes a device's bytes. A full disk is a warning: it must not stop the EEG.
type rawFile struct {
	file *os.File // nil to discard them
	link atomic.Pointer[Link]
}

func createRawFile(path string) (*rawFile, error) {
	if path == "" {
		return &rawFile{}, nil
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot save the raw bytes to %s (%w): name a new file in a folder that exists", path, failure.Err)
	}
	return &rawFile{file: file}, err
}

func (f *rawFile) Write(b []byte) (int, error) {
	if f.file == nil {
		return len(b), nil
	}
	n, err := f.file.Write(b)
	if l := f.link.Load(); err != nil && l != nil {
		l.warn(fmt.Sprintf("the raw bytes are incomplete (%v): make room on the disk", err))
	}
	return n, err
}

// Close leaves no empty file behind.
func (f *rawFile) Close() error {
	if f.file == nil {
		return nil
	}
	size, _ := f.file.Seek(0, io.SeekEnd)
	if err := f.file.Close(); err != nil || size > 0 {
		return err
	}
	return os.Remove(f.file.Name())
}
