// Package amp opens any source of EEG by name and keeps it running: it fits the sample count to
// the clock, fills and marks gaps, watches for stalls and reconnects.
package amp

import (
	"context"
	"fmt"
	"os"
	"strings"

	"headstart/drivers/internal/replay"
	"headstart/drivers/internal/sim"
	"headstart/drivers/internal/splice"
	"headstart/internal/ampforms"
)

// Kind is the word that a source's name starts with.
type Kind string

// The kinds of source.
const (
	Sim       Kind = "sim"
	Replay    Kind = "replay"
	Splice    Kind = "splice"
	FieldTrip Kind = "fieldtrip"
	LSL       Kind = "lsl"
	Cyton     Kind = "cyton"
	Mobita    Kind = "mobita"
)

// Forms shows how sources are named. A released constant cannot grow, so it lacks splice:FILE[,FILE...].
const Forms = "sim[:strong|weak|none], replay:FILE[,FILE...], fieldtrip:HOST:PORT, lsl:NAME[@HOST], cyton:PORT or mobita:HOST:PORT"

// Split takes a source's name apart at its first colon.
func Split(spec string) (kind Kind, address string) {
	word, address, _ := strings.Cut(spec, ":")
	return Kind(strings.ToLower(strings.TrimSpace(word))), address
}

// Open connects to the source that spec names: a Kind, then a colon and its address.
// ctx bounds the opening only. A replay whose file lacks a rate or a unit fails with a *recording.UnstatedError.
func Open(ctx context.Context, spec string, opts Options) (*Link, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	kind, address := Split(spec)
	open, known := openers[kind]
	if !known {
		return nil, fmt.Errorf("unknown amplifier %q: use %s", spec, ampforms.Usage)
	}
	if err := opts.check(kind); err != nil {
		return nil, err
	}
	return open(ctx, address, opts)
}

var openers = map[Kind]func(ctx context.Context, address string, opts Options) (*Link, error){
	Sim:       openSim,
	Replay:    openReplay,
	Splice:    openSplice,
	FieldTrip: openFieldTrip,
	LSL:       openLSL,
	Cyton:     openCyton,
	Mobita:    openMobita,
}

func openSim(_ context.Context, profile string, opts Options) (*Link, error) {
	source, err := sim.New(profile, opts.Seed)
	if err != nil {
		return nil, err
	}
	return linkLocal(source, opts)
}

func openReplay(_ context.Context, list string, opts Options) (*Link, error) {
	source, err := replay.Open(splitPaths(list), opts.forFiles())
	if err != nil {
		return nil, err
	}
	opts.Unit = "" // the reader has applied it
	return linkLocal(source, opts)
}

func openSplice(_ context.Context, list string, opts Options) (*Link, error) {
	source, err := splice.Open(splitPaths(list), opts.forFiles(), opts.Seed)
	if err != nil {
		return nil, err
	}
	opts.Unit = "" // the reader has applied it
	return linkLocal(source, opts)
}

// splitPaths cuts a list at its commas, except those in the name of a file that exists.
func splitPaths(list string) []string {
	var paths []string
	for parts := strings.Split(list, ","); len(parts) > 0; {
		n := len(parts)
		for ; n > 1; n-- {
			if _, err := os.Stat(strings.Join(parts[:n], ",")); err == nil {
				break
			}
		}
		paths, parts = append(paths, strings.Join(parts[:n], ",")), parts[n:]
	}
	return paths
}
