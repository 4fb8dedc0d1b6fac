package figures

import (
	"encoding/xml"
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"headstart/assets"
	"headstart/experiment/internal/scalp"
	"headstart/model"
)

// words gives the text of a figure, and fails unless its SVG is well-formed.
func words(t *testing.T, figure Figure) string {
	t.Helper()
	svg := string(figure.svg(480, 300))
	if strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
		t.Errorf("%q has coordinates that are not finite", figure.Title)
	}
	var found []string
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return "|" + strings.Join(found, "|") + "|"
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok && strings.TrimSpace(string(text)) != "" {
			found = append(found, string(text))
		}
	}
}

// halvedAt has flat spectra, but for half the power at one channel during movement.
func halvedAt(channel int, channels ...string) model.Spectra {
	spectra := model.Spectra{Classes: []string{"rest", "move"}, Channels: channels, Hz: []float64{10, 20}, Power: make([][][]float64, 2)}
	for range channels {
		spectra.Power[0] = append(spectra.Power[0], []float64{4, 4})
		spectra.Power[1] = append(spectra.Power[1], []float64{4, 4})
	}
	spectra.Power[1][channel] = []float64{2, 2}
	return spectra
}

func TestFiguresStateTheirData(t *testing.T) {
	quality := model.Quality{Accuracy: 0.8, Low: 0.6, High: 0.9, Chance: 0.5, Trials: 20, Confusion: [][]int{{9, 1}, {3, 7}}}
	tests := []struct {
		name, want string
		figure     Figure
	}{
		{"shares are by row", "|3|30 %|7|70 %|", Confusion(assets.English, []string{"rest", "move"}, quality)},
		{"a curve of one point", "|toeval|", LearningCurve(assets.Dutch, []model.Quality{quality})},
		{"half the power is 3 dB", "|+3|−3|dB|", Difference(assets.English, halvedAt(0, "C3", "C4"))},
		{"motor channels first", "|Hz, at C4|", Spectra(assets.English, halvedAt(0, "Fz", "C4"))},
		{"else the largest difference", "|Hz, at B|", Spectra(assets.English, halvedAt(1, "A", "B"))},
		{"Dutch decimals", "|0,2|", Lines(assets.Dutch, Chart{Series: []Series{{X: []float64{0, 0.5, 1}, Y: []float64{5, math.NaN(), 5}}}})},
		{"bars", "|a<b|1 s|", Bars(assets.English, "", []Bar{{Name: "a<b", Value: 1, Text: "1 s"}})},
		{"a pooled model", "No data", Confusion(assets.English, []string{"rest", "move"}, model.Quality{})},
		{"no curve", "No data", LearningCurve(assets.English, nil)},
		{"no places", "No data", Difference(assets.English, halvedAt(0, "Ch1", "Ch2"))},
		{"damaged spectra", "No data", Spectra(assets.English, model.Spectra{Classes: []string{"rest"}, Channels: []string{"C3"}})},
	}
	for _, test := range tests {
		if got := words(t, test.figure); !strings.Contains(got, test.want) {
			t.Errorf("%s: %q lacks %q", test.name, got, test.want)
		}
		for _, size := range []int{1, smallest, 300} {
			if got := test.figure.Image(size, size, 2).Bounds().Dx(); got != 2*size {
				t.Errorf("%s: %d points at scale 2 gave %d pixels", test.name, size, got)
			}
		}
	}
}

func TestScalpHasLeftOnTheLeftAndTheNoseUp(t *testing.T) {
	picture := scalp.Paint(scalp.Place([]string{"C3", "Fz"}, []float64{-1, 1}), 128, diverging)
	size := picture.Bounds().Dx()
	if r, _, b, _ := picture.At(size*3/10, size/2).RGBA(); b < 2*r {
		t.Error("C3's negative value is not cyan, left of the middle")
	}
	if r, _, b, _ := picture.At(size/2, size*3/10).RGBA(); r < b {
		t.Error("Fz's positive value is not pink, above the middle")
	}
	if got := picture.At(size*3/4, size*3/4); got != assets.Night {
		t.Errorf("far from any electrode the map is %v, want no colour", got)
	}
}

func TestPageKeepsTextAsText(t *testing.T) {
	const hostile = `"><script>x</script>`
	page, err := Page{Title: hostile, Badge: hostile, Sections: []Section{{
		Title: hostile, Text: []string{hostile}, Facts: []Fact{{Value: hostile}}, Picture: []byte{1},
		Figures: []Figure{Bars(assets.English, hostile, []Bar{{Name: hostile}})},
		Tables:  []Table{{Rows: [][]string{{hostile}}}},
	}}}.HTML()
	if err != nil {
		t.Fatal(err)
	}
	if text := string(page); strings.Contains(text, "<script") || strings.Contains(text, "ZgotmplZ") || !strings.Contains(text, "&lt;script") {
		t.Errorf("text became markup, or was lost:\n%s", text)
	}
}
