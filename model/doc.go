// Package model fits decoders to recordings, stores them, and runs them on a stream of samples.
// Calibration, offline decoding and live play all push samples through the same causal code.
//
// There are three ways to a [Model]: [Calibrate] fits one person's cued trials, [CalibrateOnsets] their self-paced
// movements, and [Pool] many people at once. [Load] reads a saved or built-in one. [Model.NewStream] then turns
// samples into a [Decision] eight times a second. Package headstart/experiment/offline opens files as a [Recording],
// and package headstart/model/validation compares decoders.
//
// This package holds the public names. The work is in internal/, where each part imports only those below it:
//
//	pool       pooling many people
//	selfpaced  onset detectors (package onset) fitted to recordings
//	cued       cued decoding: calibration, the pooled start, holds and the switch
//	trials     cutting trials from recordings
//	modelfile  the file format
//	stream     pacing decisions on a live signal
//	signal     channels, the model's header, filters and eye correction
//	pipeline   the contract between the folders features and classifiers
//
// The other folders there are numerical methods that know nothing of these.
package model
