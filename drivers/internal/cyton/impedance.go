package cyton

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"headstart/drivers"
)

const (
	testGain    = 1
	testCurrent = 6e-3  // µA, peak
	testTone    = 31.25 // Hz
	seriesOhms  = 2200  // the board's own resistor
	testSettle  = 0.2   // seconds
	testLength  = 0.8

	// testLabel marks the samples that hold the test current rather than EEG.
	testLabel = "BAD_impedance"
)

// impedanceTest drives one input at a time: all at once, their currents would add up in the
// electrode that they share. Read carries it out, so the port has one user.
type impedanceTest struct {
	abandoned <-chan struct{}
	done      chan struct{}
	kilohms   []float64

	input    int
	measured bool
	first    int64 // index of the first sample with this input driven
	readings []reading
}

type reading struct{ time, microvolts float64 }

// TestImpedance takes a little over a second for each input, and needs Read to be called meanwhile.
func (b *board) TestImpedance(ctx context.Context) ([]float64, error) {
	test := &impedanceTest{abandoned: ctx.Done(), done: make(chan struct{}), input: -1, measured: true}
	for requests := b.requests; ; {
		select {
		case requests <- test:
			requests = nil
		case <-test.done:
			return test.kilohms, ctx.Err()
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-b.closed:
			return nil, errors.New("the Cyton dropped out during the impedance test: try again once it is back")
		}
	}
}

// advanceTest starts a requested test, or moves one on to its next input or to its end.
func (b *board) advanceTest(ctx context.Context) error {
	if b.test == nil {
		select {
		case b.test = <-b.requests:
		default:
			return nil
		}
	}
	test := b.test
	if !test.measured {
		return nil
	}
	var commands []string
	if test.input >= 0 {
		commands = append(commands, b.normalSettings(test.input), fmt.Sprintf("z%c00Z", channelKeys[test.input]))
	}
	test.input, test.measured, test.readings = test.input+1, false, nil
	finished := test.input == b.inputs
	select {
	case <-test.abandoned:
		finished = true
	default:
	}
	if !finished {
		commands = append(commands, fmt.Sprintf("x%c000100X", channelKeys[test.input]), fmt.Sprintf("z%c01Z", channelKeys[test.input]))
	}
	// A streaming board would obey too, but without a reply, and nothing would tell from which
	// packet on the new gain holds.
	if err := b.stop(ctx); err != nil {
		return err
	}
	if err := b.configure(ctx, commands...); err != nil {
		return err
	}
	if finished {
		b.test = nil
		close(test.done)
	}
	return b.stream()
}

// observe takes a block's readings of the driven input.
func (t *impedanceTest) observe(block *drivers.Block, info drivers.Info) {
	if t.readings == nil {
		t.first = block.First
	}
	index := block.First
	for sample := range slices.Chunk(block.Samples, len(info.Channels)) {
		t.readings = append(t.readings, reading{float64(index-t.first) / info.Rate, sample[t.input]})
		index++
	}
	if float64(index-t.first) < (testSettle+testLength)*info.Rate {
		return
	}
	block.Events = append(block.Events, drivers.Event{Sample: t.first, Duration: index - t.first, Label: testLabel})
	t.kilohms, t.measured = append(t.kilohms, kilohms(t.readings, info.Rate)), true
}

// kilohms measures the tone through a Hann window, which keeps mains hum and drift out of it.
// With too many samples lost, or an input at its rail, there is no answer.
func kilohms(readings []reading, rate float64) float64 {
	readings = slices.DeleteFunc(readings, func(r reading) bool { return r.time < testSettle || r.time >= testSettle+testLength })
	railed := func(r reading) bool { return math.Abs(r.microvolts) >= fullScale/testGain }
	if float64(len(readings)) < 0.8*testLength*rate || slices.ContainsFunc(readings, railed) {
		return math.NaN()
	}
	var weights, level float64
	var tone, leak complex128
	for _, r := range readings {
		weight := 1 - math.Cos(2*math.Pi*(r.time-testSettle)/testLength)
		phasor := cmplx.Rect(weight, -2*math.Pi*testTone*r.time)
		weights += weight
		level += weight * r.microvolts
		tone += phasor * complex(r.microvolts, 0)
		leak += phasor
	}
	amplitude := 2 * cmplx.Abs(tone-leak*complex(level/weights, 0)) / weights
	if rate < packetRate { // with a Daisy, each value is the mean of two readings
		amplitude /= math.Cos(math.Pi * testTone / packetRate)
	}
	return max(0, amplitude/testCurrent-seriesOhms) / 1000
}
