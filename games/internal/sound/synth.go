// Package sound synthesises the games' sounds and plays them, if the computer can.
package sound

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
)

const (
	sampleRate = 44100
	maxVoices  = 48
	edge       = 0.004 // seconds of fade at each end of a note, against clicks
)

// Timbre is the colour of a note.
type Timbre int

// The timbres. All but Pure die away.
const (
	Bell  Timbre = iota
	Pure         // a steady sine
	Buzz         // a soft square wave
	Noise        // a hiss, cut off above the note's pitch
)

// Note is one sound. Times are in seconds.
type Note struct {
	Timbre  Timbre
	Hz      float64
	SlideTo float64 // the pitch at its end; 0 keeps it level
	After   float64
	Seconds float64
	Gain    float64 // 0 to 1
}

// Tune plays pitches, in semitones above middle C, one step of seconds after another.
func Tune(timbre Timbre, step float64, semitones ...int) []Note {
	notes := make([]Note, len(semitones))
	for i, semitone := range semitones {
		hz := 261.63 * math.Exp2(float64(semitone)/12)
		notes[i] = Note{Timbre: timbre, Hz: hz, After: float64(i) * step, Seconds: 2.5 * step, Gain: 0.3}
	}
	return notes
}

type voice struct {
	Note
	time, phase, hiss float64
}

func (v *voice) over() bool { return v.time >= v.After+v.Seconds }

func (v *voice) next() float64 {
	t := v.time - v.After
	v.time += 1.0 / sampleRate
	if t < 0 || t >= v.Seconds {
		return 0
	}
	hz, progress := v.Hz, t/v.Seconds
	if v.SlideTo > 0 {
		hz += (v.SlideTo - v.Hz) * progress
	}
	step := 2 * math.Pi * hz / sampleRate
	v.phase += step
	gain, decay := v.Gain*min(1, t/edge, (v.Seconds-t)/edge), (1-progress)*(1-progress)
	switch v.Timbre {
	case Pure:
		return gain * math.Sin(v.phase)
	case Buzz:
		return gain * decay * 0.6 * math.Tanh(4*math.Sin(v.phase))
	case Noise:
		v.hiss += min(1, step) * (2*rand.Float64() - 1 - v.hiss)
		return gain * decay * 3 * v.hiss
	}
	return gain * decay * (0.8*math.Sin(v.phase) + 0.2*decay*math.Sin(2*v.phase))
}

// mixer is an endless stream of mono float32 samples: the sum of the notes under way.
type mixer struct {
	mu     sync.Mutex
	voices []voice
}

func (m *mixer) add(notes []Note) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, note := range notes {
		if len(m.voices) < maxVoices && note.Seconds > 0 {
			m.voices = append(m.voices, voice{Note: note})
		}
	}
}

func (m *mixer) Read(buffer []byte) (int, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	buffer = buffer[:len(buffer)/4*4]
	for sample := range slices.Chunk(buffer, 4) {
		var sum float64
		for i := range m.voices {
			sum += m.voices[i].next()
		}
		binary.LittleEndian.PutUint32(sample, math.Float32bits(float32(limited(sum))))
	}
	m.voices = slices.DeleteFunc(m.voices, func(v voice) bool { return v.over() })
	return len(buffer), nil
}

// limited rounds off the peaks of notes that pile up, which would crackle if they were cut.
func limited(sample float64) float64 {
	const knee, ceiling = 0.6, 0.95
	excess := math.Abs(sample) - knee
	if excess <= 0 {
		return sample
	}
	return math.Copysign(knee+(ceiling-knee)*math.Tanh(excess/(ceiling-knee)), sample)
}
