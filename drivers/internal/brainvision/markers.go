package brainvision

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
	"headstart/internal/textfile"
)

const (
	newSegment = "New Segment"
	dateLayout = "20060102150405" // followed by six digits of microseconds
)

// readMarkers labels each event with its description, or with its type if it has none.
func readMarkers(f *eegfile.File, lines *textfile.Scanner) error {
	return eachSetting(lines, func(name setting, value string, ended bool) error {
		if name.section != "marker infos" || !strings.HasPrefix(name.key, "mk") {
			return nil
		}
		fields := strings.Split(value, ",")
		if !ended && len(fields) < 5 {
			f.Warnf("the marker file is cut off; its last marker was left out")
			return nil
		}
		fields = append(fields, "", "", "", "", "")
		position, err := strconv.ParseInt(strings.TrimSpace(fields[2]), 10, 48)
		if err != nil {
			f.Warnf("markers without a readable position were left out")
			return nil
		}
		if fields[0] == newSegment && fields[1] == "" {
			// Old recorders repeat the opening marker at the second sample.
			if position <= 2 {
				f.Start = cmp.Or(f.Start, parseDate(strings.TrimSpace(fields[5])))
				return nil
			}
			f.Warnf("the recording was paused or cut into segments; they follow each other directly, each marked %q", newSegment)
		}
		// Positions count from 1, though some programs put the first at 0.
		event := drivers.Event{Sample: max(position-1, 0), Label: unescaper.Replace(cmp.Or(strings.TrimSpace(fields[1]), fields[0]))}
		// A marker of one point is a moment.
		if points, err := strconv.ParseInt(strings.TrimSpace(fields[3]), 10, 48); err == nil && (points > 1 || fields[0] == badType) {
			event.Duration = points
		}
		return f.AddEvent(event)
	})
}

func parseDate(digits string) time.Time {
	if len(digits) <= len(dateLayout) {
		return time.Time{}
	}
	date, _ := time.Parse(dateLayout, digits[:len(dateLayout)]+"."+digits[len(dateLayout):])
	return date
}
