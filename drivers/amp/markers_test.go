package amp

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"headstart/drivers"
	"headstart/internal/standin"
)

// ownHost is an address on loopback at which LSL's fixed ports are nobody else's.
func ownHost() string {
	return fmt.Sprintf("127.%d.%d.%d", 1+rand.IntN(250), rand.IntN(250), 1+rand.IntN(250))
}

func TestMarkersOfAnotherProgramLandOnTheirSample(t *testing.T) {
	t.Parallel()
	host := ownHost()
	a, err := standin.LSL(standin.Eight(), standin.OutletOptions{Service: host + ":16572"})
	if err != nil {
		t.Skipf("this system has only one address on loopback: %v", err)
	}
	t.Cleanup(a.Close)
	a.Spec = "lsl:StandIn@" + host
	tp := record(t, a, Options{})
	tp.play(1)

	// The program starts after the EEG, and then again with another clock.
	meant := map[string]int64{}
	for life, uptime := range []float64{12.5, 700_000} {
		presenter := keep[*standin.Presenter](t)(standin.Markers("PsychoPy", host+":16573", uptime))
		eventually(t, "the markers are subscribed to", presenter.Heard)
		for name, shift := range map[string]int64{"backdated": -100, "present": 0, "ahead": 50} {
			label := fmt.Sprint(name, life)
			meant[label] = a.Measured() + shift
			presenter.Push(label, a.MeasuredAt(meant[label]))
			eventually(t, label+" arrives", func() bool { return len(tp.labelled(label)) > 0 })
		}
		presenter.Close()
	}
	index := tp.audit().Index
	for label, sample := range meant {
		events := tp.labelled(label)
		off := time.Duration(index[events[0].Sample]-sample) * time.Second / 250
		if len(events) != 1 || off.Abs() > 10*time.Millisecond {
			t.Errorf("%s came %d times, %v from its sample", label, len(events), off)
		}
	}
}

func TestAMusesLostPacketIsFilledIn(t *testing.T) {
	t.Parallel()
	const packet = 12
	muse := standin.Shape{Rate: 256, Names: []string{"TP9", "AF7", "AF8", "TP10"}}
	tp := record(t, outlet(t, muse, standin.OutletOptions{Name: "Muse", Stamping: standin.ByPacket}), Options{})
	tp.play(1.5)
	tp.amp.Drop(packet)
	tp.play(1)
	skipIfFrozen(t, tp.amp)
	isPacket := func(gap drivers.Event) bool { return gap.Duration == packet }
	if gaps := tp.labelled(drivers.GapLabel); len(gaps) != 1 || !slices.ContainsFunc(gaps, isPacket) {
		t.Errorf("the gaps are %v, want one of %d samples", gaps, packet)
	}
}
