package experiment

import (
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"headstart/drivers"
	"headstart/drivers/recording"
	"headstart/experiment/protocol"
)

// countedRun writes noise with PhysioNet's cues, beside an input that numbers its samples.
func countedRun(t *testing.T) string {
	const rate, trials, trialSamples = 128, 41, 4 * 128
	info := drivers.Info{Rate: rate}
	for _, name := range []string{"FC3", "FC4", "C3", "Cz", "C4", "CP3", "CP4"} {
		info.Channels = append(info.Channels, drivers.Channel{Name: name, Kind: drivers.EEG, Unit: drivers.Microvolt})
	}
	info.Channels = append(info.Channels, drivers.Channel{Name: "Counter", Kind: drivers.Other})
	random := rand.New(rand.NewPCG(1, 1))
	var samples []float64
	for i := range trials * trialSamples {
		common := 6 * random.NormFloat64()
		for range len(info.Channels) - 1 {
			samples = append(samples, common+3*random.NormFloat64())
		}
		samples = append(samples, float64(i))
	}
	path := filepath.Join(t.TempDir(), "run.vhdr")
	writer := must(recording.Create(path, info))(t)
	check(t, writer.Write(samples))
	for i := range int64(trials) {
		label := []string{"T0", "T1", "T0", "T2"}[i%4]
		check(t, writer.Mark(drivers.Event{Sample: i * trialSamples, Duration: trialSamples, Label: label}))
	}
	check(t, writer.Close())
	return path
}

// countersDuring gathers the numbers of the recorded samples that a step of a visit plays.
func countersDuring(s *Station, step func()) map[float64]bool {
	seen, width := map[float64]bool{}, len(s.info.Channels)
	remove := s.addTap(s.moment().received, func(b drivers.Block) {
		for at := width - 1; at < len(b.Samples); at += width {
			seen[b.Samples[at]] = true
		}
	})
	defer remove()
	step()
	return seen
}

func TestASplicedVisitNeverTestsOrPlaysOnWhatItTrainedOn(t *testing.T) {
	const handOver = 16 // samples: the tail of the last stretch, which the next one fades in over
	for name, use := range map[string]func(*Visit){
		"test": func(v *Visit) { check(t, v.await(t.Context(), v.Test(Cued))) },
		"game": func(v *Visit) {
			brain, _, stop, err := v.Listen(protocol.PlayPong)
			check(t, err)
			defer stop()
			for range 12 {
				brain.Act(drivers.Action{Hand: drivers.Both, Duration: 2})
				check(t, v.station.wait(t.Context(), 6))
			}
		},
	} {
		station, st := openStation(t, "splice:"+countedRun(t), 1), openStore(t)
		var v *Visit
		trained := countersDuring(station, func() {
			v = fitted(t, station, st, shortWelch, true)
			calibrated(t, v)
		})
		used := countersDuring(station, func() { use(v) })
		var shared int
		for counter := range used {
			if trained[counter] {
				shared++
			}
		}
		if shared > handOver || len(trained) < 5000 || len(used) < 5000 {
			t.Errorf("%d of the %s's %d samples were among training's %d", shared, name, len(used), len(trained))
		}
		record := must(v.Finish())(t)
		if path := st.Recordings(record.ID)[0]; record.Origin != drivers.Spliced || !strings.Contains(path, "_task-spliced_") {
			t.Errorf("a %s visit is stored as %s, which could pass for a real one", record.Origin, path)
		}
	}
}
