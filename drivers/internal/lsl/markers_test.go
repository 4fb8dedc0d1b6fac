package lsl

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"headstart/internal/realdata"
)

func TestCapturedMarkers(t *testing.T) {
	for format, want := range map[string][]string{
		"string":  {"left", "", "µV", strings.Repeat("x", 300)},
		"int32":   {"1 -2 3", "11 -12 13"},
		"float32": {"1 -2 3"},
	} {
		d := capturedFeed(t, format)
		if format == textFormat {
			d.ChannelCount = 1
		}
		f, err := openFeed(bufio.NewReader(bytes.NewReader(capture(t, "feed-"+format+".reply.bin"))), d)
		if err != nil {
			t.Fatal(format, err)
		}
		for _, label := range want {
			if got, _, _, err := f.nextMarker(); got != label || err != nil {
				t.Errorf("%s: got %q, %v, want %q", format, got, err, label)
			}
		}
	}
}

func TestWhichStreamsCarryMarkers(t *testing.T) {
	own, _ := startOutlet(t)
	for _, c := range []struct {
		description
		want bool
	}{
		{description{Type: "Markers", Format: "string", ChannelCount: 1}, true},
		{description{Type: "Events", Format: "string", ChannelCount: 2}, true},
		{description{Type: "Markers", Format: "int32", ChannelCount: 1}, true},
		{description{Type: "Markers", Format: "int32", ChannelCount: 1, Rate: 500}, false},
		{description{Type: "HeartRate", Format: "float32", ChannelCount: 1}, false},
		{description{Type: "Markers", Format: "string", ChannelCount: -1}, false},
		{own.description, false},
	} {
		if c.carriesMarkers() != c.want {
			t.Errorf("%+v: want %v", c.description, c.want)
		}
	}
}

func TestAMarkerOnAnotherClockIsTimedByItsArrival(t *testing.T) {
	var m offsetMeter
	now := time.Now()
	m.offset.Store(new(500.0))
	for _, c := range []struct{ ahead, want float64 }{{-3, -3}, {0.2, 0.2}, {1.7e9, 0}} {
		if got := m.instant(localTime(now)+500+c.ahead, now).Sub(now).Seconds(); math.Abs(got-c.want) > 1e-3 {
			t.Errorf("a stamp %g s ahead is put %g s ahead, want %g", c.ahead, got, c.want)
		}
	}
}

func TestOurStampsAreOnTheSteadyClockAndNeverGoBack(t *testing.T) {
	o, stream := startOutlet(t)
	inlet, err := subscribe(t.Context(), stream)
	if err != nil {
		t.Fatal(err)
	}
	defer inlet.Close()
	before := steadySeconds()
	o.Push("now", time.Now())
	after := steadySeconds()
	o.Push("backdated", time.Now().Add(-3*time.Second))
	_, first, _, _ := inlet.feed.nextMarker()
	label, second, _, err := inlet.feed.nextMarker()
	if first < before-clockSlip || first > after+clockSlip || second != first || label != "backdated" || err != nil {
		t.Errorf("stamped %f and then %f between %f and %f: %v", first, second, before, after, err)
	}
}

func TestAHangUpNamesAnOldLiblsl(t *testing.T) {
	if _, err := openFeed(bufio.NewReader(strings.NewReader("")), capturedFeed(t, "int16")); !strings.Contains(err.Error(), "old liblsl") {
		t.Errorf("got %v", err)
	}
}

const musePacket = 12

// losePackets leaves every 37th packet out of a Muse's stamps, and wants each loss counted where it happened.
func losePackets(t *testing.T, times []float64) {
	t.Helper()
	s := stamps{nominal: 1.0 / 256, period: 1.0 / 256, packet: musePacket}
	var missing int64
	for i, stamp := range times {
		if i/musePacket%37 == 36 {
			missing++
			continue
		}
		if lost := s.advance(stamp, true); lost != missing {
			t.Fatalf("%d samples are said to be lost before sample %d, want %d", lost, i, missing)
		}
		missing = 0
	}
}

func TestLostPacketsAreCountedThroughJitter(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var times []float64
	for range 5000 {
		jitter := 0.01 * random.Float64()
		for range musePacket {
			times = append(times, float64(len(times))/256.03+jitter)
		}
	}
	losePackets(t, times)
}

func TestLostPacketsAreCountedInARealMusesStamps(t *testing.T) {
	file, err := os.Open(realdata.Path(t, "formats/muse-lsl/data_2017-09-13-15.55.05.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	times := make([]float64, len(rows)-1)
	for i, row := range rows[1:] {
		times[i], _ = strconv.ParseFloat(row[0], 64)
	}
	losePackets(t, times)
}

func TestJitterAsLongAsAPacketIsNoLoss(t *testing.T) {
	s, random := stamps{nominal: 1.0 / 256, period: 1.0 / 256, packet: musePacket}, rand.New(rand.NewPCG(1, 2))
	for packet := range 20_000 {
		jitter := 0.08 * random.Float64()
		for i := range musePacket {
			if lost := s.advance(float64(packet*musePacket+i)/256+jitter, true); lost != 0 {
				t.Fatalf("packet %d is said to follow %d lost samples", packet, lost)
			}
		}
	}
}

func FuzzMarkers(f *testing.F) {
	d := capturedFeed(f, textFormat)
	d.ChannelCount = 1
	f.Add(capture(f, "feed-string.reply.bin"))
	f.Fuzz(func(t *testing.T, data []byte) {
		feed, err := openFeed(bufio.NewReader(bytes.NewReader(data)), d)
		for err == nil {
			var label string
			label, _, _, err = feed.nextMarker()
			if len(label) > longestText || strings.ContainsAny(label, "\r\n\t") {
				t.Fatalf("got the label %q", label)
			}
		}
	})
}
