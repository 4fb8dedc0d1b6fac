package model

import (
	"bytes"
	"slices"
	"testing"

	"headstart/model/internal/pipeline"
)

func TestEveryPublishedFormHasValidParameters(t *testing.T) {
	names := pipeline.Published()
	for _, name := range names {
		if err := CheckDecoder(name + ":published"); err != nil {
			t.Error(err)
		}
	}
	if len(names) != 12 {
		t.Errorf("the published decoders are %q", names)
	}
}

func TestParametersShapeTheModelAndSurviveSaving(t *testing.T) {
	rec := person(testLayout(128, "C3 Cz C4"), 1, 12, 0.7)
	for name, want := range map[string]string{
		"welch-lda:published:gamma=0.2":  `"decoder":"welch-lda:published:gamma=0.2"`,
		"welch-kda:gamma=0.004":          `"gamma":0.004`,
		"ar-svm:published:order=4":       `{"shape":"polynomial","gamma":1,"degree":3,"homogeneous":true}`,
		"ar-mlp:published":               `"units":[75,2],"dropout":0,"learning_rate":0.003,"weight_decay":0,"committee":1`,
		"fbcsp:published":                `"all":[`,
		"cnn:published:layers=4/3":       `"units":[4,3],"kernel":6,"dropout":0,`,
		"lstm:layers=3:rate=0.1:decay=2": `"units":[3],"kernel":1,"crop":0.4,"dropout":0.2,"learning_rate":0.1,"weight_decay":2}`,
	} {
		fitted := calibrated(t, rec, Options{Decoder: name})
		file, err := fitted.MarshalJSON()
		if err != nil || !bytes.Contains(file, []byte(want)) {
			t.Fatalf("%s: got %v, and no %s in the file", name, err, want)
		}
		loaded, err := Parse(file)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if !slices.Equal(decisionsOf(t, fitted, rec), decisionsOf(t, loaded, rec)) {
			t.Errorf("%s decides otherwise once saved", name)
		}
	}
}

func TestParametersThatTheSignalCannotMeetAreRefused(t *testing.T) {
	rec := person(testLayout(128, "C3 Cz C4"), 1, 12, 0.7)
	for name, want := range map[string]string{
		"welch-lda:bins=200": "cannot give 200 bins", "fbcsp:high=70": "below half the rate", "fbcsp:low=50": "below its high",
		"riemann:gamma=1": "has no parameters", "csp-lda:published": "none of the studies",
	} {
		_, err := Calibrate(t.Context(), []Recording{rec}, Options{Decoder: name, Classes: moveClasses})
		wantError(t, err, want)
	}
}
