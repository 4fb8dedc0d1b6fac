package fieldtrip

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"math"
	"net"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"headstart/drivers"
	"headstart/internal/standin"
)

// The transcripts hold exchanges with the real servers; testdata/README.md has their values.
var transcripts = []string{"c-server", "java-server"}

type exchange struct {
	Note           string
	Request, Reply hexBytes
}

type hexBytes []byte

func (h *hexBytes) UnmarshalText(text []byte) (err error) {
	*h, err = hex.DecodeString(string(text))
	return err
}

func transcript(t testing.TB, name string) (exchanges []exchange) {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name + ".jsonl")
	for line := range bytes.Lines(text) {
		var e exchange
		err = errors.Join(err, json.Unmarshal(line, &e))
		exchanges = append(exchanges, e)
	}
	if err != nil {
		t.Fatal(err)
	}
	return exchanges
}

// captured is a server that answers only the very bytes that the real one was sent.
type captured struct {
	net.Conn
	exchanges []exchange
	reply     bytes.Reader
}

func (c *captured) SetDeadline(time.Time) error { return nil }
func (c *captured) Read(b []byte) (int, error)  { return c.reply.Read(b) }

func (c *captured) Write(request []byte) (int, error) {
	i := slices.IndexFunc(c.exchanges, func(e exchange) bool { return bytes.Equal(e.Request, request) })
	if i < 0 {
		return 0, errors.New("no such request was captured: " + hex.EncodeToString(request))
	}
	c.reply.Reset(c.exchanges[i].Reply)
	return len(request), nil
}

func TestCapturedServers(t *testing.T) {
	for _, name := range transcripts {
		t.Run(name, func(t *testing.T) {
			all, ctx := transcript(t, name), t.Context()
			if _, err := (client{&captured{exchanges: all}}).header(ctx); !errors.Is(err, errRefused) {
				t.Errorf("before any header: %v", err)
			}
			c := client{&captured{exchanges: all[7:]}}
			h, err := c.header(ctx)
			if err != nil || h.rate != 250 || h.counts != (counts{4, 3}) || !slices.Equal(h.names, []string{"C3", "Cz", "C4"}) {
				t.Fatalf("header %+v, %v", h, err)
			}
			raw, err := c.data(ctx, h, 0, 4)
			want := []float64{0.75, -0.5625, 6, 5.75, -3.0625, 26, 10.75, -5.5625, 46, 15.75, -8.0625, 66} // stored × resolution
			if got := h.decode(raw); err != nil || !slices.Equal(got, want) {
				t.Errorf("samples %v, %v", got, err)
			}
			if _, err := c.data(ctx, h, 2, 5); !errors.Is(err, errRefused) {
				t.Errorf("past the end: %v", err)
			}
			if got, err := c.wait(ctx, 3, 400*time.Millisecond); err != nil || got != h.counts {
				t.Errorf("wait gave %v, %v", got, err)
			}
			body, _ := c.request(ctx, getEvents, words(0, 2))
			events, err := parseEvents(body)
			if err != nil || !slices.Equal(events, []drivers.Event{
				{Sample: 1, Label: "stimulus.target=left"}, {Sample: 2, Duration: 5, Label: "code=-7"}, {Sample: 3, Label: "classifier.prediction=0.25 -0.75"},
			}) {
				t.Errorf("events %v, %v", events, err)
			}
		})
	}
}

func TestCapturedSignalProxy(t *testing.T) {
	c := client{&captured{exchanges: transcript(t, "signal-proxy")}}
	h, err := c.header(t.Context())
	if err != nil || h.rate != 100 || !slices.Equal(h.names, []string{"1/f", "noise1", "sin10.0Hz", "TRG"}) {
		t.Fatalf("header %+v, %v", h, err)
	}
	raw, err := c.data(t.Context(), h, 0, 10)
	if err != nil {
		t.Fatal(err)
	}
	values := h.decode(raw)
	for i := range 10 {
		if want := -math.Sin(2 * math.Pi * float64(i) / 10); math.Abs(values[4*i+2]-want) > 1e-14 || values[4*i+3] != 0 {
			t.Errorf("sample %d is %v, want %g and 0 last", i, values[4*i:][:4], want)
		}
	}
}

// The other tests are worth only as much as the stand-ins are like the real servers.
func TestStandInsAnswerAsTheRealServersDid(t *testing.T) {
	for _, name := range transcripts {
		server, err := standin.FieldTrip(standin.Eight(), standin.BufferOptions{Java: name == "java-server", Unfed: true})
		if err != nil {
			t.Fatal(err)
		}
		defer server.Close()
		socket, err := net.Dial("tcp", strings.TrimPrefix(server.Spec, "fieldtrip:"))
		if err != nil {
			t.Fatal(err)
		}
		defer socket.Close()
		_ = socket.SetDeadline(time.Now().Add(time.Minute))
		for _, e := range transcript(t, name) {
			if strings.Contains(e.Note, "big-endian") { // which the client never sends
				continue
			}
			got := make([]byte, len(e.Reply))
			_, _ = socket.Write(e.Request)
			_, err := io.ReadFull(socket, got)
			if name == "c-server" && e.Note == "GET_EVT 3..4" && le.Uint32(got[24:]) >= 104 {
				le.PutUint32(got[24:], 104) // the sample of this event depends on the time that has passed
			}
			if err != nil || !bytes.Equal(got, e.Reply) {
				t.Fatalf("%s, %s: got %x, %v, want %x", name, e.Note, got, err, e.Reply)
			}
		}
	}
}

func TestClaimedLengthsAreBounded(t *testing.T) {
	if _, err := readReply(bytes.NewReader(words(0x0204_0001, math.MaxUint32)), getHeader); !errors.Is(err, errGarbled) {
		t.Errorf("a reply of 4 GB: %v", err)
	}
	if body, err := readReply(bytes.NewReader(words(0x0204_0001, largestReply)), getHeader); err == nil || cap(body) > 1<<16 {
		t.Errorf("a reply that never came took %d bytes: %v", cap(body), err)
	}
	if _, err := parseHeader(words(math.MaxUint32, 0, 0, math.Float32bits(250), 9, 0)); err == nil {
		t.Error("a header with 4 billion channels was accepted")
	}
}

func FuzzReply(f *testing.F) {
	for _, name := range []string{"c-server", "signal-proxy"} {
		all := transcript(f, name)
		for i := 1; i < len(all); i++ {
			f.Add([]byte(slices.Concat(all[i-1].Reply, all[i].Reply)))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r := bytes.NewReader(data)
		first, _ := readReply(r, getHeader)
		second, _ := readReply(r, getData)
		events, _ := parseEvents(first)
		if slices.ContainsFunc(events, func(e drivers.Event) bool { return e.Duration < 0 || len(e.Label) > 1000 }) {
			t.Errorf("events %v", events)
		}
		if h, err := parseHeader(first); err == nil && len(second) >= 8 {
			count := le.Uint32(second[4:])
			if raw, err := h.parseData(second, count); err == nil && len(h.decode(raw)) != int(count)*len(h.names) {
				t.Errorf("%d values for %d samples", len(h.decode(raw)), count)
			}
		}
	})
}
