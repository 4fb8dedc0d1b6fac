package app

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"headstart/drivers"
	"headstart/experiment/capcheck"
	"headstart/experiment/store"
	"headstart/model"
)

// visitSummary is a line of run's output. An accuracy is null under a protocol without that phase.
type visitSummary struct {
	Visit               string              `json:"visit"`
	Origin              drivers.Origin      `json:"origin"`
	Protocol            string              `json:"protocol"`
	Verdict             model.Verdict       `json:"verdict"`
	CalibrationAccuracy *float64            `json:"calibration_accuracy"`
	TestAccuracy        *float64            `json:"test_accuracy"`
	Calibration         *model.Quality      `json:"calibration,omitempty"`
	Test                *model.Quality      `json:"test,omitempty"`
	Kappa               []store.KappaAt     `json:"kappa,omitempty"`
	Pong                *store.PongResult   `json:"pong,omitempty"`
	Bucket              *store.BucketResult `json:"bucket,omitempty"`
	ReadsBrain          *bool               `json:"reads_brain,omitempty"`
	BucketScore         *int                `json:"bucket_score,omitempty"`
	LeftOut             []string            `json:"left_out,omitempty"`
	Kept                []string            `json:"kept,omitempty"`
	LostSamples         int64               `json:"lost_samples"`
	Stages              []store.Stage       `json:"stages"`
}

func summarise(r store.Record) visitSummary {
	s := visitSummary{
		Visit: r.ID.String(), Origin: r.Origin, Protocol: r.Protocol, Verdict: model.Unusable,
		Calibration: r.Calibration, Test: r.Test, Kappa: r.Kappa, LeftOut: r.LeftOut, LostSamples: r.Lost, Stages: r.Stages,
		Kept: capcheck.Kept(r.Cap),
	}
	if judged := cmp.Or(r.Calibration, r.Test); judged != nil {
		s.Verdict = judged.Verdict
	}
	if r.Calibration != nil {
		s.CalibrationAccuracy = &r.Calibration.Accuracy
	}
	if r.Test != nil {
		s.TestAccuracy = &r.Test.Accuracy
	}
	if len(r.Pong) > 0 {
		s.Pong = &r.Pong[len(r.Pong)-1]
		if onlyEvidence := r.Calibration == nil && r.Test == nil; onlyEvidence && s.Pong.ReadsBrain {
			s.Verdict = model.Good
		}
	}
	if len(r.Bucket) > 0 {
		s.Bucket = new(r.Bucket[len(r.Bucket)-1].WithoutEEG())
		s.ReadsBrain, s.BucketScore = &s.Bucket.ReadsBrain, &s.Bucket.Score
		if s.Bucket.ReadsBrain {
			s.Verdict = model.Good
		}
	}
	return s
}

func (s visitSummary) print(out io.Writer, asJSON bool) error {
	if asJSON {
		return json.NewEncoder(out).Encode(s)
	}
	parts := []string{string(s.Verdict)}
	describe := func(phase string, q *model.Quality) {
		if q != nil {
			parts = append(parts, fmt.Sprintf("%s %.0f %% (%.0f–%.0f, chance %.0f)", phase, 100*q.Accuracy, 100*q.Low, 100*q.High, 100*q.Chance))
		}
	}
	describe("calibration", s.Calibration)
	describe("test", s.Test)
	if s.Pong != nil {
		parts = append(parts, fmt.Sprintf("returned %d of %d balls", s.Pong.Returns, s.Pong.Balls()),
			fmt.Sprintf("luck would have returned %d", s.Pong.LuckyReturns()), fmt.Sprintf("more than luck: %t", s.Pong.ReadsBrain))
	}
	if s.Bucket != nil {
		parts = append(parts, fmt.Sprintf("scored %d to the robot's %d", s.Bucket.Score, s.Bucket.RobotScore),
			fmt.Sprintf("robot read the brain: %t", s.Bucket.ReadsBrain))
	}
	if len(s.LeftOut) > 0 {
		parts = append(parts, "left out "+strings.Join(s.LeftOut, " "))
	}
	if len(s.Kept) > 0 {
		parts = append(parts, "kept though red "+strings.Join(s.Kept, " "))
	}
	_, err := fmt.Fprintf(out, "%s (%s): %s\n", s.Visit, s.Origin, strings.Join(parts, "; "))
	return err
}
