package parameter

import (
	"slices"
	"strings"
	"testing"
)

type network struct {
	layers  []int
	dropout float64
	kernel  int
	crop    bool
}

func (n *network) apply(name string) error {
	return Apply(name, "layers=90/40:crop=true:kernel=6", []Parameter{
		Sizes("layers", &n.layers, 2, 100), Number("dropout", &n.dropout, 0, 0.9), Whole("kernel", &n.kernel, 1, 9), Bool("crop", &n.crop),
	})
}

func TestLaterParametersOverruleThePublishedOnes(t *testing.T) {
	n := network{dropout: 0.2}
	if err := n.apply("cnn:published:Kernel=3"); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(n.layers, []int{90, 40}) || n.dropout != 0.2 || n.kernel != 3 || !n.crop {
		t.Errorf("got %+v", n)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for name, want := range map[string]string{
		"cnn:units=3":      `no parameter "units"; it has layers, dropout, kernel, crop`,
		"cnn:":             `no parameter ""`,
		"cnn:dropout":      `dropout a number from 0 to 0.9, not ""`,
		"cnn:dropout=nan":  `not "nan"`,
		"cnn:kernel=2.5":   "a whole number from 1 to 9",
		"cnn:layers=1/2/3": "up to 2 whole numbers",
		"cnn:layers=0":     "from 1 to 100",
		"cnn:crop=1":       "true or false",
	} {
		if err := new(network).apply(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
	if err := Apply("riemann:published", "", nil); err == nil {
		t.Error("a method of our own passed for a published one")
	}
}
