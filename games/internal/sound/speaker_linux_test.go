package sound

import (
	"encoding/binary"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"headstart/internal/stats"
)

// nullSink starts a PulseAudio server without a sound card, and returns what is played on it.
func nullSink(b *testing.B) io.Reader {
	if _, err := exec.LookPath("pulseaudio"); err != nil {
		b.Skip("capturing sound needs pulseaudio")
	}
	home := b.TempDir()
	socket := filepath.Join(home, "native")
	b.Setenv("HOME", home)
	b.Setenv("XDG_RUNTIME_DIR", home)
	b.Setenv("PULSE_SERVER", "unix:"+socket)
	start := func(cmd *exec.Cmd) {
		if err := cmd.Start(); err != nil {
			b.Fatal(err)
		}
		b.Cleanup(func() { _ = cmd.Wait() })
	}
	start(exec.CommandContext(b.Context(), "pulseaudio", "-n", "--exit-idle-time=-1",
		"-L", "module-null-sink", "-L", "module-native-protocol-unix auth-anonymous=1 socket="+socket))
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		if _, err := os.Stat(socket); err == nil {
			break
		}
	}
	recorder := exec.CommandContext(b.Context(), "parec", "-d", "null.monitor", "--format=float32le", "--channels=1", "--latency-msec=2")
	played, err := recorder.StdoutPipe()
	if err != nil {
		b.Fatal(err)
	}
	start(recorder)
	return played
}

// onsets tells when a sound follows silence.
func onsets(played io.Reader) <-chan time.Time {
	const audible, silence = 0.1, 1000 // of full scale; samples
	heard := make(chan time.Time, 100)
	go func() {
		defer close(heard)
		var sample float32
		for quiet := 0; binary.Read(played, binary.LittleEndian, &sample) == nil; quiet++ {
			if math.Abs(float64(sample)) < audible {
				continue
			}
			if quiet > silence {
				heard <- time.Now()
			}
			quiet = 0
		}
	}()
	return heard
}

// BenchmarkToneDelay times the Graz tone from Play to the sound server's output. A sound card adds its own delay.
func BenchmarkToneDelay(b *testing.B) {
	heard := onsets(nullSink(b))
	delay := func() float64 {
		time.Sleep(200*time.Millisecond + rand.N(100*time.Millisecond)) // at any phase of the buffers
		for len(heard) > 0 {
			<-heard // a busy computer breaks a tone up
		}
		asked := time.Now()
		Play(Note{Timbre: Pure, Hz: 1000, Seconds: 0.07, Gain: 0.5})
		select {
		case at, ok := <-heard:
			if ok {
				return 1000 * at.Sub(asked).Seconds()
			}
		case <-time.After(time.Minute):
		}
		b.Fatal("no tone was heard")
		return 0
	}
	delay() // opens the device
	var delays []float64
	for b.Loop() {
		delays = append(delays, delay())
	}
	b.ReportMetric(stats.Median(delays), "median-ms")
	b.ReportMetric(stats.Quantile(delays, 0.05), "p5-ms")
	b.ReportMetric(stats.Quantile(delays, 0.95), "p95-ms")
}
