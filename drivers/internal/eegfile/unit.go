package eegfile

import (
	"cmp"
	"fmt"
	"strings"
)

// ParseUnit gives the µV in one step of a unit that a user names, or 0 for no unit.
func ParseUnit(unit string) (float64, error) {
	if unit == "" {
		return 0, nil
	}
	cut := strings.LastIndexAny(unit, "0123456789") + 1
	step, err := ParseFloat(cmp.Or(unit[:cut], "1"))
	microvolts, ok := Microvolts(unit[cut:])
	if err != nil || !ok || step <= 0 {
		return 0, fmt.Errorf("unknown unit %q; use V, mV, uV, nV, or the size of one step, such as 0.02235uV", unit)
	}
	return step * microvolts, nil
}
