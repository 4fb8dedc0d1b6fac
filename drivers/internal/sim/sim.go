// Package sim simulates a visitor in a 32-input cap. It proves the plumbing and lets people try
// the program without an amplifier; its accuracy says nothing about real brains.
package sim

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"sync"

	"headstart/drivers"
	"headstart/drivers/caps"
)

const (
	rate         = 250.0
	blockSamples = 8
	fullScale    = 200_000 // µV
)

// talent is how clearly a visitor's movements show in the EEG.
type talent struct {
	desync    float64 // share of a rhythm's amplitude that a movement takes away
	readiness float64 // µV at the start of the movement
}

func talentOf(profile string) (talent, error) {
	switch profile {
	case "":
		return talent{desync: 0.35, readiness: 10}, nil
	case "strong":
		return talent{desync: 0.75, readiness: 25}, nil
	case "weak":
		return talent{desync: 0.19, readiness: 5}, nil
	case "none":
		return talent{}, nil
	}
	return talent{}, fmt.Errorf("there is no simulated visitor %q; use sim, sim:strong, sim:weak or sim:none", profile)
}

type source struct {
	info   drivers.Info
	sites  []caps.Position // of the EEG channels; the EMG channel follows them
	talent talent
	seed   uint64

	mu      sync.Mutex
	visitor *visitor
	seated  uint64
	next    int64
	closed  bool
}

// New seats the visitor that seed picks. The source is unpaced: Read never waits.
func New(profile string, seed uint64) (drivers.Source, error) {
	talent, err := talentOf(profile)
	if err != nil {
		return nil, err
	}
	mobita, err := caps.Load("mobita32")
	if err != nil {
		return nil, err
	}
	s := &source{talent: talent, seed: seed, info: drivers.Info{Name: "sim", Origin: drivers.Simulated, Rate: rate}}
	if profile != "" {
		s.info.Name += ":" + profile
	}
	input := func(name string, kind drivers.Kind) drivers.Channel {
		return drivers.Channel{Name: name, Kind: kind, Unit: drivers.Microvolt, FullScale: fullScale}
	}
	for _, electrode := range mobita.Electrodes {
		if electrode.Kind == drivers.EEG {
			s.info.Channels = append(s.info.Channels, input(electrode.Name, drivers.EEG))
			s.sites = append(s.sites, electrode.Position)
		}
	}
	s.info.Channels = append(s.info.Channels, input("EMG", drivers.EMG))
	s.NextVisitor()
	return s, nil
}

func (s *source) Info() drivers.Info {
	info := s.info
	info.Channels = slices.Clone(info.Channels)
	return info
}

func (s *source) Read(ctx context.Context) (drivers.Block, error) {
	if err := ctx.Err(); err != nil {
		return drivers.Block{}, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return drivers.Block{}, os.ErrClosed
	}
	width := len(s.info.Channels)
	block := drivers.Block{First: s.next, Samples: make([]float64, blockSamples*width)}
	for sample := range slices.Chunk(block.Samples, width) {
		s.visitor.measure(sample)
	}
	s.next += blockSamples
	return block, nil
}

func (s *source) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	return nil
}

func (s *source) Act(action drivers.Action) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.visitor.motor.begin(action, s.visitor.random)
}

func (s *source) Refit(channel int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if channel >= 0 && channel < len(s.sites) {
		s.visitor.electrodes[channel].refitted = true
	}
}

func (s *source) NextVisitor() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.visitor = newVisitor(s.sites, s.talent, rand.New(rand.NewPCG(s.seed, s.seated)))
	s.seated++
}
