package protocol

import (
	"errors"
	"fmt"

	"headstart/model/onset"
)

// Bucket holds the settings of Flip-that-Bucket.
type Bucket struct {
	// The rounds of each block. A block of none is skipped.
	Practice   int `toml:"practice"`
	Training   int `toml:"training"`
	Validation int `toml:"validation"`
	Test       int `toml:"test"`
	// Detector names the onset detector of the EEG robot; empty is the default.
	Detector  string `toml:"detector"`
	Questions bool   `toml:"questions"` // after the validation and test blocks
}

// DefaultBucket is the booth's game, of about six minutes.
func DefaultBucket() Bucket {
	return Bucket{Practice: 2, Training: 20, Validation: 6, Test: 14, Questions: true}
}

// Validate names every setting that the game cannot run with.
func (b Bucket) Validate() error {
	_, err := onset.ParseMethod(b.Detector)
	if err != nil {
		err = fmt.Errorf("bucket.detector: %w", err)
	}
	return errors.Join(err,
		gameSettingWithin("bucket.practice", b.Practice, 0, 500),
		gameSettingWithin("bucket.training", b.Training, 1, 500),
		gameSettingWithin("bucket.validation", b.Validation, 0, 500),
		gameSettingWithin("bucket.test", b.Test, 1, 500),
	)
}
