package lsl

import (
	"bufio"
	"bytes"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func startOutlet(t testing.TB) (*Outlet, Stream) {
	t.Helper()
	o, err := listen(loopback, 0, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { o.Close() })
	return o, Stream{o.description, loopback}
}

func TestMarkersAreTheBytesThatLiblslWrites(t *testing.T) {
	_, want, _ := bytes.Cut(capture(t, "feed-string.reply.bin"), []byte("\r\n\r\n"))
	got := bytes.Repeat(encodeMarker("10", patternTime), 2)
	for i, label := range []string{"left", "", "µV", strings.Repeat("x", 300)} {
		got = append(got, encodeMarker(label, 2000.5+float64(i))...)
	}
	if !bytes.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
}

func TestOutletServesLiblslsOwnRequests(t *testing.T) {
	o, stream := startOutlet(t)
	query := strings.Replace(string(capture(t, "liblsl-inlet.discovery.request.bin")), "GoM", markerStream, 1)
	fields := strings.Fields(query)
	reply, port := o.answer(query, 1)
	if d, ok := parseReply(reply, fields[len(fields)-1]); !ok || d.Type != "Markers" || d.CreatedAt == 0 || port == 1 {
		t.Errorf("the search got %s on port %d", reply, port)
	}
	for _, element := range []string{"nominal_srate", "v6data_port", "v6service_port"} { // liblsl insists on them
		if !bytes.Contains(reply, []byte("<"+element+">0<")) {
			t.Errorf("%s is missing", element)
		}
	}
	probe := string(capture(t, "liblsl-inlet.timedata.request.bin"))
	if reply, _ := o.answer(probe, 1); !strings.HasPrefix(string(reply), " "+strings.Split(probe, "\r\n")[1]+" ") {
		t.Errorf("the probe %q got %q", probe, reply)
	}

	socket, err := net.Dial("tcp", stream.dataAddress())
	if err != nil {
		t.Fatal(err)
	}
	defer socket.Close()
	request := string(capture(t, "liblsl-inlet.feed.request.bin"))
	if refusal, _, _ := o.greet(bufio.NewReader(strings.NewReader(request))); !bytes.Equal(refusal, capture(t, "feed-wrong-uid.reply.bin")) {
		t.Errorf("a stale uid got %q", refusal)
	}
	_, _ = io.WriteString(socket, strings.Replace(request, strings.Fields(request)[1], stream.UID, 1))
	r := bufio.NewReader(socket)
	if status, err := readLine(r); status != "LSL/110 200 OK" {
		t.Fatal(status, err)
	}
	now := time.Now()
	o.Push("cue/left", now)
	o.Close()
	if rest, _ := io.ReadAll(r); !bytes.HasSuffix(rest, append(encodeMarker("10", patternTime), encodeMarker("cue/left", localTime(now))...)) {
		t.Errorf("the feed is %q", rest)
	}
}

func TestOutletAnswersSearchesAndProbes(t *testing.T) {
	_, stream := startOutlet(t)
	found, err := search(t.Context(), stream.serviceAddress().String(), time.Minute, func(s []Stream) bool { return len(s) > 0 })
	if err != nil || len(found) != 1 || found[0].UID != stream.UID || found[0].Check() == nil {
		t.Fatalf("found %+v, %v", found, err)
	}
	in := inlet{stream: found[0]}
	if err := in.describe(t.Context()); err != nil || len(in.stream.Channels) != 1 {
		t.Errorf("described as %+v, %v", in.stream, err)
	}
}

func TestPredicates(t *testing.T) {
	o, _ := startOutlet(t)
	for predicate, want := range map[string]bool{
		"": true, "session_id='default' and type='Markers'": true, "type='EEG'": false, "name=": false,
		"starts-with(name,'Head') or type='EEG'": true, "count(desc/channels/channel)=1": true,
		// liblsl's search after an outage, and LabRecorder's for a required stream.
		"channel_count='1' and name='Headstart' and type='Markers' and source_id='" + o.description.SourceID + "' and channel_format='string'": true,
		"session_id='default' and name='Headstart' and hostname='" + o.description.Hostname + "'":                                              true,
	} {
		if matches(o.full, predicate) != want {
			t.Errorf("%q: want %t", predicate, want)
		}
	}
}

func FuzzOutlet(f *testing.F) {
	for _, name := range []string{"liblsl-inlet.discovery", "liblsl-inlet.feed", "liblsl-inlet.timedata", "discovery"} {
		f.Add(string(capture(f, name+".request.bin")))
	}
	f.Add("LSL:shortinfo\r\ncount(desc/channels/channel[label='Event'])>0 or contains(name,'a')\r\n1 2\r\n")
	o, _ := startOutlet(f)
	f.Fuzz(func(t *testing.T, request string) {
		if reply, _ := o.answer(request, 1); len(reply) > len(o.short)+len(request)+64 {
			t.Errorf("a reply of %d bytes", len(reply))
		}
		if reply, subscribed, _ := o.greet(bufio.NewReader(strings.NewReader(request))); subscribed && !bytes.HasPrefix(reply, []byte("LSL/110 200")) {
			t.Errorf("subscribed after %q", reply)
		}
	})
}
