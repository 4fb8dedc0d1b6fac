package recording

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"headstart/drivers"
)

const cueSamples = 1000

// listed writes events as LABEL@SAMPLE.
func listed(events []drivers.Event) string {
	words := make([]string, len(events))
	for i, event := range events {
		words[i] = fmt.Sprintf("%s@%d", event.Label, event.Sample)
	}
	return strings.Join(words, " ")
}

// cueLine is what a column holds at each sample.
type cueLine func(sample int) string

// pulses holds rest, but for length samples from 200 and from 600.
func pulses(rest, first, second string, length int) cueLine {
	return func(sample int) string {
		switch {
		case sample >= 200 && sample < 200+length:
			return first
		case sample >= 600 && sample < 600+length:
			return second
		}
		return rest
	}
}

func tableWith(headings string, line cueLine) []byte {
	return []byte("time,C3 (uV),Cz (uV),C4 (uV),Pz (uV)," + headings + "\n" + rowsOf(cueSamples, ",", func(i int, values string) string {
		return fmt.Sprintf("%.3f,%s,%s", evenly(i), values, line(i))
	}))
}

func TestCuesInColumns(t *testing.T) {
	noise := func(i int) string { return strconv.Itoa(stored(i, 0)) }
	words, codes := pulses("rest", "left", "right", 200), pulses("0", "1", "2", 1)
	const wordCues = "rest@0 left@200 rest@400 right@600 rest@800"
	for _, c := range []struct {
		headings     string
		line         cueLine
		chosen, want string
	}{
		{"Marker", codes, "", "1@200 2@600"},
		{"marker", pulses("0", "1", "2", 200), "", "1@200 2@600"},
		{"Stim Code", codes, "", "1@200 2@600"},
		{"event_id", pulses("", "0", "1", 1), "", "0@200 1@600"},
		{"label", codes, "", "1@200 2@600"},
		{"Label", pulses("0", "1", "2", 200), "", "0@0 1@200 0@400 2@600 0@800"},
		{"target", pulses("0.0", "1.0", "0.0", 200), "", "0@0 1@200 0@400"},
		{"Event Id", pulses("", "768:769", "770", 1), "", "768@200 769@200 770@600"},
		{"TRIGGER", pulses("255", "254", "253", 5), "", "254@200 253@600"},
		{"Trigger", pulses("-1", "7", "8", 1), "", "7@200 8@600"},
		{"Status", pulses("65280", "65281", "65282", 300), "", "65281@200 65282@600"},
		{"Trigger", pulses("1", "2", "3", 200), "", "2@200 1@400 3@600 1@800"},
		{"Trigger", pulses("1", "0", "0", 5), "", "0@200 0@600"},
		{"Trigger", noise, "", ""},
		{"marker", noise, "", ""},
		{"Trigger", func(i int) string { return strconv.Itoa(512 + map[int]int{10: 1, 30: -1}[i%40]) }, "", ""},
		{"Trigger", func(i int) string { return fmt.Sprintf("%.0f", 9*math.Sin(float64(i)/100)) }, "", ""},
		{"state", pulses("0", "1", "2", 200), "", "0@0 1@200 0@400 2@600 0@800"},
		{"Direction", words, "", wordCues},
		{"Direction", pulses("", " left ", "right\u00a0", 1), "", "left@200 right@600"},
		{"subject,hand", func(i int) string { return "S1," + words(i) }, "", wordCues},
		{"hand,marker", func(i int) string { return words(i) + "," + codes(i) }, "", "1@200 2@600"},
		{"hand,marker", func(i int) string { return words(i) + "," + codes(i) }, "HAND", wordCues},
		{"hand,eyes", func(i int) string { return words(i) + "," + pulses("open", "shut", "shut", 9)(i) }, "", ""},
		{"z", pulses("0", "1", "2", 200), "z", "0@0 1@200 0@400 2@600 0@800"},
		{"button", codes, "5", "1@200 2@600"},
		{"Comments", pulses("", "sneezed, twice", "5 min left", 1), "", ""},
		{"Comments", pulses("", "left", "left", 1), "", "left@200 left@600"},
		{"Trigger1,Trigger2", pulses("0,0", "1,0", "0,1", 1), "", "Trigger1@200 Trigger2@600"},
	} {
		r := mustRead(t, tableWith(c.headings, c.line), Options{Cues: c.chosen})
		if got := listed(r.Events()); got != c.want {
			t.Errorf("%s with --cues %q: got %.200s, want %s", c.headings, c.chosen, got, c.want)
		}
		checkFixtureValues(t, r)
		if slices.ContainsFunc(r.Info().Channels[fixtureWidth:], func(c drivers.Channel) bool { return c.Kind == drivers.EEG }) {
			t.Errorf("%s is taken for EEG", c.headings)
		}
	}
}

