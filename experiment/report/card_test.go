package report

import (
	"image/color"
	"regexp"
	"strings"
	"testing"
	"time"

	"headstart/assets"
	"headstart/experiment/store"
	"headstart/model"
)

func fullVisit(t *testing.T) Visit {
	visit := must(Load(storedVisit(t)))
	visit.Pong = []store.PongResult{{Score: 120, Returns: 14, Misses: 2, Goals: 7, Opponent: "robot", Replays: 99, Luck: 0.3, ReadsBrain: true}}
	visit.Spectra = model.Spectra{
		Classes: visit.Classes, Channels: []string{"C3", "Cz"}, Hz: []float64{10}, Power: [][][]float64{{{8}, {2}}, {{2}, {2}}},
	}
	return visit
}

func TestTheCardIsPlain(t *testing.T) {
	jargon := regexp.MustCompile(`C3|Cz|dB|Hz|µV|%|interval`)
	visit := fullVisit(t)
	visit.Bucket = bucketVisit().Bucket
	for _, language := range []assets.Language{assets.Dutch, assets.English} {
		visit.Language = language
		if text := cardText(visit); jargon.MatchString(text) {
			t.Errorf("the card says %q:\n%s", jargon.FindString(text), text)
		}
	}
	for _, want := range []string{"7–2 against the robot", "14 of 16\nluck gets about 5", "36 of 40\nluck gets about 20"} {
		if text := cardText(visit); !strings.Contains(text, want) {
			t.Errorf("the card lacks %q:\n%s", want, text)
		}
	}
}

func TestTheCardTakesLittleInk(t *testing.T) {
	picture, ink := NewCard(fullVisit(t)).Image(), 0.0
	for y := range cardHeight {
		for x := range cardWidth {
			ink += 1 - float64(color.GrayModel.Convert(picture.At(x, y)).(color.Gray).Y)/255
		}
	}
	if share := ink / (cardWidth * cardHeight); share > 0.1 {
		t.Errorf("%.0f %% of the card is ink", 100*share)
	}
}

func TestTheHeadGlowsOnlyForWhatBeatChance(t *testing.T) {
	visit := fullVisit(t)
	if got := changes(visit); len(got) != 2 || got[0].Value != 1 || got[1].Value != 0 {
		t.Errorf("the glow is %v, want all of it at C3", got)
	}
	visit.Calibration = judged(3, 5)
	if got := changes(visit); got != nil {
		t.Errorf("a decoder at chance paints %v", got)
	}
}

func TestAVisitAtItsResultsIsFinished(t *testing.T) {
	for _, stored := range []bool{true, false} {
		for step, want := range map[store.Step]bool{store.Play: true, store.Results: false} {
			record := pongVisit()
			record.Ended, record.Step, record.Consent.Stored = time.Time{}, step, stored
			if got := strings.Contains(string(must(VisitFile(assets.English, Visit{Record: record})).Content), "not finished"); got != want {
				t.Errorf("stored %t, at %s: the report says not finished: %t", stored, step, got)
			}
		}
	}
}
