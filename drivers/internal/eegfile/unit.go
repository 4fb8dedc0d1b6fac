package eegfile

import (
	"cmp"
	"fmt"
	"math"
	"strings"
)

// ParseUnit gives the µV in one step of a unit that a user names, or 0 for no unit.
func ParseUnit(unit string) (float64, error) {
	if unit == "" {
		return 0, nil
	}
	microvolts, ok := Microvolts(unit)
	if !ok {
		return 0, fmt.Errorf("unknown unit %q; use V, mV, uV, nV, or the size of one step, such as 0.02235uV", unit)
	}
	return microvolts, nil
}

// Microvolts gives the µV in one of unit, if unit is a voltage or a step such as 0.1uV. Otherwise it gives 1.
func Microvolts(unit string) (float64, bool) {
	cut := strings.LastIndexAny(unit, "0123456789") + 1
	step, err := ParseFloat(cmp.Or(unit[:cut], "1"))
	if err != nil || step <= 0 || math.IsInf(step, 0) {
		return 1, false
	}
	switch strings.TrimSuffix(micro.Replace(strings.ToLower(strings.TrimSpace(unit[cut:]))), "s") {
	case "uv", "uvolt", "muv", "microv", "microvolt", "mikrovolt":
		return step, true
	case "mv", "mvolt", "millivolt":
		return step * 1e3, true
	case "v", "volt":
		return step * 1e6, true
	case "nv", "nanovolt":
		return step * 1e-3, true
	}
	return 1, false
}

// Besides the micro sign and mu, these are its forms after a trip through the wrong code page.
var micro = strings.NewReplacer("âµ", "u", "î¼", "u", "ƒê", "u", "µ", "u", "μ", "u", "æ", "u", "\ufffd", "u", "?", "u")
