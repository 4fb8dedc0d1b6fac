package experiment_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"headstart/drivers/amp"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

// listener is the smallest game there is: it is over at the decoder's first decision.
type listener struct{ brain experiment.Brain }

func (l listener) Step(float64) bool { return len(l.brain.Poll().Decisions) > 0 }

// A whole visit of a simulated person, with no window and faster than real time.
func Example() {
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "visits")
	check(err)
	defer os.RemoveAll(dir)
	data, err := store.Open(dir)
	check(err)
	defer data.Close()

	link, err := amp.Open(ctx, "sim:strong", amp.Options{Seed: 1, Fast: true})
	check(err)
	station := experiment.NewSteppedStation(link)
	defer station.Close()

	quick, err := protocol.Load("quick")
	check(err)
	visit, err := station.Begin(data, experiment.Guest{Protocol: quick, Consent: store.Consent{Stored: true}})
	check(err)
	check(visit.RunUnattended(ctx, func(brain experiment.Brain, _ experiment.Launch, _ experiment.Scorekeeper) experiment.Stepper {
		return listener{brain}
	}))
	record, err := visit.Finish()
	check(err)

	fmt.Println(record.ID, record.Classes, record.Calibration.Verdict)
	fmt.Println(record.Test.Trials, "test trials,", len(data.Recordings(record.ID)), "recording")
	// Output:
	// sub-0001_ses-01 [rest move] good
	// 16 test trials, 1 recording
}
