package caps

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"headstart/drivers"
)

func TestCanonical(t *testing.T) {
	for name, want := range map[string]string{
		"EEG C3-REF": "C3", "C3..": "C3", "c3": "C3", "T3": "T7", "EEG T6-LE": "P8", "Fcz.": "FCz", "FP1": "Fp1",
		"EEG:Cz": "Cz", "EEG-C4": "C4", "C3-A2": "C3", "fcc3H": "FCC3h", "C3-P3": "C3-P3", " EMG1 ": "EMG1", "EEG 7": "EEG 7",
		"EEG C3-Pz": "C3", "EEG.C3": "C3", "RAW_C3": "C3", "EEG 2 (C3)": "C3", "Ch2:C3": "C3", "CQ.C3": "CQ.C3", "Alpha_C3": "Alpha_C3",
	} {
		if got := Canonical(name); got != want {
			t.Errorf("Canonical(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestKindOf(t *testing.T) {
	for name, want := range map[string]drivers.Kind{
		"C3": drivers.EEG, "Channel 1": drivers.EEG, "EMG1": drivers.EMG, "EOG-left": drivers.EOG, "VEOGb": drivers.EOG,
		"Status": drivers.Trigger, "STI 014": drivers.Trigger, "ECG": drivers.Other, "Right AUX": drivers.Other, "Unused32": drivers.Unused,
		"EMGright": drivers.EMG, "lefteog": drivers.EOG, "GYR X": drivers.Other, "triggerStream": drivers.Trigger, "AccZ": drivers.Other,
	} {
		if got := KindOf(name); got != want {
			t.Errorf("KindOf(%q) = %s, want %s", name, got, want)
		}
	}
}

// The angles are those of the Easycap M1 layout. Our sites are constructed, and lie within 4° of them.
func TestSitesLieWhereCapMakersPutThem(t *testing.T) {
	for name, angles := range map[string][2]float64{
		"Cz": {0, 0}, "C3": {-46, 0}, "Fz": {46, 90}, "Pz": {46, -90}, "F3": {-60, -51}, "P4": {60, -51}, "FC5": {-72, -21},
		"CP2": {32, -45}, "AF4": {74, 65}, "PO7": {-92, 54}, "Fp1": {-92, -72}, "O2": {92, -72}, "TP9": {-115, 18}, "Iz": {115, -90},
	} {
		got, ok := Locate(name)
		want := fromAngles(angles[0], angles[1])
		if off := math.Acos(min(1, got.X*want.X+got.Y*want.Y+got.Z*want.Z)) * 180 / math.Pi; !ok || off > 4 {
			t.Errorf("%s is %.1f° from its place", name, off)
		}
	}
	if c3, _ := Locate("C3"); c3.X >= 0 {
		t.Errorf("C3 is at %v, not on the left", c3)
	}
}

func TestBuiltins(t *testing.T) {
	want := map[string]int{"mobita32": 32, "porti16": 16, "cyton": 8, "cyton-daisy": 16}
	for _, name := range Builtins() {
		c, err := Load(name)
		if err != nil || len(c.Electrodes) != want[name] {
			t.Fatalf("%s: %d electrodes, %v", name, len(c.Electrodes), err)
		}
		for _, e := range c.Electrodes {
			if e.Placed != (e.Kind == drivers.EEG) {
				t.Errorf("%s: %+v", name, e)
			}
		}
	}
}

func TestCapFilesAsPeopleSaveThem(t *testing.T) {
	want := []Electrode{
		{"Fp1", drivers.EEG, fromAngles(-92.5, -72), true},
		{"T7", drivers.EEG, fromAngles(-92, 0), true},
		{Name: "Unused3", Kind: drivers.Unused},
		{"EMG1", drivers.EMG, fromAngles(115, 0), true},
	}
	for _, text := range []string{
		"FP1\t-92.5\t-72 \nT3  -92\t\t0\nC4 NaN NaN\nEMG1 115 0",
		"Booth cap 2026\n\nName;Theta;Phi\nfp1;-92,5;-72\nt3;-92;0\n;;\nx;nan;nan\nEMG1;115;0;\n",
		"Input;Phi;Theta (°);Label;Note\n1;-72;-92,5;Fp1;loose\n2;0;-92;T7;\n3;NaN;NaN;x;\n4;0;115;EMG1;left arm\n",
		"# wiring\nFp1,-92.5,-72\n\"T7\",\"-92\",\"0\"\nx, NaN, NaN\nEMG1,115,0\n",
	} {
		got, err := parse(text)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%q: %v\n%s", text, err, diff)
		}
	}
}

func TestBadCapFilesNameTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"C3 -46\nCz 0 0":          "line 1",
		"X1 -4b 0\nCz 0 0":        "line 1",
		"Cz 0 0\nT3 1 1\nT7 2 2":  "line 3: T7 is already on line 2",
		"Cz 0 0\nC3 -0.7 0 0.7\n": "line 2: C3 has more than two numbers",
		"Cz 0 0\nC3 about -46 0":  "line 2",
		"1 Cz 0 0":                "starts with a number",
		"Cz 0 0\nTotal 0 0":       "line 2",
		"just some words":         "no electrodes",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestApply(t *testing.T) {
	c := Cap{Name: "tiny", Electrodes: []Electrode{{Name: "C3", Kind: drivers.EEG}, {Name: "EMG", Kind: drivers.EMG}}}
	info := drivers.Info{Channels: []drivers.Channel{
		{Name: "1", Kind: drivers.EEG}, {Name: "2", Kind: drivers.EEG}, {Name: "C3", Kind: drivers.EEG}, {Name: "Status", Kind: drivers.Trigger},
	}}
	got, err := c.Apply(info)
	want := []drivers.Channel{
		{Name: "C3", Kind: drivers.EEG}, {Name: "EMG", Kind: drivers.EMG}, {Name: "Unused3", Kind: drivers.Unused}, {Name: "Status", Kind: drivers.Trigger},
	}
	if diff := cmp.Diff(want, got.Channels); err != nil || diff != "" || info.Channels[0].Name != "1" {
		t.Errorf("%v\n%s", err, diff)
	}
	if _, err := c.Apply(drivers.Info{Channels: info.Channels[:1]}); err == nil {
		t.Error("a cap with too many electrodes was accepted")
	}
}

func FuzzCapFile(f *testing.F) {
	f.Add("Title\nName;Theta;Phi\nfp1;-92,5;-72\n\"x\";nan;nan\nEMG1\n")
	f.Fuzz(func(t *testing.T, text string) {
		electrodes, _ := parse(text)
		names := map[string]bool{}
		for _, e := range electrodes {
			if names[e.Name] || e.Kind == "" || math.IsNaN(e.Position.X) {
				t.Errorf("got %+v", electrodes)
			}
			names[e.Name] = true
		}
	})
}
