package recording

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"headstart/drivers"
	"headstart/drivers/caps"
)

func TestTablesAsPeopleSaveThem(t *testing.T) {
	plain := plainTable(150)
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plain) }
	header, rows, _ := strings.Cut(plain, "\n")
	quoted := regexp.MustCompile(`[^,\n]+`).ReplaceAllString(plain, `"$0"`)
	for name, text := range map[string]string{
		"byte-order mark":       "\ufeff" + plain,
		"UTF-16":                string(pack(nil, utf16.Encode([]rune("\ufeff"+plain))...)),
		"Latin-1":               replace("µ", "\xb5"),
		"CR":                    replace("\n", "\r"),
		"CRLF":                  replace("\n", "\r\n"),
		"no last line end":      strings.TrimSpace(plain),
		"semicolons":            "sep=;\n" + replace(",", ";", ".", ","),
		"tabs":                  replace(",", "\t"),
		"tabs, decimal commas":  replace(",", "\t", ".", ","),
		"spaces":                replace(",", "   ", " (µV)", "_uV"),
		"quoted":                quoted,
		"quoted decimal commas": strings.ReplaceAll(quoted, ".", ","),
		"trailing separators":   replace("\n", ",,\n"),
		"title":                 "Visit 7, left hand\n2026,,,,,\n\n" + plain,
		"title with numbers":    "Scores,1.5,2.5,3.5,4.5,5.5\n" + plain,
		"blank rows":            replace("\n", "\n,,,,,\n\n"),
		"letter case":           strings.ToUpper(replace("µ", "u")),
		"line of units":         "time,marker,TP9,AF7,AF8,TP10\ns,,uV,uV,uV,uV\n" + rows,
		"commented header":      "# " + plain,
		"footer":                plain + "Exported by some program\n",
		"totals":                plain + "Total,1,12.5,13.5,14.5,15.5\n",
		"repeated header":       replace("\n0.200,", "\n"+header+"\n0.200,"),
		"typographic minus":     replace("-", "−"),
	} {
		t.Run(name, func(t *testing.T) {
			r := mustRead(t, []byte(text), Options{})
			info := r.Info()
			if info.Rate != fixtureRate || r.Samples() != 150 || len(info.Channels) != fixtureWidth || caps.Canonical(info.Channels[0].Name) != "TP9" ||
				!slices.Equal(r.Events(), []drivers.Event{{Sample: 100, Label: "1"}}) {
				t.Fatalf("got %+v, %d samples and events %v", info, r.Samples(), r.Events())
			}
			checkFixtureValues(t, r)
		})
	}
}

func TestNumbersInTables(t *testing.T) {
	nan := math.NaN()
	for text, want := range map[string][]float64{
		"C3;C4\n1.234,5;-2\n1.000;3,25\n":              {1234.5, -2, 1000, 3.25},
		"C3,C4\n\"1,234.5\",(2)\n\"1,000\",3e-1\n":     {1234.5, -2, 1000, 0.3},
		"C3;C4\n1 234,5;2\n12,345;4\n":                 {1234.5, 2, 12.345, 4},
		"C3,C4\nNaN,NaN\n#N/A,2\n3,\n5,6\n":            {nan, nan, nan, 2, 3, nan, 5, 6},
		",C3,note\n0,1.5,\"two\nlines\"\n1,2.5,fine\n": {1.5, 2.5},
		"0,1,2,3\n.5,1.5,2.5,3.5\n":                    {0.5, 1.5, 2.5, 3.5},
		"7\n8\n":                                       {7, 8},
		"C3,C4\n1,2\n3,4\n5\n7,8\n9,10\n":              {1, 2, 3, 4, nan, nan, 7, 8, 9, 10},
	} {
		got := readAll(t, mustRead(t, []byte(text), Options{Rate: 100, Unit: "uV"}), 2)
		if diff := cmp.Diff(want, got, cmpopts.EquateNaNs()); diff != "" {
			t.Errorf("%q:\n%s", text, diff)
		}
	}
}

func TestAmbiguousTablesNameTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"C3,C4\n1,5,2,5\n3,5,4,5\n":                   "line 1 names 2 columns, but line 2 has 4",
		"C3\n1,5\n2,5\n":                              "line 1 names 1 column",
		"C3\tC4\n1,234\t987\n2,345\t12\n":             `line 2: the "," in 1,234`,
		"C3;C4\n1,5;2\n1.234;3\n":                     `line 3: the "." in 1.234`,
		"C3,C4\n1.5,2.5\n3.5,4.5\n5.5,O.7\n1.5,2.5\n": `line 4: "O.7" in column C4`,
		"C3,C4\nabout 1.5,2.5\n3.5,4.5\n5.5,6.5\n":    `line 2: "about 1.5" in column C3`,
	} {
		if _, err := (files{"a": []byte(text)}).read("a", Options{Rate: 100, Unit: "uV"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestWhatATableDoesNotStateIsAskedFor(t *testing.T) {
	for text, want := range map[string]Quantity{
		"C3 (uV)\n10\n20\n":                      Rate,
		"time,C3 (uV)\n0,10\n4,20\n8,30\n":       Rate, // seconds, milliseconds or samples?
		"# sample rate: 250 Hz\nC3\n10\n20\n":    Unit,
		"timestamp,C3\n0,10\n0.004,20\n":         Unit,
		"time,C3\n0,1e-5\n0.004,2e-5\n0.008,0\n": Unit, // our own layout, but not in µV
	} {
		_, err := files{"a": []byte(text)}.read("a", Options{})
		if unstated, ok := errors.AsType[*UnstatedError](err); !ok || unstated.Quantity != want {
			t.Errorf("%q: got %v, want to be asked for the %s", text, err, want)
		}
	}
}

func TestRateFromTheTimeColumn(t *testing.T) {
	for _, c := range []struct {
		heading, format   string
		start, step, want float64
	}{
		{"time", "%.3f", 0, 1.0 / 256, 256},
		{"time", "%.3f", 0, 1.0 / 950, 950},
		{"time", "%.9f", 0, 1 / 499.83, 499.83},
		{"Time (ms)", "%.1f", 0, 4, 250},
		{"timestamp", "%.0f", 1.7e12, 1000.0 / 128, 128},
		{"clock", "23:10:%06.3f", 0, 0.02, 50},
	} {
		text := c.heading + ",C3 [µV],Cz [µV],C4 [µV],Pz [µV]\n" + rowsOf(2500, ",", func(i int, values string) string {
			return fmt.Sprintf(c.format, c.start+float64(i)*c.step) + "," + values
		})
		if r := mustRead(t, []byte(text), Options{}); r.Info().Rate != c.want || r.Samples() != 2500 || len(r.Events()) > 0 {
			t.Errorf("%+v: got %v Hz, %d samples and %d events", c, r.Info().Rate, r.Samples(), len(r.Events()))
		}
	}
}

func TestRowsThatATableLacksAreAGap(t *testing.T) {
	lines := strings.SplitAfter(plainTable(300), "\n")
	r := mustRead(t, []byte(strings.Join(slices.Delete(lines, 51, 61), "")), Options{})
	want := []drivers.Event{{Sample: 50, Duration: 10, Label: drivers.GapLabel}, {Sample: 100, Label: "1"}}
	if values := checkContract(t, r); r.Info().Rate != fixtureRate ||
		!slices.Equal(r.Events(), want) || values[60*fixtureWidth] != value(60, 0) || !warns(r, "1 gap") {
		t.Errorf("got %v Hz, events %v and warnings %q", r.Info().Rate, r.Events(), r.Warnings())
	}
}

func TestLostCytonPacketsAreMarked(t *testing.T) {
	text := "%OpenBCI Raw EEG Data\n%Sample Rate = 250.0 Hz\n" + rowsOf(600, ", ", func(i int, values string) string {
		return fmt.Sprintf("%d, %s, %s, 0, 0, 0", (i+3*min(i/400, 1))%256, values, values)
	})
	r := mustRead(t, []byte(text), Options{Cap: "cyton"})
	if channels := r.Info().Channels; len(channels) != 11 ||
		caps.KindOf(channels[7].Name) != drivers.EEG || strings.HasPrefix(channels[7].Name, "EXG") ||
		!slices.Equal(r.Events(), []drivers.Event{{Sample: 400, Duration: 1, Label: drivers.GapLabel}}) {
		t.Errorf("got %v and events %v", channels, r.Events())
	}
}

func TestKaggleEventsOverlap(t *testing.T) {
	pair := kaggleFiles(4)
	pair["s_events.csv"] = []byte("id,HandStart,LiftOff\ns_series1_0,1,0\ns_series1_1,1,1\ns_series1_2,0,1\ns_series1_3,0,1\n")
	r, err := pair.read("s_data.csv", Options{})
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]drivers.Event{{Duration: 2, Label: "HandStart"}, {Sample: 1, Duration: 3, Label: "LiftOff"}}, r.Events()); diff != "" {
		t.Error(diff)
	}
}

func TestOpenBCICardHasAccelerationOnSomeRows(t *testing.T) {
	for _, every := range []int{2, 10} {
		text := "%OBCI SD Convert - 2026-12-21\n%Sample Rate = 250.0 Hz\n" + rowsOf(100, ",", func(i int, values string) string {
			return fmt.Sprintf("%d,%s,%s%s", i, values, values, strings.Repeat(",0.5", 3*(1-min(i%every, 1))))
		})
		r := mustRead(t, []byte(text), Options{})
		checkFixtureValues(t, r)
		if r.Samples() != 100 || r.Info().Channels[7].Kind != drivers.EEG {
			t.Errorf("got %d samples of %v", r.Samples(), r.Info().Channels)
		}
	}
}
