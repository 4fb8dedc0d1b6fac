package recording

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"headstart/internal/realdata"
)

// benchmarkRead opens a file, with its events, and reads every sample into memory,
// as MNE's read_raw does with preload=True.
func benchmarkRead(b *testing.B, path string) {
	for b.Loop() {
		r := mustOpen(b, path, Options{})
		if n, err := r.Read(make([]float64, int(r.Samples())*len(r.gains))); err != nil || int64(n) != r.Samples() {
			b.Fatalf("read %d samples, %v", n, err)
		}
		_ = r.Close()
	}
}

func BenchmarkReadEDF(b *testing.B) { benchmarkRead(b, realdata.Path(b, "physionet/S001/S001R03.edf")) }

// One series of Grasp-and-Lift has about this many rows of 32 channels.
func BenchmarkReadKaggleSeries(b *testing.B) {
	data, events := []byte("id"), []byte("id,a,b,c,d,e,f\n")
	for c := range 32 {
		data = fmt.Appendf(data, ",E%d", c)
	}
	for i := range 187_500 {
		data = fmt.Appendf(data, "\nsubj1_series1_%d", i)
		for c := range 32 {
			data = fmt.Appendf(data, ",%d", 3*stored(i, c))
		}
		events = fmt.Appendf(events, "subj1_series1_%d%s\n", i, strings.Repeat(fmt.Sprint(",", i/150%30/29), 6))
	}
	benchmarkRead(b, filepath.Join(files{"s_data.csv": append(data, '\n'), "s_events.csv": events}.save(b), "s_data.csv"))
}
