package splice

import (
	"fmt"
	"testing"

	"headstart/drivers"
	"headstart/drivers/recording"
	"headstart/experiment/offline"
	"headstart/internal/realdata"
	"headstart/model"
)

// Sham cues cut idle people's recordings up as PhysioNet's are, so every "movement" is rest joined to rest.
// The same two minutes, played straight, say how often the switch fires without any join.
func TestRestJoinedToRestDoesNotFireTheSwitch(t *testing.T) {
	const (
		people   = 18
		cycles   = 15
		seconds  = 8*cycles + 4
		settling = 20
	)
	var straight, joined, afterCue int
	for person := 1; person <= people; person++ {
		reader, err := recording.Open(realdata.Path(t, fmt.Sprintf("idle/P%02d.edf", person)), recording.Options{})
		if err != nil {
			t.Fatal(err)
		}
		info := reader.Info()
		samples, err := (&take{reader: reader}).read(span{0, samplesIn(seconds, info.Rate)})
		_ = reader.Close()
		if err != nil {
			t.Fatal(err)
		}
		s := open(t, 1, write(t, info, samples, alternating(cycles, info.Rate)))
		var spliced []float64
		for cycle := samplesIn(8, info.Rate); len(spliced) < len(samples); {
			if s.tape.start%cycle == 0 {
				s.Act(drivers.Action{Hand: drivers.Both, Duration: 2})
			}
			block, err := s.Read(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			spliced = append(spliced, block.Samples...)
		}
		straight += len(triggers(t, info, samples, settling))
		for _, when := range triggers(t, info, spliced, settling) {
			joined++
			if int(when)%8 < 4 {
				afterCue++
			}
		}
	}
	t.Logf("in %d minutes: %d triggers played straight; %d spliced, of which %d in the half after a sham movement began",
		people*(seconds-settling)/60, straight, joined, afterCue)
	// There are over 900 joins. If one in thirty fired the switch, this would fail.
	const allowance = 25
	if joined > straight+allowance || afterCue > joined-afterCue+allowance {
		t.Error("the joins fire the switch")
	}
}

// triggers gives the times at which the built-in switch fires, once it has settled.
func triggers(t *testing.T, info drivers.Info, samples []float64, settling float64) []float64 {
	t.Helper()
	pooled, err := model.Load("builtin:move")
	if err != nil {
		t.Fatal(err)
	}
	stream, err := pooled.NewStream(offline.LayoutOf(info, nil))
	if err != nil {
		t.Fatal(err)
	}
	var times []float64
	for _, decision := range stream.Push(nil, samples) {
		if when := float64(decision.Sample) / info.Rate; decision.Trigger && when > settling {
			times = append(times, when)
		}
	}
	return times
}
