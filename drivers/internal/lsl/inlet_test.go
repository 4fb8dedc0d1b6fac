package lsl

import (
	"bufio"
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"
)

func capture(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// capturedFeed describes the stream that a captured request asked for.
func capturedFeed(t testing.TB, format string) description {
	uid := strings.Fields(string(capture(t, "feed-"+format+".request.bin")))[1]
	return description{Format: format, ChannelCount: 3, Rate: 250, UID: uid}
}

func TestCapturedFeeds(t *testing.T) {
	for format := range formats {
		d := capturedFeed(t, format)
		answered := strings.Replace(string(capture(t, "feed-"+format+".request.bin")), "Length: 1000", "Length: 90000", 1)
		if got := feedRequest(d); got != answered {
			t.Errorf("%s: we ask %q, and liblsl answered %q", format, got, answered)
		}
		f, err := openFeed(bufio.NewReader(bytes.NewReader(capture(t, "feed-"+format+".reply.bin"))), d)
		if err != nil {
			t.Fatal(format, err)
		}
		times := stamps{nominal: 0.004, period: 0.004}
		for i := range 4 {
			values, stamp, stamped, err := f.next()
			lost, tens := times.advance(stamp, stamped), 10*float64(i)
			at, _ := times.time()
			if err != nil || !slices.Equal(values, []float64{tens + 1, -tens - 2, tens + 3}) || lost != 0 || math.Abs(at-1000-0.004*float64(i)) > 1e-9 {
				t.Errorf("%s: sample %d is %v at %f after %d lost, %v", format, i, values, at, lost, err)
			}
		}
	}
}

func TestRefusedFeeds(t *testing.T) {
	good := string(capture(t, "feed-int16.reply.bin"))
	for want, reply := range map[string]string{
		"404 Not found":  string(capture(t, "feed-wrong-uid.reply.bin")),
		"only 110":       strings.Replace(good, "Version: 110", "Version: 100", 1),
		"test pattern":   strings.Replace(good, "\x05\x01", "\x06\x01", 1),
		"not in the LSL": "HTTP/1.1 400 Bad Request\r\n\r\n",
	} {
		if _, err := openFeed(bufio.NewReader(strings.NewReader(reply)), capturedFeed(t, "int16")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCapturedDescriptions(t *testing.T) {
	short, ok := parseReply(capture(t, "discovery.reply.bin"), "12345")
	if !ok || short.Name != "Test-float32" || short.Check() != nil || short.V4DataPort != 16572 {
		t.Errorf("discovery gave %+v", short)
	}
	if _, ok := parseReply(capture(t, "discovery.reply.bin"), "1234"); ok {
		t.Error("the reply to another search was taken")
	}
	full, err := parseDescription(capture(t, "fullinfo.reply.xml"))
	if info := full.info(); err != nil || info.Rate != 250 || info.Channels[2].Name != "C4" || info.Channels[2].Unit != "microvolts" {
		t.Errorf("the full description gave %+v, %v", info, err)
	}
}

func TestCapturedClockProbe(t *testing.T) {
	// By hand from t0 = 100.5, t1 = 667.647223881, t2 = 667.647432597 and t3 = 100.501.
	offset, trip, ok := parseProbeReply(string(capture(t, "timedata.reply.bin")), 42, 100.501)
	if !ok || math.Abs(offset-567.146828239) > 1e-9 || math.Abs(trip-0.000791284) > 1e-9 {
		t.Errorf("offset %.9f and round trip %.9f", offset, trip)
	}
}

func TestTransitUsesTheClockOffset(t *testing.T) {
	var m offsetMeter
	now := time.Now()
	m.offset.Store(new(500.0))
	for _, c := range []struct{ age, want float64 }{{-1.7e9, 0}, {3, 0}, {0.03, 0.03}, {3, 0.5}} {
		if got := m.transit(localTime(now)+500-c.age, now).Seconds(); math.Abs(got-c.want) > 1e-6 {
			t.Errorf("a stamp %g s old took %g s, want %g", c.age, got, c.want)
		}
	}
}

// Many programs stamp a block by counting back from the clock, so that only its first stamp jumps.
func TestJitterBetweenRegularBlocksIsNoLoss(t *testing.T) {
	s, random := stamps{nominal: 0.004, period: 0.004}, rand.New(rand.NewPCG(1, 2))
	for block := range 100_000 {
		start := float64(block)*0.04 + 0.03*random.Float64()
		for i := range 10 {
			if lost := s.advance(start+0.004*float64(i), true); lost != 0 {
				t.Fatalf("block %d is said to follow %d lost samples", block, lost)
			}
		}
	}
}

func TestRecoveryDoesNotAdoptTheNextBooth(t *testing.T) {
	stream := func(uid, host, source string) Stream {
		return Stream{description: description{Name: "EEG", UID: uid, Hostname: host, SourceID: source, Format: "float32", ChannelCount: 8, Rate: 250}}
	}
	known := stream("old", "ours", "amp1")
	if got := candidates([]Stream{stream("a", "theirs", "amp2")}, "EEG", &known); len(got) != 0 {
		t.Errorf("adopted %+v", got)
	}
	if got := candidates([]Stream{stream("a", "ours", "amp2"), stream("b", "ours", "amp1")}, "EEG", &known); len(got) != 1 || got[0].UID != "b" {
		t.Errorf("chose %+v", got)
	}
}

func FuzzFeed(f *testing.F) {
	for format := range formats {
		f.Add(format, capturedFeed(f, format).UID, capture(f, "feed-"+format+".reply.bin"))
	}
	f.Fuzz(func(t *testing.T, format, uid string, data []byte) {
		d := description{Format: format, ChannelCount: 3, Rate: 250, UID: uid}
		if d.Check() != nil {
			return
		}
		feed, err := openFeed(bufio.NewReader(bytes.NewReader(data)), d)
		in := inlet{subscription: &subscription{feed: feed}, stamps: stamps{nominal: 0.004, period: 0.004}}
		for err == nil {
			err = in.collect()
		}
		var end int64
		for b, ok := in.runs.Take(); ok; b, ok = in.runs.Take() {
			if b.First < end || len(b.Samples)%3 != 0 {
				t.Fatalf("%d values at %d, after %d samples", len(b.Samples), b.First, end)
			}
			end = b.First + int64(len(b.Samples)/3)
		}
	})
}

func FuzzDatagram(f *testing.F) {
	f.Add(capture(f, "discovery.reply.bin"))
	f.Add(append([]byte("12345\r\n"), capture(f, "fullinfo.reply.xml")...))
	f.Add(capture(f, "timedata.reply.bin"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if d, ok := parseReply(data, "12345"); ok && d.Check() == nil && len(d.info().Channels) != d.ChannelCount {
			t.Errorf("%d channels for a count of %d", len(d.info().Channels), d.ChannelCount)
		}
		if offset, trip, ok := parseProbeReply(string(data), 42, 100); ok && !(math.Abs(offset+trip) < math.MaxFloat64) {
			t.Errorf("offset %g and round trip %g", offset, trip)
		}
	})
}
