package amp

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"headstart/internal/standin"
)

type fault struct {
	name    string
	inflict func(*standin.Amplifier, standin.Shape)
	lasts   float64  // seconds
	pauses  bool     // the Link must stop calling itself Streaming
	spares  []string // kinds, by prefix, that must lose nothing
	counted []string // kinds whose counter gives the loss exactly
	only    []string
}

var (
	everyKind = []string{""}
	counting  = []string{"lsl", "cyton", "mobita"} // a FieldTrip buffer never learns what its feeder lost
)

var faults = []fault{
	{name: "cut", inflict: func(a *standin.Amplifier, _ standin.Shape) { a.Cut() }, spares: []string{"fieldtrip"}},
	{name: "hang", inflict: func(a *standin.Amplifier, _ standin.Shape) { a.Hang() }, pauses: true, spares: []string{"fieldtrip"}},
	{name: "short stall", inflict: func(a *standin.Amplifier, _ standin.Shape) { a.Stall(2 * time.Second) }, lasts: 2, pauses: true},
	{name: "long stall", inflict: func(a *standin.Amplifier, _ standin.Shape) { a.Stall(4 * time.Second) }, lasts: 4, pauses: true},
	{name: "restart", inflict: func(a *standin.Amplifier, s standin.Shape) { a.Restart(1500*time.Millisecond, s) }, lasts: 1.5, pauses: true},
	{name: "garbage", inflict: func(a *standin.Amplifier, _ standin.Shape) { a.Garble(1000) }, spares: []string{"fieldtrip", "mobita"}},
	{
		name: "burst", inflict: func(a *standin.Amplifier, _ standin.Shape) { a.Burst(2200 * time.Millisecond) },
		lasts: 2.2, pauses: true, spares: everyKind,
	},
	{name: "few dropped", inflict: func(a *standin.Amplifier, _ standin.Shape) { a.Drop(5) }, counted: counting, only: counting},
	{name: "counter wraps", inflict: func(a *standin.Amplifier, _ standin.Shape) { a.Drop(300) }, lasts: 2.4, counted: []string{"lsl", "cyton"}},
}

func among(kind standin.Kind, prefixes []string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(kind.Name, prefix) })
}

func TestFaults(t *testing.T) {
	t.Parallel()
	all := crowd{t: t}
	defer all.Wait()
	for _, kind := range standin.Kinds() {
		for _, f := range faults {
			if f.only == nil || among(kind, f.only) {
				all.run(kind.Name+" "+f.name, func(t *testing.T) { survive(t, kind, f) })
			}
		}
		all.run(kind.Name+" comes back changed", func(t *testing.T) { refuseChange(t, kind) })
	}
}

func survive(t *testing.T, kind standin.Kind, f fault) {
	tp := record(t, start(t, kind), Options{})
	tp.play(2.2)
	f.inflict(tp.amp, kind.Shape)
	if f.pauses {
		var status Status
		eventually(t, "the link pauses", func() bool { status = tp.link.Status(); return status.State != Streaming })
		if status.Problem == nil {
			t.Errorf("%s with no problem named", status.State)
		}
	}
	tp.play(f.lasts + 1)

	a := tp.audit()
	t.Logf("%d samples missing, %d filled in, %d out of place", a.Missing, a.Filled, a.Slip)
	if among(kind, f.spares) && (a.Missing != 0 || a.Filled != 0) {
		t.Errorf("%d samples missing and %d filled in, though all were to be had", a.Missing, a.Filled)
	}
	if among(kind, f.counted) && (a.Missing == 0 || a.Filled != a.Missing) {
		t.Errorf("%d samples missing, but %d filled in", a.Missing, a.Filled)
	}
	if slip := math.Abs(float64(a.Slip)) / kind.Shape.Rate; slip > 0.3 { // loose, for a busy machine
		t.Errorf("samples end up %.2f s from their true time", slip)
	}
	if lost := tp.link.Status().Lost; lost != a.Filled {
		t.Errorf("the status counts %d lost, the gaps %d", lost, a.Filled)
	}
}

func refuseChange(t *testing.T, kind standin.Kind) {
	other := kind.Shape
	switch kind.Name {
	case "cyton":
		other.Names = slices.Repeat(other.Names, 2) // a Daisy was fitted
	case "cyton-daisy":
		other.Names = other.Names[:8]
	case "fieldtrip-java":
		other.Names = append([]string{"Fz"}, other.Names[1:]...)
	default:
		other.Rate *= 2
	}
	other.Signal = func(int64, int) float64 { return 99 } // which the audit would not accept
	tp := record(t, start(t, kind), Options{})
	tp.play(0.5)
	tp.amp.Restart(0, other)
	eventually(t, "the change is reported", func() bool { return errors.Is(tp.link.Status().Problem, ErrChanged) })
	tp.amp.Restart(0, kind.Shape)
	tp.play(0.5)
	if a := tp.audit(); a.Filled == 0 {
		t.Error("the outage left no gap")
	}
}

func TestGivingUp(t *testing.T) {
	t.Parallel()
	all := crowd{t: t}
	defer all.Wait()
	kind := standin.Kinds()[0]
	faster := standin.Shape{Rate: 500, Names: kind.Shape.Names}
	for _, c := range []struct {
		name    string
		giveUp  time.Duration
		inflict func(*standin.Amplifier)
		want    string
	}{
		{"outage", time.Second, func(a *standin.Amplifier) { a.Restart(time.Hour, kind.Shape) }, "gave up after"},
		{"change", time.Hour, func(a *standin.Amplifier) { a.Restart(0, faster) }, "at 500 Hz instead of 250 Hz"},
	} {
		all.run(c.name, func(t *testing.T) {
			a := start(t, kind)
			link := open(t, a.Spec, Options{GiveUp: c.giveUp})
			_, err := link.Read(t.Context())
			for c.inflict(a); err == nil; {
				_, err = link.Read(t.Context())
			}
			wantError(t, err, c.want)
			if state := link.Status().State; state != Failed {
				t.Errorf("state is %s", state)
			}
		})
	}
}
