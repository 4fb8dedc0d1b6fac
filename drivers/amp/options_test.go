package amp

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"headstart/drivers"
	"headstart/drivers/internal/inputs"
	"headstart/internal/standin"
)

func sourceOf(names string, rate float64) inputs.Source {
	info := drivers.Info{Name: "test", Rate: rate}
	for name := range strings.SplitSeq(names, ",") {
		name, unit, _ := strings.Cut(name, "/")
		info.Channels = append(info.Channels, drivers.Channel{Name: name, Unit: unit})
	}
	return inputs.Source{Info: info}
}

func TestDescribe(t *testing.T) {
	for _, c := range []struct {
		names string
		opts  Options
		want  string // the channels, or a part of the error
	}{
		{"c3.,C3,,TRG,Counter,AccX,X/g,a\nb", Options{}, "C3 eeg,C3-2 eeg,Ch3 unused,TRG trigger,Counter other,AccX other,X other,a b unused"},
		{"C3,Fp1,Cz,AUX", Options{Marks: []Mark{{"aux", drivers.EMG}, {"2", drivers.EOG}, {"cz", drivers.Unused}}}, "C3 eeg,Fp1 eog,Cz unused,AUX emg"},
		{"Counter,a,b,c,d,e,f,g,h,i", Options{Cap: "cyton"}, "Counter other,Fp1 eeg,Fp2 eeg,C3 eeg,C4 eeg,P7 eeg,P8 eeg,O1 eeg,O2 eeg,Unused9 unused"},
		{"a,b,c,d,e,f,g,Status", Options{Cap: "cyton"}, "Status and its like are not electrodes"},
		{"C3,Status", Options{Marks: []Mark{{"Status", drivers.EEG}}}, "cannot be EEG"},
		{"C3,C4", Options{Marks: []Mark{{"3", drivers.EMG}}}, "a number from 1 to 2, or one of C3, C4"},
		{"C3,C4", Options{Marks: []Mark{{"0", drivers.EMG}}}, `no input "0"`},
		{"C3", Options{Unit: "furlong"}, "unknown unit"},
	} {
		d, err := c.opts.describe(sourceOf(c.names, 250))
		var got []string
		for _, channel := range d.info.Channels {
			got = append(got, channel.Name+" "+string(channel.Kind))
		}
		if err != nil {
			wantError(t, err, c.want)
		} else if strings.Join(got, ",") != c.want {
			t.Errorf("%q became %q, want %s", c.names, got, c.want)
		}
	}
}

func TestUnitOverrideSparesTriggers(t *testing.T) {
	d, err := Options{Unit: "mV"}.describe(sourceOf("C3/uV,EMG,Trigger/uV", 250))
	if err != nil || !slices.Equal(d.gains, []float64{1000, 1000, 1}) {
		t.Errorf("gains are %v, %v", d.gains, err)
	}
}

func TestOpenSaysWhatToTry(t *testing.T) {
	mobita := keep[*standin.Amplifier](t)(standin.Mobita(standin.Eight()))
	for _, c := range []struct {
		spec string
		opts Options
		want string
	}{
		{"biosemi", Options{}, "use sim"},
		{"replay:", Options{}, "name the recordings"},
		{"fieldtrip:localhost:99999", Options{}, "1 to 65535"},
		{"fieldtrip" + strings.TrimPrefix(mobita.Spec, "mobita"), Options{}, "that this is its port"},
		{"lsl:", Options{}, "name the LSL stream"},
		{"cyton:", Options{}, "name the dongle's serial port"},
		{"cyton:x", Options{Gain: 5}, "no gain of 5"},
		{"mobita:", Options{}, "give the Mobita's address"},
		{"sim", Options{Gain: 8}, "for a Cyton"},
		{"sim", Options{Rate: 100}, "states its own rate"},
		{"sim", Options{RawFile: "x"}, "for a Mobita"},
		{"sim", Options{Markers: "world"}, "local or network"},
		{"sim", Options{Offset: time.Minute}, "too large"},
	} {
		_, err := Open(t.Context(), c.spec, c.opts)
		wantError(t, err, c.want)
	}
}

func TestInterruptedOpenIsNotTheDevicesFault(t *testing.T) {
	b := keep[*standin.Buffer](t)(standin.FieldTrip(standin.Eight(), standin.BufferOptions{Unfed: true}))
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(50*time.Millisecond, cancel)
	if _, err := Open(ctx, b.Spec, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestReplayPassesEventsOnAndScalesOnce(t *testing.T) {
	path := writeRecording(t, "a, b.vhdr")
	link := open(t, "replay:"+path+","+path, Options{Fast: true, Unit: "2uV"})
	b, err := link.Read(t.Context())
	if err != nil || b.Samples[1] != 2*standin.EEG(0, 1) || !slices.Equal(b.Events, []drivers.Event{{Sample: 3, Label: "left"}}) {
		t.Errorf("got %+v, %v", b, err)
	}
	if end := link.Device().(drivers.Scripted).Script().End; end != 2000 {
		t.Errorf("the script has %d samples", end)
	}
}

func TestMending(t *testing.T) {
	d, _ := Options{}.describe(sourceOf("C3,Trigger", 250))
	m := newMender(d.info, d.gains)
	gap := func(sample, duration int64) []drivers.Event {
		return []drivers.Event{{Sample: sample, Duration: duration, Label: drivers.GapLabel}}
	}
	got := []drivers.Block{
		m.clean(drivers.Block{Samples: []float64{1, 5, math.NaN(), 5, 1e300, 5}}),
		m.filler(drivers.Block{First: 5, Samples: []float64{4, 0}}),
		m.filler(drivers.Block{First: 35, Samples: []float64{9, 0}}),
	}
	want := []drivers.Block{
		{Samples: []float64{1, 5, 1, 5, 1, 5}, Events: gap(1, 2)},
		{First: 3, Samples: []float64{2, 5, 3, 5}, Events: gap(3, 2)},               // a short gap is bridged, but not on a trigger
		{First: 5, Samples: slices.Repeat([]float64{1, 5}, 30), Events: gap(5, 30)}, // a long one is held
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
