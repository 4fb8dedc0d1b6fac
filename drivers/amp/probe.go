package amp

import (
	"context"
	"time"

	"headstart/drivers/internal/catalogue"
	"headstart/drivers/internal/inputs"
	"headstart/drivers/internal/wire"
)

// probeLimit bounds the wait for a second of samples.
const probeLimit = 2 * time.Second

// probe reads a connection's first second ahead, for a source whose description leaves open what is EEG.
type probe struct {
	blocks []wire.Block // which the Link has yet to accept
	fault  error        // that ended the reading, and with it the connection
	silent bool         // the fault is that too little came

	samples []float64
	closed  bool
}

// sourceOf describes a connection. Until the probe is closed, the source may read from it.
func (p *probe) sourceOf(ctx context.Context, kind Kind, conn wire.Conn) inputs.Source {
	source := inputs.Source{Info: conn.Info()}
	if stream, ok := conn.(interface{ Stream() (name, kind string) }); ok {
		source.Stream, source.Type = stream.Stream()
	}
	if kind == Cyton {
		source.Device = catalogue.OpenBCI(len(source.Channels))
	}
	source.Probe = func() [][]float64 {
		if !p.closed {
			p.read(ctx, conn)
		}
		return [][]float64{p.samples}
	}
	return source
}

func (p *probe) read(ctx context.Context, conn wire.Conn) {
	ctx, cancel := context.WithTimeout(ctx, probeLimit+watchdog)
	defer cancel()
	info, start := conn.Info(), time.Now()
	for len(p.samples) < int(info.Rate)*len(info.Channels) && time.Since(start) < probeLimit {
		b, err := conn.Read(ctx)
		if err != nil {
			p.fault, p.silent = err, ctx.Err() != nil
			return
		}
		p.blocks = append(p.blocks, b)
		p.samples = append(p.samples, b.Samples...)
	}
}

// catchUp accepts what the probe read, and returns its fault.
func (r *remote) catchUp() error {
	ahead := r.ahead
	if ahead == nil {
		return nil
	}
	r.ahead = nil
	for _, b := range ahead.blocks {
		r.accept(b)
	}
	if ahead.silent {
		return r.silence
	}
	return ahead.fault
}
