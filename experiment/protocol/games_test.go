package protocol

import (
	"math"
	"strings"
	"testing"
)

func TestGameSettingsNameWhatIsWrong(t *testing.T) {
	pong, bucket := DefaultPong(), DefaultBucket()
	if pong.Validate() != nil || bucket.Validate() != nil {
		t.Fatal(pong.Validate(), bucket.Validate())
	}
	pong.Mode, pong.BallSpeed, pong.Lives = "fast", math.NaN(), -1
	pong.Opponent, pong.TimeLimit = "cat", 0
	frozen := DefaultPong()
	frozen.Mode, frozen.PauseDuringCues, frozen.Feedback = PongCued, true, 0
	bucket.Test, bucket.Detector = 0, "psychic"
	for want, err := range map[string]error{
		`pong.mode is "fast"`: pong.Validate(), "pong.ball_speed is NaN": pong.Validate(),
		"pong.lives is -1; use a value from 0": pong.Validate(), `"cat"; use "robot"`: pong.Validate(), "pong.time_limit is 0": pong.Validate(),
		"no time to move": frozen.Validate(), "bucket.test is 0": bucket.Validate(), "narrow-band": bucket.Validate(),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v does not say %q", err, want)
		}
	}
}

func TestTheBucketsRulesChooseItsRounds(t *testing.T) {
	for text, want := range map[string]Bucket{
		"game = 'bucket'":                     {Practice: 2, Training: 20, Validation: 6, Test: 14, Questions: true},
		"[bucket]\nrules = 'Booth'\ntest = 9": {Rules: BucketBooth, Training: 4, Test: 9, Questions: true},
	} {
		if p, err := Parse(text); err != nil || p.Bucket != want {
			t.Errorf("%q: got %+v, %v", text, p.Bucket, err)
		}
	}
	if _, err := Parse("[bucket]\nrules = 'mine'"); err == nil || !strings.Contains(err.Error(), "booth, classic") {
		t.Errorf("unknown rules gave %v", err)
	}
}

func TestPongsOpponentChoosesItsSpeeds(t *testing.T) {
	shortMatch := DefaultPongMatch()
	shortMatch.Lives = 3
	for text, want := range map[string]Pong{
		"game = 'pong'":                         DefaultPong(),
		"[pong]\nopponent = 'Robot'\nlives = 3": shortMatch,
	} {
		if p, err := Parse(text); err != nil || p.Pong != want {
			t.Errorf("%q: got %+v, %v", text, p.Pong, err)
		}
	}
}

func TestAProtocolSetsTheSensitivityThatPongStartsAt(t *testing.T) {
	for text, want := range map[string]float64{
		"game = 'pong'": 0.5, "[pong]\nopponent = 'robot'": 0.7, "[pong]\nopponent = 'robot'\nsensitivity = 0": 0,
	} {
		if p, err := Parse(text); err != nil || p.Pong.StartingSensitivity() != want {
			t.Errorf("%q: got %v, %v", text, p.Pong.StartingSensitivity(), err)
		}
	}
	if _, err := Parse("[pong]\nsensitivity = 8"); err == nil || !strings.Contains(err.Error(), "pong.sensitivity is 8") {
		t.Errorf("a sensitivity of 8 gave %v", err)
	}
}