func TestChoosingAColumnWithoutCuesSaysSo(t *testing.T) {
	for chosen, want := range map[string]string{"foot": "choose from hand, C3", "C3": "changes too often"} {
		_, err := files{"a": tableWith("hand", pulses("", "left", "right", 1))}.read("a", Options{Cues: chosen})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("--cues %s: got %v, want %q", chosen, err, want)
		}
	}
}

func TestWordsAfterTheFirstRowsRefuseNothing(t *testing.T) {
	text := "time,C3,Cz,C4,Pz,Battery,Hand,Notes\n" + rowsOf(3000, ",", func(i int, values string) string {
		return fmt.Sprintf("%.3f,%s,%s", evenly(i), values, map[bool]string{false: "90,,", true: "low,left,cap slipped, put back"}[i == 2900])
	})
	r := mustRead(t, []byte(text), Options{})
	checkFixtureValues(t, r)
	if listed(r.Events()) != "left@2900" {
		t.Errorf("got %v", r.Events())
	}
}

func TestCuesInChannels(t *testing.T) {
	// Stored steps of 1/257 leave whole codes slightly off.
	code := func(line cueLine) func(int) int16 {
		return func(sample int) int16 {
			value, _ := strconv.Atoi(line(sample))
			return int16(value*257 + math.MinInt16)
		}
	}
	for _, c := range []struct {
		name         string
		line         func(int) int16
		chosen, want string
	}{
		{"Markers", code(pulses("0", "1", "2", 1)), "", "1@200 2@600"},
		{"TRIG", code(pulses("255", "1", "2", 3)), "", "1@200 2@600"},
		{"Status", code(pulses("0", "3", "4", 100)), "", "3@200 4@600"},
		{"Event marker", code(pulses("0", "1", "1", 1)), "", "1@200 1@600"},
		{"STI 014", func(i int) int16 { return int16(stored(i, 0) * 9) }, "", ""},
		{"ADC_Status", code(pulses("0", "1", "2", 1)), "", ""},
		{"DC1", code(pulses("0", "1", "2", 1)), "dc1", "1@200 2@600"},
	} {
		raw := edfFile(cueSamples, "     ", nil)
		const fields = 256
		raw = patched(raw, fields+16*4, fmt.Appendf(nil, "%-16s", c.name))
		for i, text := range []string{"", "0", "255.01", "-32768", "32767"} {
			raw = patched(raw, fields+96*5+40*i+8*4, fmt.Appendf(nil, "%-8s", text))
		}
		for sample := range cueSamples {
			record, within := sample/fixtureRecord, sample%fixtureRecord
			copy(raw[6*fields+2*((5*record+4)*fixtureRecord+within):], pack(nil, c.line(sample)))
		}
		r := mustRead(t, raw, Options{Cues: c.chosen})
		if got := listed(r.Events()); got != c.want || r.Info().Channels[4].Kind != drivers.Trigger {
			t.Errorf("%+v: got %.200s, want %s", r.Info().Channels[4], got, c.want)
		}
	}
}

func TestCuesInABrainVisionChannel(t *testing.T) {
	recording := brainVisionFiles(cueSamples, false)
	recording["a.vhdr"] = bytes.Replace(recording["a.vhdr"], []byte("TP10"), []byte("Trigger"), 1)
	for sample := range cueSamples {
		value, _ := strconv.Atoi(pulses("0", "16", "18", 2)(sample))
		binary.BigEndian.PutUint16(recording["a.eeg"][2*(fixtureWidth*sample+3):], uint16(value))
	}
	r, err := recording.read("a.vhdr", Options{})
	if err != nil || listed(r.Events()) != "1@100 8@200 9@600" {
		t.Errorf("got %v, %v", r.Events(), err)
	}
}

func TestXDFMarkersAtARegularRate(t *testing.T) {
	content := xdfHeader(xdfFile(100, evenly), 3, "Codes", "Markers", "int16", 1, 50, "")
	content = xdfChunk(content, 3, 3, append(pack([]byte{1, 4, 8}, 100.0), 0, 0, 0, 7, 0, 0, 7, 0, 0, 0, 0))
	if got := listed(mustRead(t, content, Options{}).Events()); !strings.HasPrefix(got, "7@5") || strings.Count(got, "7@") != 1 {
		t.Errorf("got %s", got)
	}
}

