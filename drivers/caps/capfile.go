package caps

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"headstart/drivers"
)

// parse reads one "name theta phi" line for each input. The angles may be left out for
// standard sites and for inputs that are not EEG.
func parse(text string) ([]Electrode, error) {
	lines := byHeadings(strings.Split(width.Fold.String(text), "\n"))
	var electrodes []Electrode
	lineOf := map[string]int{}
	for i := firstElectrodeLine(lines); i < len(lines); i++ {
		fields := splitLine(lines[i])
		if len(fields) == 0 {
			continue
		}
		electrode, err := parseElectrode(fields)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
		if electrode.Kind == drivers.Unused {
			electrode = Electrode{Name: unusedName(len(electrodes)), Kind: drivers.Unused}
		}
		key := strings.ToLower(electrode.Name)
		if earlier, taken := lineOf[key]; taken {
			return nil, fmt.Errorf("line %d: %s is already on line %d; give each input its own name", i+1, electrode.Name, earlier)
		}
		lineOf[key] = i + 1
		electrodes = append(electrodes, electrode)
	}
	if len(electrodes) == 0 {
		return nil, errors.New(`no electrodes found; write one line for each input, such as "C3 -46 0"`)
	}
	return electrodes, nil
}

// firstElectrodeLine passes over titles and column headings. A line that may be a mistyped
// electrode is never passed over, since that would shift every input by one.
func firstElectrodeLine(lines []string) int {
	withAngles := slices.ContainsFunc(lines, func(line string) bool { return endsInAngles(splitLine(line)) })
	for i, line := range lines {
		fields := splitLine(line)
		if len(fields) == 0 {
			continue
		}
		_, known := Locate(fields[0])
		named := len(fields) == 1 && (KindOf(fields[0]) != drivers.EEG || !withAngles && strings.ContainsAny(fields[0], "0123456789"))
		if known || named || endsInAngles(fields) || hasOneAngle(fields) {
			return i
		}
	}
	return len(lines)
}

// hasOneAngle tells a name with a mistyped or forgotten angle from a title such as "Booth cap 2026".
func hasOneAngle(fields []string) bool {
	isAngle := func(field string) bool {
		angle, ok := parseAngle(field)
		return ok && !(math.Abs(angle) > 360)
	}
	switch len(fields) {
	case 2:
		return isAngle(fields[1]) && strings.ContainsAny(fields[0], "0123456789")
	case 3:
		return (isAngle(fields[1]) || isAngle(fields[2])) && strings.ContainsAny(fields[0]+fields[1], "0123456789")
	}
	return false
}

func endsInAngles(fields []string) bool {
	if len(fields) < 3 {
		return false
	}
	theta, thetaOK := parseAngle(fields[len(fields)-2])
	phi, phiOK := parseAngle(fields[len(fields)-1])
	return thetaOK && phiOK && !(math.Abs(theta) > 360) && !(math.Abs(phi) > 360)
}

// splitLine takes spaces, tabs, semicolons or commas between fields, and commas within numbers.
func splitLine(line string) []string {
	line = strings.TrimSpace(line)
	if strings.HasPrefix(line, "#") || strings.HasPrefix(line, "%") ||
		strings.HasPrefix(line, "```") || strings.HasPrefix(strings.ToLower(line), "sep=") {
		return nil
	}
	line, _, _ = strings.Cut(line, " #")
	split := func(commas bool) []string {
		quoted := false
		fields := strings.FieldsFunc(line, func(r rune) bool {
			quoted = quoted != (r == '"')
			return r == '"' || !quoted && (unicode.IsSpace(r) || r == ';' || commas && r == ',')
		})
		for i := range fields {
			fields[i] = strings.Trim(fields[i], ", ")
		}
		return slices.DeleteFunc(fields, func(field string) bool { return field == "" })
	}
	if fields := split(false); endsInAngles(fields) {
		return fields
	}
	return split(true)
}

func parseAngle(field string) (float64, bool) {
	field = strings.NewReplacer(",", ".", "−", "-", "–", "-", "°", "").Replace(field)
	angle, err := strconv.ParseFloat(field, 64)
	return angle, err == nil && !math.IsInf(angle, 0)
}

func parseElectrode(fields []string) (Electrode, error) {
	if slices.Contains([]string{"total", "totals", "sum", "mean", "average"}, strings.ToLower(strings.TrimSuffix(fields[0], ":"))) {
		return Electrode{}, fmt.Errorf("%q is not an electrode; remove the line", fields[0])
	}
	if len(fields) == 1 {
		position, placed := Locate(fields[0])
		return Electrode{Name: Canonical(fields[0]), Kind: KindOf(fields[0]), Position: position, Placed: placed}, nil
	}
	if !endsInAngles(fields) {
		return Electrode{}, fmt.Errorf(`%.60q is not a name and two angles in degrees, such as "C3 -46 0"`, strings.Join(fields, " "))
	}
	words, angles := fields[:len(fields)-2], fields[len(fields)-2:]
	name := strings.Join(words, " ")
	if err := checkName(words); err != nil {
		return Electrode{}, err
	}
	electrode := Electrode{Name: Canonical(name), Kind: KindOf(name)}
	theta, _ := parseAngle(angles[0])
	phi, _ := parseAngle(angles[1])
	if !math.IsNaN(theta + phi) {
		electrode.Position, electrode.Placed = fromAngles(theta, phi), true
	} else if electrode.Kind == drivers.EEG {
		electrode.Kind = drivers.Unused
	}
	return electrode, nil
}

// checkName refuses what would turn a site into an unknown name.
func checkName(words []string) error {
	name := strings.Join(words, " ")
	_, known := Locate(name)
	_, firstKnown := Locate(words[0])
	_, lastKnown := Locate(words[len(words)-1])
	_, firstNumeric := parseAngle(words[0])
	_, lastNumeric := parseAngle(words[len(words)-1])
	switch {
	case len(words) == 1 || known && !firstNumeric:
	case firstKnown && lastNumeric:
		return fmt.Errorf("%s has more than two numbers; give only theta and phi, in degrees", words[0])
	case firstNumeric && lastKnown:
		return fmt.Errorf("%q starts with a number; leave it out, since the order of the lines gives the inputs", name)
	case firstKnown && KindOf(name) == drivers.EEG:
		return fmt.Errorf("%q has words after the electrode's name; put remarks after a #", name)
	}
	return nil
}
