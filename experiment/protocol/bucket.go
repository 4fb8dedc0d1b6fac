package protocol

import (
	"cmp"
	"errors"
	"fmt"

	"headstart/model/onset"
)

// BucketRules names a way to play Flip-that-Bucket.
type BucketRules string

// The rules. A protocol that names none has the classic ones.
const (
	BucketClassic BucketRules = "classic" // as published
	BucketBooth   BucketRules = "booth"   // one close match, with a robot that learns as it plays
)

// Bucket holds the settings of Flip-that-Bucket.
type Bucket struct {
	Rules BucketRules `toml:"rules"`
	// The rounds of each block. A block of none is skipped.
	Practice   int `toml:"practice"`
	Training   int `toml:"training"`
	Validation int `toml:"validation"`
	Test       int `toml:"test"`
	// Detector names the onset detector of the EEG robot; empty is the default. The game takes only
	// its score before a press: narrow-band and gmm learn preparation alone, and skip their decision rules.
	Detector  string `toml:"detector"`
	Questions bool   `toml:"questions"` // after the test block, and by the classic rules before it too
}

// DefaultBucket is a short game by the classic rules. Stored protocols rely on it, so it must not change.
func DefaultBucket() Bucket {
	return Bucket{Practice: 2, Training: 20, Validation: 6, Test: 14, Questions: true}
}

// bucketDefaults fills in what a file with these rules leaves out.
func bucketDefaults(rules BucketRules) Bucket {
	if rules == BucketBooth {
		return Bucket{Rules: rules, Training: 4, Test: 36, Questions: true}
	}
	return DefaultBucket()
}

// Validate names every setting that the game cannot run with.
func (b Bucket) Validate() error {
	_, err := onset.ParseMethod(b.Detector)
	if err != nil {
		err = fmt.Errorf("bucket.detector: %w", err)
	}
	return errors.Join(err,
		among("bucket.rules", cmp.Or(b.Rules, BucketClassic), BucketBooth, BucketClassic),
		gameSettingWithin("bucket.practice", b.Practice, 0, 500),
		gameSettingWithin("bucket.training", b.Training, 1, 500),
		gameSettingWithin("bucket.validation", b.Validation, 0, 500),
		gameSettingWithin("bucket.test", b.Test, 1, 500),
	)
}
