package lsl

import (
	"math"
	"time"
)

// stamps follows the time stamps of a feed, which are its only sign of lost samples.
//
// Stamps computed from a device's counter are regular to the microsecond, and a jump in them
// counts the loss exactly. Stamps read from a clock at each push jitter by many samples, even if
// they are regular within a push; a loss among those is left for the clock fit to show.
// In between are stamps that a program fits to a counter of packets: they jitter, but by less than a packet.
type stamps struct {
	nominal float64 // seconds a sample
	packet  float64 // samples that the device sends, and loses, at once; 0 when unknown
	watched float64 // seconds
	period  float64 // between the last two stamps
	last    float64
	since   float64 // samples since the last stamp
	seen    bool
	regular float64 // seconds for which the stamps have fallen where the period said
	jitter  float64 // the largest recent step out of line, in seconds
}

const (
	regularWithin    = 2e-6
	regularAfter     = 2 // seconds; longer than any push
	jitterMemory     = 5 // seconds
	jitterKnownAfter = 1 // seconds
)

// advance takes the next sample and returns how many were lost just before it.
func (s *stamps) advance(stamp float64, stamped bool) (lost int64) {
	s.since++
	if !stamped {
		return 0
	}
	elapsed, samples, seen := stamp-s.last, s.since, s.seen
	s.last, s.since, s.seen = stamp, 0, true
	if !seen {
		return 0
	}
	if lost := s.lost(elapsed/s.period - samples); lost > 0 {
		return lost
	}
	if lost := s.lostPackets(elapsed/s.nominal - samples); lost > 0 {
		return lost
	}
	s.watched += samples * s.nominal
	if math.Abs(elapsed-samples*s.period) < regularWithin && math.Abs(s.period/s.nominal-1) < 0.1 {
		s.regular += elapsed
	} else {
		s.regular = 0
	}
	// Only an early stamp counts as jitter, since a late one may follow a loss.
	s.jitter = max(s.jitter*math.Exp(-samples*s.nominal/jitterMemory), samples*s.nominal-elapsed)
	s.period = elapsed / samples
	return 0
}

// lost says whether a stamp that is so many samples late proves their loss.
func (s *stamps) lost(extra float64) int64 {
	whole := math.Round(extra)
	off := math.Abs(extra - whole)
	flawless := s.regular > 0 && s.jitter < regularWithin && off*s.period < regularWithin
	if whole >= 1 && whole < 1e12 && (flawless || s.regular >= regularAfter && off < 0.05) {
		return int64(whole)
	}
	return 0
}

// lostPackets counts the samples in a step of whole packets, once the jitter has proved too small to make one.
func (s *stamps) lostPackets(extra float64) int64 {
	if s.packet == 0 || s.watched < jitterKnownAfter || s.jitter > s.packet*s.nominal/2 {
		return 0
	}
	packets := math.Round(extra / s.packet)
	if packets < 1 || packets > 1e9 || math.Abs(extra/s.packet-packets) > 1.0/3 {
		return 0
	}
	return int64(packets * s.packet)
}

// slack is the lasting step in the stamps that their jitter cannot explain. Regular stamps need none.
func (s *stamps) slack() time.Duration {
	if s.regular >= regularAfter {
		return 0
	}
	return time.Duration(min(0.1+2*s.jitter, 0.5) * float64(time.Second))
}

// time is the outlet's time for the last sample. An inlet that joins in mid-block has none at first.
func (s *stamps) time() (float64, bool) { return s.last + s.since*s.nominal, s.seen }
