package recording

import (
	"fmt"
	"strings"
	"testing"

	"headstart/drivers"
	"headstart/drivers/caps"
)

func eegSites(r *Reader) string {
	var sites []string
	for _, channel := range r.Info().Channels {
		if channel.Kind == drivers.EEG {
			sites = append(sites, caps.Canonical(channel.Name))
		}
	}
	return strings.Join(sites, " ")
}

func TestHeadsetsOwnExports(t *testing.T) {
	rows := func(separator string, line func(i int, values string) string) []byte {
		return []byte(rowsOf(300, separator, line))
	}
	const cyton = "EXG Channel 0 EXG Channel 1 EXG Channel 2 EXG Channel 3 EXG Channel 4 EXG Channel 5 EXG Channel 6 EXG Channel 7"
	easy := rows("\t", func(i int, values string) string {
		return fmt.Sprintf("%s\t%s\t%d\t-9800\t%d\t%d\t%d", values, values, stored(i, 0), stored(i, 1), markAt(i), 1_700_000_000_000+2*i)
	})
	for name, c := range map[string]struct {
		files      files
		rate       float64
		eeg, event string
	}{
		"unicorn.csv": {files{"unicorn.csv": rows(",", func(i int, values string) string {
			return fmt.Sprintf("%s,%s,%s,0.5,0.25,93.3,%d,1", values, values, values, i+1)
		})}, 250, "Fz C3 Cz C4 Pz PO7 Oz PO8", ""},
		"bare.easy": {files{"bare.easy": easy}, 500, "Ch1 Ch2 Ch3 Ch4 Ch5 Ch6 Ch7 Ch8", "1@100"},
		"a.easy": {
			files{"a.easy": easy, "a.info": []byte("Number of EEG channels: 8\n\tChannel 1: C3\n\tChannel 2: Cz\n\tChannel 3: EXT\n" +
				"\tChannel 4: C4\n\tChannel 5: EOG\n\tChannel 6: P3\n\tChannel 7: Pz\n\tChannel 8: P4\n")},
			500, "C3 Cz C4 P3 Pz P4", "1@100",
		},
		"pandas.csv": {files{"pandas.csv": rows(",", func(i int, values string) string {
			return fmt.Sprintf("%d,%d,%s,%s,%s%.3f,%d", i, i%256, values, values, strings.Repeat("0,", 13), 1.7e9+evenly(i), markAt(i))
		})}, 250, cyton, "1@100"},
		"commas.txt": {
			files{"commas.txt": []byte(strings.ReplaceAll(string(openBCIFile(300)), ".", ","))},
			250, cyton[:len(cyton)/2], "1@100",
		},
	} {
		r, err := c.files.read(name, Options{})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if r.Info().Rate != c.rate || r.Samples() != 300 || eegSites(r) != c.eeg || listed(r.Events()) != c.event {
			t.Errorf("%s: got %d samples of %s at %g Hz, and events %v", name, r.Samples(), eegSites(r), r.Info().Rate, r.Events())
		}
	}
}

func TestWhatCannotBeReadIsNamed(t *testing.T) {
	wide := strings.Repeat("1.5,-2.5,", 100) + "0\n"
	for _, c := range []struct{ name, content, want string }{
		{"a.dat", "BCI2000V= 1.1 HeaderLen= 9 SourceCh= 3\r\n1 2 3\r\n", "BCI2000Export"},
		{"a.npy", "\x93NUMPY\x01\x00", "numpy.savetxt"},
		{"a.cnt", "RIFF\x00\x01", "ANT Neuro"},
		{"a.fdt", "\x00\x01\x02", "EEGLAB"},
		{"a.json", "{\n\"rate\": \"high\"\n}\n", "JSON"},
		{"a.csv", wide + wide + wide, "a row for each channel"},
		{"a.csv", "C3," + wide + "C4," + wide, "a row for each channel"},
		{"a.csv", "C3,1.5,2.5,3.5\nC4,1.5,2.5,3.5\n", "a row for each channel"},
		{"a.csv", strings.Repeat("1.5,", 1<<19), "transpose"},
		{"a.csv", "3,40,12,75\n3,05,11,50\n", "line 2: 3,05 looks like"},
	} {
		_, err := files{c.name: []byte(c.content)}.read(c.name, Options{Rate: 100, Unit: "uV"})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40q: got %v, want %q", c.content, err, c.want)
		}
	}
}

func TestAGyroscopeStoredAsEEGIsLeftOut(t *testing.T) {
	table := "time,C3,GYR X,EMGright,Right AUX\n" + rowsOf(100, ",", func(i int, values string) string { return fmt.Sprint(evenly(i), ",", values) })
	list := "name,type,units\nC3,eeg,µV\nGYR X,eeg,µV\nEMGright,eeg,µV\nRight AUX,eeg,µV\n"
	r, err := files{"a.csv": []byte(table), "a.channels.csv": []byte(list)}.read("a.csv", Options{})
	if err != nil || eegSites(r) != "C3 Right AUX" || !warns(r, "GYR X, EMGright (named like another sensor)") {
		t.Errorf("got %v and %q, %v", r.Info().Channels, r.Warnings(), err)
	}
}

func TestATableWithoutNamesHasItsClockAndClasses(t *testing.T) {
	text := ",0,1,2,3,4,5\n" + rowsOf(cueSamples, ",", func(i int, values string) string {
		return fmt.Sprintf("%d,%s,%.3f,%d", i, values, 1.7e9+evenly(i), i/600)
	})
	r := mustRead(t, []byte(text), Options{Unit: "uV"})
	if r.Info().Rate != fixtureRate || len(r.Info().Channels) != fixtureWidth || listed(r.Events()) != "0@0 1@600" {
		t.Errorf("got %+v and events %v", r.Info(), r.Events())
	}
}
