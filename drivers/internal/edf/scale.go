package edf

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
)

const numberWidth = 8 // characters

// scale maps a channel's values to stored integers.
type scale struct {
	unit        string
	low, high   string // the physical range, as the header gives it
	least, most int    // the stored range
	gain, bias  float64
}

func (s *scale) store(value float64) int32 { return int32(math.Floor(value*s.gain + s.bias + 0.5)) }

func fitScales(source eegfile.Export, extents []extent, number eegfile.Number) ([]scale, error) {
	// A step larger than this many µV shows in ordinary EEG.
	const coarse = 0.5
	scales := make([]scale, len(extents))
	var coarser []string
	for c, channel := range source.Channels {
		var ok bool
		scales[c], ok = fitScale(channel, extents[c], 1<<(8*number.Size()-1)-1)
		if !ok {
			return nil, fmt.Errorf("%s runs from %g to %g, which this format's header cannot state; convert to .vhdr or .csv",
				channel.Name, extents[c].low, extents[c].high)
		}
		if step := 1 / scales[c].gain; channel.Unit == drivers.Microvolt && step > coarse && (extents[c].fractional || step > 1) {
			coarser = append(coarser, fmt.Sprintf("%s (%.2g µV)", channel.Name, step))
		}
	}
	if coarser != nil {
		finer := ".vhdr"
		if number == eegfile.Int16 {
			finer = ".bdf or .vhdr"
		}
		source.Warnf("to fit their whole range, some channels are stored in coarse steps: %s; %s keeps more detail", eegfile.List(coarser), finer)
	}
	return scales, nil
}

// fitScale keeps the values off the ends of the range, which BioSig reads as overflow.
func fitScale(channel drivers.Channel, e extent, most int) (scale, bool) {
	s := scale{unit: channel.Unit, least: -most - 1, most: most}
	margin := max((e.high-e.low)*2/float64(most), 1e-6)
	low, high := e.low-margin, e.high+margin
	// Whole numbers that fit, such as trigger codes, are stored exactly.
	if !e.fractional && e.high-e.low < float64(2*most) {
		shift := 0.0
		if e.low <= float64(s.least) || e.high >= float64(most) {
			shift = math.Ceil((e.low + e.high) / 2)
		}
		low, high = float64(s.least)+shift, float64(most)+shift
	}
	perUnit := 1.0
	if channel.Unit == drivers.Microvolt && max(-low, high) >= 1e7 {
		s.unit, perUnit = "mV", 1e3
	}
	var lowOK, highOK bool
	s.low, low, lowOK = headerNumber(low/perUnit, math.Floor)
	s.high, high, highOK = headerNumber(high/perUnit, math.Ceil)
	s.gain = float64(s.most-s.least) / ((high - low) * perUnit)
	s.bias = float64(s.least) - s.gain*low*perUnit
	return s, lowOK && highOK && high > low
}

// headerNumber rounds a value in one direction to what fits the header's field.
func headerNumber(value float64, round func(float64) float64) (text string, rounded float64, ok bool) {
	for decimals := numberWidth - 2; decimals >= 0; decimals-- {
		power := math.Pow10(decimals)
		text = strconv.FormatFloat(round(value*power)/power, 'f', decimals, 64)
		if decimals > 0 {
			text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
		}
		if rounded, err := strconv.ParseFloat(text, 64); err == nil && len(text) <= numberWidth && !math.IsInf(rounded, 0) {
			return text, rounded, true
		}
	}
	return "", 0, false
}
