package sound

import (
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"time"

	"github.com/ebitengine/oto/v3"
)

// A process can open the sound device only once. It is opened through Oto, because
// Ebitengine's audio package ends the game when there is none.
var speaker struct {
	once   sync.Once
	mixer  mixer
	player *oto.Player // held, or it would be collected and fall silent
}

// Play starts notes and returns at once. Without a sound device it does nothing.
// With no notes it only opens the device, so that the first sound comes on time.
func Play(notes ...Note) {
	speaker.once.Do(func() { go open() })
	speaker.mixer.add(notes)
}

func open() {
	const latency = 40 * time.Millisecond
	if !mayHaveDevice() {
		return
	}
	device, ready, err := oto.NewContext(&oto.NewContextOptions{
		SampleRate: sampleRate, ChannelCount: 1, Format: oto.FormatFloat32LE,
		BufferSize: latency, ApplicationName: "Headstart",
	})
	if err != nil {
		return
	}
	<-ready
	if device.Err() != nil {
		return
	}
	speaker.player = device.NewPlayer(&speaker.mixer)
	speaker.player.SetBufferSize(4 * int(sampleRate*3*latency/2/time.Second)) // more than the device takes at once
	speaker.player.Play()
}

// mayHaveDevice spares a Linux machine without sound the page of complaints that ALSA prints.
func mayHaveDevice() bool {
	exists := func(path string) bool {
		_, err := os.Stat(path)
		return err == nil
	}
	return runtime.GOOS != "linux" || os.Getenv("PULSE_SERVER") != "" || exists("/dev/snd") ||
		exists(filepath.Join(os.Getenv("XDG_RUNTIME_DIR"), "pulse", "native"))
}
