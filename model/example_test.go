package model_test

import (
	"context"
	"fmt"
	"log"

	"headstart/drivers/recording"
	"headstart/experiment/offline"
	"headstart/model"
)

// A short visit, as the console recorded it.
const visit = "../internal/release/testdata/0.1.0/data/sub-0001/ses-01/eeg/sub-0001_ses-01_task-replayed_run-01_eeg.vhdr"

// Open a recording, calibrate a decoder on its training cues, and decode it as if it were live.
func Example() {
	rec, _, err := offline.Open(visit, recording.Options{})
	if err != nil {
		log.Fatal(err)
	}
	m, err := model.Calibrate(context.Background(), []model.Recording{rec}, model.Options{Classes: []model.Class{
		{Name: "rest", Labels: []string{"train/neither"}},
		{Name: "move", Labels: []string{"train/both"}},
	}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Decoder(), "tells", m.Classes(), "after", m.Quality().Trials, "trials")

	stream, err := m.NewStream(rec.Layout())
	if err != nil {
		log.Fatal(err)
	}
	var decisions []model.Decision
	err = rec.Stream(func(samples []float64) error {
		decisions = stream.Push(decisions, samples)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	first := decisions[0]
	fmt.Printf("at %.3f s it is %s, and the switch fires: %t\n", float64(first.Sample)/rec.Layout().Rate, first.Hold, first.Trigger)
	// Output:
	// riemann tells [rest move] after 12 trials
	// at 0.120 s it is settling, and the switch fires: false
}
