// Package onset detects self-paced movements in EEG. An Extractor turns samples into frames,
// Data fits a Detector to frames around known movements, and a Switch turns its scores into triggers.
package onset

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"headstart/model/internal/parameter"
)

// Method names a kind of detector.
type Method string

// The methods.
const (
	Readiness  Method = "readiness" // the default
	NarrowBand Method = "narrow-band"
	GMM        Method = "gmm"
	Linear     Method = "linear"
)

// Methods lists the detectors, the default first.
func Methods() []Method { return []Method{Readiness, NarrowBand, GMM, Linear} }

// ParseMethod reads a detector's name. "" and "default" stand for the default.
func ParseMethod(name string) (Method, error) {
	if name == "" || name == "default" {
		return Readiness, nil
	}
	if !slices.Contains(Methods(), Method(name)) {
		return "", fmt.Errorf("there is no onset detector %q; use readiness (the default), narrow-band, gmm or linear", name)
	}
	return Method(name), nil
}

// variant is where a detector of the papers follows the letter of its paper. The zero value is our own form.
type variant struct {
	name    string // with the parameters; "" without any
	repeats bool   // it may fire again at once, without the debounce
	linear  bool   // the features are powers, not their logarithms
	rms     bool   // the Davies-Bouldin scatter is a root mean square, not a mean distance
}

// ParseSetup reads a detector's name with its parameters, as in gmm:published or narrow-band:debounce=false.
// The signal's description is left to fill in.
func ParseSetup(name string) (Setup, error) {
	method, err := ParseMethod(parameter.Method(name))
	s := Setup{Method: method}
	if err != nil || parameter.Method(name) == name {
		return s, err
	}
	if method != NarrowBand && method != GMM {
		return s, fmt.Errorf("%s has no parameters; only narrow-band and gmm have", method)
	}
	debounce, log, rms := true, true, false
	err = parameter.Apply(name, "debounce=false:log=false:rms=true", []parameter.Parameter{
		parameter.Bool("debounce", &debounce), parameter.Bool("log", &log), parameter.Bool("rms", &rms),
	})
	s.variant = variant{name: name, repeats: !debounce, linear: !log, rms: rms}
	return s, err
}

// Name is what ParseSetup reads.
func (s Setup) Name() string { return cmp.Or(s.variant.name, string(s.Method)) }

// Side is a side of the body.
type Side string

// The sides.
const (
	Left  Side = "left"
	Right Side = "right"
)

// Setup is what a detector is built for.
type Setup struct {
	Method   Method
	Rate     float64
	Channels []string // canonical names, EEG only
	// Positions of the channels, on the unit sphere (right, nose, up), serve the default
	// detector. An unknown one is zero.
	Positions [][3]float64
	// ContralateralTo restricts narrow-band and gmm to the midline and the hemisphere opposite
	// that side of the body. "" allows every channel.
	ContralateralTo Side

	variant variant
}

// Seconds is how far back a frame looks.
func (s Setup) Seconds() float64 {
	switch s.Method {
	case Readiness:
		return 2
	case Linear:
		return 0.5
	default:
		return 1
	}
}

// Step is the number of samples between frames: there are eight a second, or a few more.
func (s Setup) Step() int { return int(s.Rate / 8) }

func (s Setup) stepSeconds() float64 { return float64(s.Step()) / s.Rate }

func (s Setup) check() error {
	const highestRate = 10000
	lowestRate := 64.0
	if s.Method == NarrowBand {
		lowestRate = 96
	}
	switch {
	case !slices.Contains(Methods(), s.Method):
		return fmt.Errorf("there is no onset detector %q", s.Method)
	case len(s.Channels) == 0:
		return errors.New("there is no usable EEG channel; check the cap and the channels' names")
	case !(s.Rate >= lowestRate && s.Rate <= highestRate):
		return fmt.Errorf("the %s detector needs a rate of %g to %d Hz, not %g Hz; record at another rate",
			s.Method, lowestRate, highestRate, s.Rate)
	case s.ContralateralTo == "":
		return nil
	case s.ContralateralTo != Left && s.ContralateralTo != Right:
		return fmt.Errorf("the moving side is left or right, not %q", s.ContralateralTo)
	case s.Method != NarrowBand && s.Method != GMM:
		return fmt.Errorf("only narrow-band and gmm have a contralateral option, and %s has not; choose its channels instead", s.Method)
	case !slices.ContainsFunc(s.Channels, s.allows):
		return fmt.Errorf("no 10-20 channel lies on the midline or opposite the %s side; allow both hemispheres", s.ContralateralTo)
	}
	return nil
}

// allows applies the contralateral option. Odd numbers lie over the left hemisphere.
func (s Setup) allows(channel string) bool {
	row, column := splitSite(channel)
	switch {
	case s.ContralateralTo == "" || column == "Z":
		return true
	case column == "" || !slices.Contains(scalpRows, row):
		return false
	}
	return (column[len(column)-1]%2 == 1) == (s.ContralateralTo == Right)
}

var scalpRows = strings.Fields("FP AFP AF AFF F FFC FFT FC FT FCC FTT C T CCP TTP CP TP CPP TPP P PPO PO POO O OI I")

// splitSite takes a name such as FC3 or Cz apart, in capitals.
func splitSite(channel string) (row, column string) {
	name := strings.TrimSuffix(strings.ToUpper(channel), "H")
	if row, midline := strings.CutSuffix(name, "Z"); midline {
		return row, "Z"
	}
	row = strings.TrimRight(name, "0123456789")
	return row, name[len(row):]
}

// nearEyes holds for the electrodes that see more of the eyes than of the motor cortex.
func nearEyes(channel string) bool {
	row, _ := splitSite(channel)
	return row == "FP" || row == "AFP" || row == "AF"
}

// onRim holds for the electrodes round the sides and back of the cap, which lie near muscles.
func onRim(channel string) bool {
	row, column := splitSite(channel)
	if !slices.Contains(scalpRows, row) || nearEyes(channel) {
		return false
	}
	return strings.ContainsAny(row, "TOI") || slices.Contains([]string{"7", "8", "9", "10"}, column)
}

// where lists the channels for which is holds.
func (s Setup) where(is func(channel string) bool) []int {
	var found []int
	for c, name := range s.Channels {
		if is(name) {
			found = append(found, c)
		}
	}
	return found
}

// eyes lists the channels that are regressed out of the others. A cap with nothing else has none.
func (s Setup) eyes() []int {
	if eyes := s.where(nearEyes); len(eyes) < len(s.Channels) {
		return eyes
	}
	return nil
}
