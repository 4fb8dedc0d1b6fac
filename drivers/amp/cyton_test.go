package amp

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"testing"
	"time"

	"headstart/drivers"
	"headstart/internal/standin"
)

func recordBoard(t *testing.T, shape standin.Shape, opts Options) (*standin.Board, *tape) {
	t.Helper()
	board := keep[*standin.Board](t)(standin.Cyton(shape, t.TempDir()))
	return board, record(t, board.Amplifier, opts)
}

func TestCyton(t *testing.T) {
	t.Parallel()
	all := crowd{t: t}
	defer all.Wait()
	all.run("impedance", func(t *testing.T) { measureImpedance(t, standin.Eight()) })
	all.run("impedance with Daisy", func(t *testing.T) { measureImpedance(t, standin.Shape{Rate: 125, Names: make([]string, 16)}) })
	all.run("abandoned impedance test", func(t *testing.T) {
		board, tp := recordBoard(t, standin.Eight(), Options{})
		ctx, cancel := context.WithTimeout(t.Context(), 500*time.Millisecond)
		defer cancel()
		if _, err := tp.link.Device().(drivers.ImpedanceTester).TestImpedance(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("got %v", err)
		}
		tp.link.Close()
		eventually(t, "the board rests", board.Resting)
	})
	all.run("gain", func(t *testing.T) {
		shape := standin.Eight()
		shape.Signal = func(int64, int) float64 { return -300_000 } // beyond the usual gain's reach
		_, tp := recordBoard(t, shape, Options{Gain: 8})
		tp.play(0.1)
		tp.mu.Lock()
		defer tp.mu.Unlock()
		if got, rail := tp.samples[0][7], tp.link.Info().Channels[7].FullScale; math.Abs(got+300_000) > 0.1 || rail != 562_500 {
			t.Errorf("got %g µV with a full scale of %g", got, rail)
		}
	})
	all.run("board switched off", func(t *testing.T) {
		board := keep[*standin.Board](t)(standin.Cyton(standin.Eight(), t.TempDir()))
		board.Restart(time.Hour, standin.Eight())
		_, err := Open(t.Context(), board.Spec, Options{})
		wantError(t, err, "cannot reach the board", "battery")
	})
	all.run("no dongle", func(t *testing.T) {
		_, err := Open(t.Context(), "cyton:"+filepath.Join(t.TempDir(), "ttyUSB0"), Options{})
		wantError(t, err, "plug the dongle in")
	})
}

func measureImpedance(t *testing.T, shape standin.Shape) {
	_, tp := recordBoard(t, shape, Options{})
	got, err := tp.link.Device().(drivers.ImpedanceTester).TestImpedance(t.Context())
	if err != nil || len(got) != len(shape.Names) {
		t.Fatal(got, err)
	}
	for input, kilohms := range got {
		if want := standin.Kilohms(input); !(math.Abs(kilohms-want) < 1.5) {
			t.Errorf("input %d has %.1f kΩ, want %g", input+1, kilohms, want)
		}
	}
	tp.play(0.5)
	// With the tested stretches taken out, what is left must be plain EEG at the usual gain.
	for _, e := range tp.labelled("BAD_impedance") {
		e.Label = drivers.GapLabel
		tp.mu.Lock()
		tp.events = append(tp.events, e)
		tp.mu.Unlock()
	}
	tp.audit()
}
