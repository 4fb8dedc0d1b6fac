package amp

import (
	"slices"
	"strings"
	"testing"
	"time"

	"headstart/internal/standin"
)

func outlet(t *testing.T, shape standin.Shape, opts standin.OutletOptions) *standin.Amplifier {
	t.Helper()
	return keep[*standin.Amplifier](t)(standin.LSL(shape, opts))
}

func TestLSL(t *testing.T) {
	t.Parallel()
	all := crowd{t: t}
	defer all.Wait()
	for i, format := range []string{"float32", "double64", "int8", "int16", "int32", "int64"} {
		all.run(format, func(t *testing.T) {
			tp := record(t, outlet(t, standin.Eight(), standin.OutletOptions{Format: format, BigEndian: i%2 == 1}), Options{})
			tp.play(0.5)
			if a := tp.audit(); a.Filled != 0 {
				t.Errorf("%d samples filled in", a.Filled)
			}
		})
	}
	all.run("an int8 test pattern that wraps", func(t *testing.T) {
		wide := standin.Shape{Rate: 10, Names: make([]string, 200)}
		if got := open(t, outlet(t, wide, standin.OutletOptions{Format: "int8"}).Spec, Options{}).Info().Channels[199].Name; got != "Ch200" {
			t.Errorf("the last channel is called %q", got)
		}
	})
	for name, stamping := range map[string]standin.Stamping{
		"by block": standin.ByBlock, "backdated": standin.Backdated, "by other time": standin.ByOtherTime,
	} {
		all.run("stamped "+name, func(t *testing.T) {
			tp := record(t, outlet(t, standin.Eight(), standin.OutletOptions{Stamping: stamping}), Options{})
			tp.play(3)
			tp.amp.Drop(150)
			tp.play(2)
			if a := tp.audit(); a.Missing != 150 || a.Slip < -25 || a.Slip > 25 {
				t.Errorf("%d samples missing and %d filled in", a.Missing, a.Filled)
			}
		})
	}
	for unit, microvolts := range map[string]float64{"volts": 1e6, "0": 1e6, "-6": 1, "mV": 1e3, "\xb5V": 1, "n/a": 1} {
		all.run("unit "+unit, func(t *testing.T) {
			shape := standin.Shape{Rate: 250, Names: []string{"C3"}, Signal: func(int64, int) float64 { return 0.5 }}
			b, err := open(t, outlet(t, shape, standin.OutletOptions{Unit: unit}).Spec, Options{}).Read(t.Context())
			if err != nil || b.Samples[0] != microvolts/2 {
				t.Errorf("0.5 came as %v µV, %v", b.Samples, err)
			}
		})
	}
	all.run("scan", func(t *testing.T) {
		a := outlet(t, standin.Eight(), standin.OutletOptions{Name: "Bob's <EEG> @ lab"})
		host := a.Spec[strings.LastIndex(a.Spec, "@")+1:]
		found, err := Scan(t.Context(), LSL, host)
		if want := []Found{{Spec: a.Spec, Name: "Bob's <EEG> @ lab", Host: "host", Channels: 8, Rate: 250, Likely: true}}; err != nil ||
			!slices.Equal(found, want) {
			t.Fatalf("found %v, %v, want %v", found, err, want)
		}
		open(t, found[0].Spec, Options{})
		_, err = Open(t.Context(), "lsl:Typo@"+host, Options{})
		wantError(t, err, `no LSL stream called "Typo"`, "Bob's")
	})
}

func TestWarnings(t *testing.T) {
	t.Parallel()
	all := crowd{t: t}
	defer all.Wait()
	warns := func(tp *tape, words string) bool {
		return slices.ContainsFunc(tp.link.Warnings(), func(w string) bool { return strings.Contains(w, words) })
	}
	for unit, unlikely := range map[string]bool{"nV": true, "uV": false, "mV": true} {
		all.run("unit "+unit, func(t *testing.T) {
			tp := record(t, outlet(t, standin.Eight(), standin.OutletOptions{}), Options{Unit: unit})
			tp.play(1.2)
			if warns(tp, "--unit") != unlikely {
				t.Errorf("warnings: %q", tp.link.Warnings())
			}
		})
	}
	all.run("serial bursts", func(t *testing.T) {
		tp := record(t, keep[*standin.Board](t)(standin.Cyton(standin.Eight(), t.TempDir())).Amplifier, Options{})
		eventually(t, "the bursts are reported", func() bool {
			tp.amp.Burst(400 * time.Millisecond)
			time.Sleep(450 * time.Millisecond)
			return warns(tp, "latency timer")
		})
		if a := tp.audit(); a.Filled != 0 {
			t.Errorf("%d samples filled in", a.Filled)
		}
	})
}
