package amp

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"headstart/drivers"
	"headstart/internal/standin"
)

func TestFieldTrip(t *testing.T) {
	t.Parallel()
	all := crowd{t: t}
	defer all.Wait()
	for name, java := range map[string]bool{"C": false, "Java": true} {
		usual := standin.BufferOptions{Java: java, DataType: standin.Float32}
		all.run(name+" overrun", func(t *testing.T) { overrun(t, usual) })
		all.run(name+" reset", func(t *testing.T) { reset(t, usual) })
		all.run(name+" events", func(t *testing.T) { eventsBothWays(t, usual) })
	}
	for dataType := range uint32(11) {
		all.run(fmt.Sprint("data type ", dataType), func(t *testing.T) { readDataType(t, dataType) })
	}
	all.run("long recording", func(t *testing.T) { // 16,799,999 is known to end the C server
		b, tp := recordBuffer(t, standin.BufferOptions{DataType: standin.Float32, Start: 16_799_999})
		tp.play(1)
		if a := tp.audit(); b.Crashed() || a.Filled != 0 {
			t.Errorf("crashed: %t; %d samples filled in", b.Crashed(), a.Filled)
		}
	})
	all.run("more events than the C server keeps", func(t *testing.T) {
		b, tp := recordBuffer(t, standin.BufferOptions{DataType: standin.Float32})
		tp.play(0.2)
		b.Hang()
		for i := range 150 {
			b.Put(standin.Event{Type: "n", Value: fmt.Sprint(i), Sample: -1})
		}
		eventually(t, "the last event comes", func() bool { return len(tp.labelled("n=149")) == 1 })
		if len(tp.labelled("n=50")) != 1 {
			t.Error("the oldest event that the server still held is missing")
		}
	})
	all.run("no header", func(t *testing.T) {
		b := keep[*standin.Buffer](t)(standin.FieldTrip(standin.Eight(), standin.BufferOptions{Java: true, Unfed: true}))
		_, err := Open(t.Context(), b.Spec, Options{})
		wantError(t, err, "nothing feeds it", "tmsi2ft")
	})
}

func recordBuffer(t *testing.T, opts standin.BufferOptions) (*standin.Buffer, *tape) {
	t.Helper()
	b := keep[*standin.Buffer](t)(standin.FieldTrip(standin.Eight(), opts))
	return b, record(t, b.Amplifier, Options{})
}

func overrun(t *testing.T, opts standin.BufferOptions) {
	opts.Ring = 400
	b, tp := recordBuffer(t, opts)
	tp.play(0.5)
	b.Hang() // for the watchdog's 750 samples
	tp.play(3.5)
	if a := tp.audit(); a.Missing == 0 || a.Filled != a.Missing {
		t.Errorf("%d samples missing and %d filled in", a.Missing, a.Filled)
	}
}

func reset(t *testing.T, opts standin.BufferOptions) {
	b, tp := recordBuffer(t, opts)
	tp.play(0.5)
	b.Put(standin.Event{Type: "first", Sample: -1})
	b.Put(standin.Event{Type: "before", Sample: -1})
	tp.play(0.5)
	b.Reset()
	b.Put(standin.Event{Type: "after", Sample: 1})
	tp.play(1)
	if a := tp.audit(); a.Filled == 0 {
		t.Error("the reset is not marked")
	}
	if before, after := tp.labelled("before="), tp.labelled("after="); len(before) != 1 || len(after) != 1 {
		t.Errorf("events came as %v and %v, want each once", before, after)
	}
}

func eventsBothWays(t *testing.T, opts standin.BufferOptions) {
	opts.Start = 5000
	b, tp := recordBuffer(t, opts)
	tp.play(0.5)
	b.Cut() // events wait for the next connection
	_ = tp.link.WriteEvent(drivers.Event{Sample: 100, Duration: 25, Label: "cue/left"})
	tp.play(0.5)
	theirs := int32(opts.Start) + int32(tp.audit().Index[100])
	b.Put(standin.Event{Type: "stimulus.target", Value: "left", Sample: theirs, Duration: 7})
	eventually(t, "their event comes", func() bool { return len(tp.labelled("stimulus.target=left")) > 0 })
	if got := tp.labelled("stimulus.target=left"); len(got) != 1 || got[0].Sample != 100 || got[0].Duration != 7 {
		t.Errorf("their event came as %v, want it at sample 100", got)
	}
	if echo := tp.labelled("headstart=cue/left"); len(echo) > 0 {
		t.Errorf("our own event came back: %v", echo)
	}
	_ = tp.link.WriteEvent(drivers.Event{Sample: 101, Label: "last"})
	tp.link.Close()
	for _, want := range []standin.Event{
		{Type: "headstart", Value: "cue/left", Sample: theirs, Duration: 25}, {Type: "headstart", Value: "last", Sample: theirs + 1},
	} {
		if !slices.Contains(b.Events(), want) {
			t.Errorf("the buffer holds %v, without %v", b.Events(), want)
		}
	}
}

func readDataType(t *testing.T, dataType uint32) {
	want := []float64{0, 100, 127}
	if dataType >= 5 {
		want[0] = -128
	} else {
		want[2] = 255
	}
	shape := standin.Shape{Rate: 250, Names: []string{"C3", "Cz", "C4"}, Signal: func(_ int64, c int) float64 { return want[c] / 4 }}
	b := keep[*standin.Buffer](t)(standin.FieldTrip(shape, standin.BufferOptions{DataType: dataType, Resolution: 0.25, Ring: 10_000}))
	block, err := open(t, b.Spec, Options{Unit: "4uV"}).Read(t.Context())
	if err != nil || !slices.Equal(block.Samples[:3], want) {
		t.Errorf("got %v, %v, want %v", block.Samples, err, want)
	}
}

func TestFeederThatNeverStarts(t *testing.T) {
	t.Parallel()
	b := keep[*standin.Buffer](t)(standin.FieldTrip(standin.Eight(), standin.BufferOptions{DataType: standin.Float32}))
	b.Burst(time.Hour)
	_, err := open(t, b.Spec, Options{GiveUp: time.Second}).Read(t.Context())
	wantError(t, err, "gave up", "the program that feeds the buffer")
}
