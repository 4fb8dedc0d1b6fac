package inputs

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/drivers/internal/eegfile"
)

// doubt is why an input that might have been EEG is not taken for it.
type doubt string

const (
	unknownName doubt = "not named like the electrodes"
	otherName   doubt = "named like another sensor"
	constant    doubt = "constant"
	counting    doubt = "a counter or a clock"
	stepping    doubt = "flags or held values"
	faint       doubt = "far fainter than the rest"
	oneSided    doubt = "like a band power"
	afterMotion doubt = "after an accelerometer"
)

func isOpen(kind drivers.Kind) bool { return kind == "" || kind == eegfile.CalledEEG }

// statedKind goes by the channel's type, name and unit. It leaves open what may be EEG.
func statedKind(channel drivers.Channel) drivers.Kind {
	if !isOpen(channel.Kind) {
		return channel.Kind
	}
	if kind := caps.KindOf(channel.Name); kind != drivers.EEG {
		return kind
	}
	if !isVoltage(channel.Unit) && !saysNothing(channel.Unit) && !isSite(channel.Name) {
		return drivers.Other
	}
	return channel.Kind
}

// checkStatedEEG corrects a recording in which an older version stored a gyroscope or a muscle as EEG. A spare input may be either.
func (r *Reading) checkStatedEEG(i int) {
	channel := &r.Channels[i]
	if kind := caps.KindOf(channel.Name); channel.Kind == drivers.EEG && kind != drivers.EEG && !isSpare(channel.Name) {
		channel.Kind, r.doubts[i] = kind, otherName
	}
}

// isSpare is true of an input for one more electrode.
func isSpare(name string) bool { return strings.Contains(strings.ToUpper(name), "AUX") }

func isVoltage(unit string) bool {
	_, voltage := eegfile.Microvolts(unit)
	return voltage
}

var vagueUnits = strings.Fields("n/a na ? - none unknown raw count counts a.u. au arbitrary normalized int_16 int16 int_32 int32 lsb adc")

func saysNothing(unit string) bool {
	return unit == "" || slices.Contains(vagueUnits, strings.ToLower(unit))
}

func isSite(name string) bool {
	_, known := caps.Locate(name)
	return known
}

// onScalp is also true of a site against any reference, such as "C3-P3".
func onScalp(name string) bool {
	before, _, _ := strings.Cut(strings.TrimPrefix(name, "EEG-"), "-")
	return isSite(name) || isSite(before)
}

// evidence is how strongly an input's description says EEG.
type evidence int

const (
	noEvidence evidence = iota
	numbered            // "Channel 3"
	called              // "EEG 3", or that type
	located             // "C3"
)

var (
	numberedName = regexp.MustCompile(`(?i)^(eeg|exg|raw|ch|chan|channel|kanaal|kanal|canal|e|el|electrode|[ ._#-])+\d+$`)
	seriesName   = regexp.MustCompile(`^(\pL+)[ _]?\d+$`)
)

// weighEvidence settles the kinds that are still open.
func (r *Reading) weighEvidence(probe func() [][]float64) {
	inSeries := seriesMembers(r.Channels)
	grades := make([]evidence, len(r.Channels))
	var counts [located + 1]int
	for i, channel := range r.Channels {
		if isOpen(channel.Kind) || channel.Kind == drivers.EEG {
			grades[i] = grade(channel, inSeries[i])
			counts[grades[i]]++
		}
	}
	inVolts := slices.ContainsFunc(r.Channels, func(c drivers.Channel) bool { return isOpen(c.Kind) && isVoltage(c.Unit) })
	var unproven []int
	for i := range r.Channels {
		channel := &r.Channels[i]
		if !isOpen(channel.Kind) {
			continue
		}
		typed := channel.Kind == eegfile.CalledEEG
		channel.Kind = drivers.EEG
		switch {
		case grades[i] == located:
		case typed || inSeries[i]:
			unproven = append(unproven, i)
		case counts[located] > 0, inVolts && !isVoltage(channel.Unit), grades[i] == noEvidence && counts[numbered]+counts[called] > 1:
			r.leaveOut(i, unknownName)
		default:
			unproven = append(unproven, i)
		}
	}
	if unproven == nil || probe == nil {
		return
	}
	stretches := probe()
	reasons := judgeBehaviour(stretches, r.Channels)
	if first := findAccelerometer(stretches, reasons); first >= 0 {
		for i := first; i < len(reasons); i++ {
			reasons[i] = cmp.Or(reasons[i], afterMotion)
		}
	}
	for i, reason := range reasons {
		// An electrode that has come off is constant too, and the cap check must show it.
		excused := grades[i] == called && reason != counting && counts[located] == 0
		if reason != "" && !excused && slices.Contains(unproven, i) {
			r.leaveOut(i, reason)
		}
	}
}

func grade(channel drivers.Channel, inSeries bool) evidence {
	switch {
	case onScalp(channel.Name) && !inSeries:
		return located
	case channel.Kind == eegfile.CalledEEG || strings.Contains(strings.ToLower(channel.Name), "eeg"):
		return called
	case inSeries || numberedName.MatchString(channel.Name):
		return numbered
	}
	return noEvidence
}

// leaveOut makes an input unused, so that a cap or a mark can still name it. No electrode counts, though.
func (r *Reading) leaveOut(i int, reason doubt) {
	r.doubts[i] = reason
	r.Channels[i].Kind = drivers.Unused
	if reason == counting {
		r.Channels[i].Kind = drivers.Other
	}
}

// seriesMembers finds caps whose electrodes are numbered, as BioSemi's A1 to D32 and EGI's E1 to E128.
// In those, a name such as C3 is no place on the scalp.
func seriesMembers(channels []drivers.Channel) []bool {
	const longSeries, leastStrangers = 16, 2
	stems := make([]string, len(channels))
	sites, strangers := map[string]int{}, map[string]int{}
	for i, channel := range channels {
		match := seriesName.FindStringSubmatch(channel.Name)
		if match == nil || !isOpen(channel.Kind) {
			continue
		}
		stems[i] = strings.ToLower(match[1])
		if isSite(channel.Name) {
			sites[stems[i]]++
		} else {
			strangers[stems[i]]++
		}
	}
	members := make([]bool, len(channels))
	for i, stem := range stems {
		members[i] = strangers[stem] >= longSeries || strangers[stem] >= leastStrangers && sites[stem] > 0
	}
	return members
}