func TestListsOfEventsAsPeopleSaveThem(t *testing.T) {
	const plain = "onset,duration,label\n0.8,0,left\n2.4,0.5,right\n"
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plain) }
	for name, text := range map[string]string{
		"title":            "Cues of visit 7, with onset and label\n\n" + plain,
		"semicolons":       "sep=;\r\n" + replace(",", ";", ".", ",", "\n", "\r\n"),
		"tabs":             replace(",", "\t"),
		"spaces":           replace(",", "  "),
		"padding":          replace(",", " , ", "\n", " \n"),
		"quotes":           `"Onset","Duration","Label"` + "\n\"0,8\",\"0\",\"left\"\n\"2,4\",\"0,5\",\" right\"\n",
		"units":            "Onset (ms),Duration [ms],Label\n800,0,left\n2400,500,right\n",
		"samples":          "sample,event\n200,left\n600,right\n",
		"MNE's headings":   replace("label", "description"),
		"any other column": "hand,onset\nleft,0.8\nright,2.4\n",
		"index":            ",onset,duration,label\n0,0.8,0,left\n1,2.4,0.5,right\n",
		"footer":           plain + ",,\nTotal,0.5,\nExported on 3 May\n",
		"comments":         replace("left\n", "left\n# a pause\n"),
		"clock times":      replace("0.8", "00:00:00.8", "2.4", "0:00:02.400"),
	} {
		r, err := files{"a.csv": tableWith("marker", pulses("", "", "", 0)), "a.events.csv": []byte(text)}.read("a.csv", Options{})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := listed(r.Events()); got != "left@200 right@600" {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestAmbiguousListsOfEventsNameTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"onset,duration,label\n0,8,0,left\n": "line 2 has more cells",
		"onset\tlabel\n1,234\tleft\n":        `line 2: the "," in 1,234`,
		"onset,label\n1,left\n2 min,right\n": `line 3: the onset "2 min"`,
		"when,what\n1,left\n":                `no column headed "onset"`,
	} {
		_, err := files{"a.csv": []byte(plainTable(50)), "a.events.csv": []byte(text)}.read("a.csv", Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestEventsOnTheTablesOwnClock(t *testing.T) {
	table := "timestamp,C3 (uV),Cz (uV),C4 (uV),Pz (uV)\n" + rowsOf(cueSamples, ",", func(i int, values string) string {
		return fmt.Sprintf("%.3f,%s", 1.7e9+evenly(i), values)
	})
	r, err := files{"a.csv": []byte(table), "a.events.csv": []byte("timestamp,marker\n1700000000.8,left\n")}.read("a.csv", Options{})
	if err != nil || listed(r.Events()) != "left@200" {
		t.Errorf("got %v, %v", r.Events(), err)
	}
}

func TestBIDSEventsKeepTheirOlderLabelsAsCues(t *testing.T) {
	recording := files{
		"s_eeg.edf":    edfFile(cueSamples, "EDF+C", nil),
		"s_events.tsv": []byte("onset\ttrial_type\tvalue\thand\n0.4\tStimulus/1\t9\tn/a\n0.8\tcue\t11\tleft\n2.4\tcue\t12\tright\n"),
	}
	r, err := recording.read("s_eeg.edf", Options{})
	if err != nil {
		t.Fatal(err)
	}
	cues, _ := r.Cues()
	if listed(r.Events()) != "1@100 cue/11@200 cue/12@600" || listed(cues) != "1@100 cue/11@200 cue@200 cue/12@600 cue@600" {
		t.Errorf("got events %v and cues %v", r.Events(), cues)
	}
	r, err = recording.read("s_eeg.edf", Options{Cues: "hand"})
	if err != nil || listed(r.Events()) != "1@100 left@200 right@600" {
		t.Errorf("got %v, %v", r.Events(), err)
	}
}

func TestCodePageIsGuessedWithAWarningOrNamed(t *testing.T) {
	const left = "\xeb\xe5\xe2\xe0\xff"
	for name, recording := range map[string]files{
		"table":  {"a.csv": tableWith("marker", pulses("", left, "", 1))},
		"events": {"a.csv": tableWith("marker", pulses("", "", "", 0)), "a.events.csv": []byte("onset,label\n0.8," + left + "\n")},
	} {
		guessed, err := recording.read("a.csv", Options{})
		if err != nil || !warns(guessed, "--encoding") {
			t.Errorf("%s: got %q, %v", name, guessed.Warnings(), err)
		}
		named, err := recording.read("a.csv", Options{Encoding: "cp1251"})
		if err != nil || listed(named.Events()) != "левая@200" || warns(named, "UTF-8") {
			t.Errorf("%s: got %v and %q, %v", name, named.Events(), named.Warnings(), err)
		}
	}
}
