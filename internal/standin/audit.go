package standin

import (
	"fmt"
	"math"

	"headstart/drivers"
)

// Account says what became of an amplifier's samples.
type Account struct {
	Missing int64   // measured, but not received
	Filled  int64   // marked as a gap
	Slip    int64   // how far the last sample is from its true place
	Index   []int64 // the amplifier's own index of each sample; -1 in a gap
}

type fingerprint [8]int16

func fingerprintOf(value func(channel int) float64) (f fingerprint) {
	for c := range f {
		f[c] = int16(math.Round(value(c)))
	}
	return f
}

// Audit checks what was received of the signal EEG, on its first so many channels, eight or more.
// Every sample outside a marked gap must be one that was measured, in order, with no unmarked break.
func (a *Amplifier) Audit(samples [][]float64, channels int, events []drivers.Event) (Account, error) {
	const coarsestStep = 0.0224 // µV, a Cyton's
	account := Account{Index: make([]int64, len(samples))}
	for _, e := range events {
		for i := e.Sample; e.Label == drivers.GapLabel && i < min(e.Sample+e.Duration, int64(len(samples))); i++ {
			account.Index[i] = -1
			account.Filled++
		}
	}
	known := map[fingerprint]int64{}
	for i := range a.Measured() + 1 {
		known[fingerprintOf(func(c int) float64 { return EEG(i, c) })] = i
	}
	last := -1
	for at, sample := range samples {
		if account.Index[at] < 0 {
			continue
		}
		index, genuine := known[fingerprintOf(func(c int) float64 { return sample[c] })]
		for c := range channels {
			genuine = genuine && math.Abs(sample[c]-EEG(index, c)) <= coarsestStep/2
		}
		account.Index[at] = index
		if !genuine {
			return account, fmt.Errorf("sample %d, %v, was never measured", at, sample)
		}
		if last >= 0 {
			step := index - account.Index[last]
			if step < 1 || step > 1 && at == last+1 {
				return account, fmt.Errorf("at sample %d the signal jumps by %d with no gap marked", at, step)
			}
			account.Missing += step - 1
			account.Slip += int64(at-last) - step
		}
		last = at
	}
	return account, nil
}
