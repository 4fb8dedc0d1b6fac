package model

import (
	"fmt"
	"slices"
	"testing"
	"time"
)

func denseLayout(rate float64, channels int) Layout {
	layout := Layout{Rate: rate}
	for c := range channels {
		place := placeAt(float64(c%8)*20-70, float64(c/8*8)*160/float64(channels)-70)
		layout.Channels = append(layout.Channels, Channel{Name: fmt.Sprint("E", c), Role: EEG, Position: place})
	}
	return layout
}

// BenchmarkDecision times all the work from one decision to the next.
func BenchmarkDecision(b *testing.B) {
	for _, layout := range []Layout{denseLayout(512, 32), denseLayout(2048, 64)} {
		b.Run(fmt.Sprintf("%d channels at %g Hz", len(layout.Channels), layout.Rate), func(b *testing.B) {
			rec := person(layout, 1, 12, 0.5)
			stream := streamOf(b, calibrated(b, rec, Options{}), layout)
			decisions := stream.Push(nil, rec.samples)
			steps := slices.Collect(slices.Chunk(rec.samples, int(decisions[0].Sample)*len(layout.Channels)))
			times := make([]time.Duration, 0, 1<<20)
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				began := time.Now()
				stream.Push(decisions[:0], steps[i%len(steps)])
				times = append(times, time.Since(began))
			}
			slices.Sort(times)
			b.ReportMetric(times[len(times)*99/100].Seconds()*1000, "p99-ms")
			b.ReportMetric(100*8*b.Elapsed().Seconds()/float64(len(times)), "%-of-a-core")
		})
	}
}

// BenchmarkLength shows that ten times the recording takes ten times as long, in the same memory.
func BenchmarkLength(b *testing.B) {
	rec, m := person(denseLayout(512, 32), 1, 12, 0.5), builtin(b, "move")
	for _, repeats := range []int{1, 10} {
		b.Run(fmt.Sprint(66*repeats, " s"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				stream, decisions := streamOf(b, m, rec.layout), []Decision(nil)
				for range repeats {
					decisions = stream.Push(decisions[:0], rec.samples)
				}
			}
		})
	}
}
