package signal

import (
	"encoding/hex"
	"io"
	"math/bits"
	"slices"
)

const (
	fingerprintBytes = 16
	blocksPerSecond  = 8
	// mismatchedBits may differ by rounding in another file format. Unrelated recordings differ in about half of all.
	mismatchedBits = 12
)

// Fingerprint recognises a recording under any name, format or gain: it says whether C3, or else the first EEG channel,
// curves up or down in each eighth of the first 16 s. It is empty if the recording is too short or flat to tell.
func Fingerprint(rec Recording) string {
	eeg := rec.Names(EEG)
	block := int(rec.Rate / blocksPerSecond)
	if len(eeg) == 0 || block < 1 {
		return ""
	}
	channel := rec.Index("C3", EEG)
	if channel < 0 {
		channel = rec.Index(eeg[0], EEG)
	}
	var sums [8*fingerprintBytes + 2]float64
	taken := 0
	// A recording that cannot be read has no fingerprint, and is refused elsewhere.
	_ = rec.Stream(func(samples []float64) error {
		for sample := range slices.Chunk(samples, len(rec.Channels)) {
			sums[taken/block] += sample[channel]
			taken++
			if taken == block*len(sums) {
				return io.EOF
			}
		}
		return nil
	})
	var signs [fingerprintBytes]byte
	rises := 0
	for i := range 8 * fingerprintBytes {
		// A second difference is deaf to drift, which would make all recordings alike.
		if sums[i]+sums[i+2] > 2*sums[i+1] {
			signs[i/8] |= 1 << (i % 8)
			rises++
		}
	}
	if taken < block*len(sums) || rises < 2*mismatchedBits {
		return ""
	}
	return hex.EncodeToString(signs[:])
}

// SameRecording compares two fingerprints.
func SameRecording(a, b string) bool {
	x, errX := hex.DecodeString(a)
	y, errY := hex.DecodeString(b)
	if errX != nil || errY != nil || len(x) != fingerprintBytes || len(y) != fingerprintBytes {
		return false
	}
	differing := 0
	for i := range x {
		differing += bits.OnesCount8(x[i] ^ y[i])
	}
	return differing <= mismatchedBits
}
