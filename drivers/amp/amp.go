// Package amp opens any source of EEG by name and keeps it running: it fits the sample count to
// the clock, fills and marks gaps, watches for stalls and reconnects.
package amp

import (
	"context"
	"fmt"
	"strings"

	"headstart/drivers/internal/sim"
)

// Open connects to the source that spec names. ctx bounds the opening only.
func Open(ctx context.Context, spec string, opts Options) (*Link, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	kind, address, _ := strings.Cut(spec, ":")
	switch kind {
	case "sim":
		source, err := sim.New(address, opts.Seed)
		if err != nil {
			return nil, err
		}
		return linkLocal(source, opts)
	}
	return nil, fmt.Errorf("unknown amplifier %q: use sim", spec)
}
