// Package dsp holds filters, spectra and covariance geometry: numbers in, numbers out.
// Signals of several channels are interleaved unless a function says otherwise.
//
//   - Filters: [LowPass], [HighPass], [BandPass] and [Notch] design sections, which a [Filter] runs causally.
//   - Spectra: [Welch], [Multitaper], [YuleWalker] with [ARSpectrum], and [WaveletPackets].
//   - Covariances: [SymmetricProducts] forms them, and [Spectral] takes their logarithm or root.
//   - Windows: a [Ring] keeps the latest samples, for [CommonAverage] and [Detrend].
//
// The types are workspaces: each is for one goroutine at a time, and reuses its memory.
package dsp
