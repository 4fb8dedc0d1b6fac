package protocol

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"headstart/model"
)

func (p Protocol) validate() error {
	return cmp.Or(
		inRange("version", float64(p.Version), 1, version),
		among("game", p.Game, PlayPong, PlayBucket),
		among("task", p.Task, Move, Side),
		among("style", p.Style, Text, Robot, Graz),
		p.Train.validate("train", p.Task),
		inRange("train.eyes", p.Train.Eyes, 0, 600),
		p.Test.validate("test", p.Task),
		inRange("test.feedback", p.Test.Feedback, 0, 60),
		p.Calibrate.validate(p.Train.Trials),
		p.Pong.Validate(),
		p.Bucket.Validate(),
	)
}

func (t Trials) validate(table string, task Task) error {
	var seen [2]bool
	for _, cue := range t.Cues {
		if err := among(table+".cues", cue, hands...); err != nil {
			return err
		}
		class := task.Class(cue)
		if class < 0 {
			return fmt.Errorf("%s.cues holds %q, but task %q takes only left and right", table, cue, task)
		}
		seen[class] = true
	}
	if !seen[0] || !seen[1] {
		needs := `"neither" and a movement`
		if task == Side {
			needs = `"left" and "right"`
		}
		return fmt.Errorf("%s.cues needs both %s", table, needs)
	}
	return cmp.Or(
		inRange(table+".sets", float64(t.Sets), 0, 1000),
		inRange(table+".lead_in", t.LeadIn, 0, 600),
		inRange(table+".rest", t.Rest, 0, 60),
		inRange(table+".jitter", t.Jitter, 0, 60),
		inRange(table+".prepare", t.Prepare, 0, 30),
		inRange(table+".move", t.Move, 0.5, 30),
		inRange(table+".run_length", float64(t.RunLength), 0, 10000),
		inRange(table+".run_break", t.RunBreak, 0, 600),
	)
}

func (c Calibration) validate(train Trials) error {
	if c.Window[1] <= c.Window[0] {
		return errors.New("calibrate.window must end after it starts, as in [0.5, 2.5]")
	}
	errs := []error{
		inRange("the start of calibrate.window", c.Window[0], -train.Prepare, train.Move),
		inRange("the end of calibrate.window (train.move is its limit)", c.Window[1], -train.Prepare, train.Move),
		checkBand("calibrate.band", c.Band),
		checkBand("calibrate.filter", c.Filter),
		inRange("calibrate.notch", c.Notch, 0, 1000),
	}
	if c.Decoder != "" {
		if err := model.CheckDecoder(c.Decoder); err != nil {
			errs = append(errs, fmt.Errorf("calibrate.decoder: %w", err))
		}
	}
	if c.Gamma != nil {
		errs = append(errs, inRange("calibrate.gamma", *c.Gamma, 0, 1))
	}
	if c.Prior != "" {
		errs = append(errs, among("calibrate.prior", c.Prior, "uniform", "empirical"))
	}
	return cmp.Or(errs...)
}

func checkBand(key string, band [2]float64) error {
	if band == [2]float64{} || 0 < band[0] && band[0] < band[1] && band[1] < 1e5 {
		return nil
	}
	return fmt.Errorf("%s is %v; give a lower and a higher frequency in Hz, as in [8, 30]", key, band)
}

func inRange(key string, value, low, high float64) error {
	if value >= low && value <= high {
		return nil
	}
	return fmt.Errorf("%s is %g; it must be from %g to %g", key, value, low+0, high)
}

func among[S ~string](key string, value S, allowed ...S) error {
	if slices.Contains(allowed, value) {
		return nil
	}
	words := make([]string, len(allowed))
	for i, word := range allowed {
		words[i] = string(word)
	}
	return fmt.Errorf("%s cannot be %q; use one of %s", key, value, strings.Join(words, ", "))
}
