package edf

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"headstart/drivers/internal/eegfile"
)

// trueLength precedes, in the recording field, the number of samples without the padding.
const trueLength = "Headstart samples="

// BioSig garbles the events of a BDF+ file that has a channel spelled exactly "Status".
const status, statusBesideAnnotations = "Status", "STATUS"

func header(source eegfile.Export, scales []scale, plan *recordPlan, number eegfile.Number) []byte {
	version, family := edfVersion, "EDF"
	if number == eegfile.Int24 {
		version, family = bdfVersion, "BDF"
	}
	start, date := source.Start, strings.ToUpper(source.Start.Format("02-Jan-2006"))
	if start.Year() < 1985 || start.Year() > 2084 {
		start, date = time.Date(1985, 1, 1, 0, 0, 0, 0, time.UTC), "X"
	}
	var signals []signalFields
	for c, name := range signalLabels(source) {
		if name == status && number == eegfile.Int24 {
			name = statusBesideAnnotations
		}
		s := scales[c]
		signals = append(signals, signalFields{
			label: name, transducer: string(source.Channels[c].Kind), dimension: ascii(s.unit), physicalMin: s.low, physicalMax: s.high,
			digitalMin: strconv.Itoa(s.least), digitalMax: strconv.Itoa(s.most), samplesPerRecord: strconv.Itoa(plan.perRecord), reserved: fittedRange,
		})
	}
	signals = append(signals, signalFields{
		label: family + " Annotations", physicalMin: "-1", physicalMax: "1", digitalMin: signals[0][digitalMin], digitalMax: signals[0][digitalMax],
		samplesPerRecord: strconv.Itoa(plan.annotationBytes / number.Size()),
	})
	raw := fmt.Appendf([]byte(version), "%-80s%-80s%s%-8d%-44s%-8d%-8s%-4d",
		"X X X X", fmt.Sprintf("Startdate %s X X %s%d", date, trueLength, source.Samples), start.Format("02.01.0615.04.05"),
		blockSize*(len(signals)+1), family+"+C", plan.count, seconds(plan.micros), len(signals))
	for field, width := range fieldWidths {
		for _, signal := range signals {
			raw = fmt.Appendf(raw, "%-*.*s", width, width, signal[field])
		}
	}
	return raw
}

// signalLabels fits the channels' names into 16 ASCII characters, and keeps them apart.
func signalLabels(source eegfile.Export) []string {
	labels := make([]string, len(source.Channels))
	taken := map[string]bool{"edf annotations": true, "bdf annotations": true}
	var changed []string
	for c, channel := range source.Channels {
		name := ascii(channel.Name)
		labels[c] = strings.TrimSpace(eegfile.Shorten(name, fieldWidths[label]))
		for n := 2; taken[strings.ToLower(labels[c])]; n++ {
			suffix := "-" + strconv.Itoa(n)
			labels[c] = eegfile.Shorten(name, fieldWidths[label]-len(suffix)) + suffix
		}
		taken[strings.ToLower(labels[c])] = true
		if labels[c] != channel.Name {
			changed = append(changed, fmt.Sprintf("%q is now %q", channel.Name, labels[c]))
		}
	}
	if changed != nil {
		source.Warnf("this format allows 16 ASCII characters in a channel's name: %s", eegfile.List(changed))
	}
	return labels
}

func ascii(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == 'µ' || r == 'μ':
			return 'u'
		case unicode.Is(unicode.Mn, r): // an accent
			return -1
		case r < ' ' || r > '~':
			return '_'
		}
		return r
	}, norm.NFD.String(text))
}
