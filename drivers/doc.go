// Package drivers defines what amplifiers, the simulator and recordings have in common: a [Source] gives
// one [Block] of samples after another. Samples are interleaved (all channels of one sample, then the next),
// and voltages are in µV.
//
// Package amp opens a live, simulated or replayed source, package recording reads and writes files, and
// package caps knows the electrodes' names and places. Each protocol and file format has its own package in internal/.
package drivers
