package onset

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// FitUsual fits the default detector to a few presses of the right hand, or to rest alone. So few
// show less of where and when to look than is known of everybody. So the filters are the usual
// ones, set against this player's noise, and the presses decide only their sign and their shares.
// It gives scores; its threshold is not tuned.
func (d *Data) FitUsual() (*Detector, error) {
	const (
		leastRest        = 32 // frames
		usualSlow        = 1  // deviations of rest
		usualPower       = 0.7
		usualWorth       = 4 // presses
		nominalThreshold = 3
	)
	idle := d.usable(row.idle)
	switch {
	case d.setup.Method != Readiness || !slices.ContainsFunc(d.setup.usualField(1), func(depth float64) bool { return depth != 0 }):
		return nil, errors.New("only the readiness detector, on electrodes of known position, has a usual pattern")
	case len(idle) < leastRest:
		return nil, errors.New("there is too little clean rest; check the electrodes")
	case d.flat():
		return nil, errFlat
	}
	limits := fitSwingLimit(d.setup, idle)
	clean := func(r row) bool { return !limits.exceeded(r.Values) }
	idle = slices.DeleteFunc(idle, func(r row) bool { return !clean(r) })
	rightHand := d.setup
	rightHand.ContralateralTo = Right
	slow, slowErr := fitSlowFilter(rightHand, idle, idle, 0)
	power, powerErr := fitPowerFilter(rightHand, idle, idle, 0)
	if err := cmp.Or(slowErr, powerErr); err != nil {
		return nil, err
	}

	// The filters have seen no press, so their output before one needs no cross-validation.
	imminent := d.usable(func(r row) bool { return r.imminent() && clean(r) })
	share := func(filter projection, usual float64) float64 {
		if len(imminent) == 0 {
			return usual
		}
		presses := float64(len(d.onsets))
		return (usualWorth*usual + presses*mean(filter.ofAll(imminent))) / (usualWorth + presses)
	}
	slowShare, powerShare := share(slow, usualSlow), max(share(power, usualPower), 0)
	weights := floats.ScaleTo(slow.Weights, slowShare, slow.Weights)
	floats.AddScaled(weights, powerShare, power.Weights)
	return &Detector{Readiness: &readiness{
		projection: standardised(weights, idle), Limits: limits, Threshold: nominalThreshold,
		SlowShare: math.Abs(slowShare) / (math.Abs(slowShare) + powerShare),
	}}, nil
}
