package table

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/drivers/internal/cues"
	"headstart/drivers/internal/eegfile"
)

// role is what a column is used for.
type role int

const (
	skipped role = iota
	signal
	trigger // a signal whose codes are also events
	marker  // events only, if it holds any
	unread  // a marker that was not chosen
	stamp
	counter // numbers the amplifier's packets
)

type column struct {
	role role
	drivers.Channel
	style  cues.Style // of a trigger or a marker
	chosen bool       // for its cues, by the user
}

// layout is what the columns of a table mean.
type layout struct {
	format  string
	device  string // its ID in the catalogue
	columns []column
	rate    float64   // stated by the file or fixed by its format; 0 if neither
	rates   []float64 // those that the device can have, the most usual first
	// tick is the seconds in one unit of the time column; 0 if that is not stated.
	tick float64
	// logged says that the stamps tell when a computer got the samples, not when they were taken.
	logged     bool
	microvolts bool // by custom
	// required, if not 0, is the number of cells that every row has. Only some rows have more.
	required int
}

var (
	timeName = regexp.MustCompile(
		`(?i)^(t|times?|tijd|zeit|temps|(lsl|unix|original)?[ _]?time[ _]?stamps?|elapsed([ _]time)?|date[ _]?time|sec|seconds?|ms|time:.*hz)$`)
	indexName = regexp.MustCompile(
		`(?i)^(#|n|nr|no\.?|id|idx|index|row|samples?([ _]?(index|number|nr|no\.?))?|unnamed: 0|epoch|date|not used|event (date|duration))$`)
	rateName   = regexp.MustCompile(`(?i)^(sampl(e|ing)[ _]?(rate|freq[a-z]*)|srate|sfreq|fs)([ _(\[]+hz[)\]]?)?$`)
	unitSuffix = regexp.MustCompile(`^(.+?)\s*(?:[(\[]\s*(?:in )?([^()\[\]]+?)\s*[)\]]|[ _/](?:in[ _])?((?i:[uµμmn]v|v|[uµμmn]?s|sec|seconds)))$`)
	statedRate = regexp.MustCompile(`(?:sampl(?:e|ing)[ _]?(?:rate|freq[a-z]*)|\bsampling|\bs?rate|\bsfreq|\bfs|\btime)` +
		`(?:[ _(\[]+hz[)\]]?)?[ \t=:,;"]+(?:eeg_)?(\d+(?:[.,]\d+)?) ?(k?hz)?`)
	statedUnit = regexp.MustCompile(`(?:\b|_)(?:units?[ \t=:,;"]+|(?:data|values|eeg) in )([^\s,;".)]+)`)
	ticks      = map[string]float64{
		"s": 1, "sec": 1, "second": 1, "seconds": 1, "ms": 1e-3, "msec": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "ns": 1e-9,
	}
)

// plainLayout reads the meaning of the columns from their names.
func plainLayout(f *eegfile.File, s *shape) (*layout, error) {
	l := &layout{format: "table", rate: s.statedRate(), columns: make([]column, len(s.types))}
	for c := range l.columns {
		col := &l.columns[c]
		col.Name, col.Unit = s.nameAndUnit(c)
		unnamed := s.names == nil || s.names[c] != "" && strings.Trim(s.names[c], "0123456789") == ""
		switch {
		case unnamed && l.find(stamp) < 0 && (s.names == nil && c == 0 && s.risesSteadily(c) || s.countsFrom1970(c)):
			f.Warnf("column %d rises like a clock, so it was read as the time", c+1)
			col.role, l.tick = stamp, s.tickOf(c, *col)
		case timeName.MatchString(col.Name) || s.types[c] == clock:
			if l.find(stamp) < 0 && (s.types[c] == numeric || s.types[c] == clock) {
				col.role, l.tick = stamp, s.tickOf(c, *col)
			}
		case rateName.MatchString(col.Name) && s.values(c)[0] > 0:
			l.rate = cmp.Or(l.rate, s.values(c)[0])
		case indexName.MatchString(col.Name) || c == 0 && s.names != nil && col.Name == "":
		case (unnamed && c == len(s.types)-1 && c > 1 || cues.MayHoldClasses(col.Name)) && s.holdsCodes(c):
			col.role, col.style, col.Name = marker, cues.Words, cmp.Or(col.Name, "Ch"+strconv.Itoa(c+1))
		default:
			col.takeContent(s.types[c], c)
		}
	}
	if l.find(signal) < 0 || s.hasColumns("onset", "duration") {
		return nil, errors.New("it has no column of signal values; if it lists events or channels, open the recording that it belongs to")
	}
	s.applyStatedUnit(l)
	// This is the layout that convert writes, which is in seconds and µV.
	l.microvolts = l.find(stamp) >= 0 && strings.EqualFold(l.columns[l.find(stamp)].Name, timeHeading)
	return l, nil
}

// takeContent tells a channel from a column of cues.
func (col *column) takeContent(content cellType, c int) {
	_, onScalp := caps.Locate(col.Name)
	mayBeInput := onScalp || content == empty && isElectrode(col.Name) && strings.ContainsAny(col.Name, "0123456789")
	col.style = cues.StyleOf(col.Name)
	switch {
	case col.style == cues.Port && content == numeric:
		col.role, col.Kind = trigger, drivers.Trigger
	case col.style == cues.Port:
		col.role, col.style = marker, cues.Markers
	case col.style != cues.None:
		col.role = marker
	case content == numeric || mayBeInput:
		col.role = signal
	case content == text || col.Name != "":
		col.role, col.style, col.Name = marker, cues.Words, cmp.Or(col.Name, "column "+strconv.Itoa(c+1))
	}
}

// choose reads cues from the named columns only. A channel among them is left for the caller.
func (l *layout) choose(choice cues.Choice, byUser bool) {
	for c := range l.columns {
		col := &l.columns[c]
		switch chosen := choice.Has(col.Name); {
		case chosen && col.role != signal && col.role != stamp:
			col.chosen = byUser
			if col.role != trigger {
				col.role, col.style = marker, cues.Trusted(col.style)
			}
		case col.role == trigger:
			col.role = signal
		case col.role == marker:
			col.role = unread
		}
	}
}

func (l *layout) find(r role) int {
	for c, col := range l.columns {
		if col.role == r {
			return c
		}
	}
	return -1
}

// nameAndUnit understands "C3 (µV)", "C3_uV" and a second header line of units.
func (s *shape) nameAndUnit(c int) (name, unit string) {
	if s.names == nil {
		return "", ""
	}
	if match := unitSuffix.FindStringSubmatch(width.Fold.String(s.names[c])); match != nil {
		name, unit = match[1], match[2]+match[3]
		if _, voltage := eegfile.Microvolts(unit); voltage || timeName.MatchString(name) {
			return name, unit
		}
	}
	if c < len(s.units) {
		return s.names[c], strings.Trim(s.units[c], "()[]")
	}
	return s.names[c], ""
}

func (s *shape) statedRate() float64 {
	for _, match := range statedRate.FindAllStringSubmatch(s.preamble, -1) {
		if strings.HasPrefix(match[0], "time") && match[2] == "" {
			continue // only OpenViBE's "Time:512Hz" is a rate
		}
		rate, _ := eegfile.ParseFloat(match[1])
		if match[2] == "khz" {
			rate *= 1000
		}
		return rate
	}
	return 0
}

func (s *shape) applyStatedUnit(l *layout) {
	match := statedUnit.FindStringSubmatch(s.preamble)
	if match == nil {
		return
	}
	if _, voltage := eegfile.Microvolts(match[1]); !voltage {
		return
	}
	for c := range l.columns {
		if col := &l.columns[c]; col.role == signal && col.Unit == "" && isElectrode(col.Name) {
			col.Unit = match[1]
		}
	}
}

// tickOf finds the unit of a time column in its name, or in its size if it counts from 1970.
func (s *shape) tickOf(c int, col column) float64 {
	if s.types[c] == clock {
		return 1
	}
	if tick, stated := ticks[strings.ToLower(cmp.Or(col.Unit, col.Name))]; stated {
		return tick
	}
	for _, tick := range []float64{1, 1e-3, 1e-6, 1e-9} {
		if isUnixTime(s.typical(c) * tick) {
			return tick
		}
	}
	return 0
}

// typical is a column's value in the middle of the first rows, since the very first may be a placeholder.
func (s *shape) typical(c int) float64 {
	if row := s.rows[(len(s.rows)-1)/2]; c < len(row.cells) {
		value, _ := s.number(row.cells[c])
		return value
	}
	return 0
}

func isUnixTime(seconds float64) bool { return seconds > 1e9 && seconds < 4e9 }

// values reads a column in the first rows, with NaN for what is no number or time.
func (s *shape) values(c int) []float64 {
	values := make([]float64, len(s.rows))
	for i, row := range s.rows {
		values[i] = math.NaN()
		if c < len(row.cells) {
			if value, ok := s.time(row.cells[c]); ok {
				values[i] = value
			}
		}
	}
	return values
}

func (d dialect) time(cell []byte) (float64, bool) {
	if seconds, ok := clockTime(cell); ok {
		return seconds, true
	}
	return d.number(cell)
}

// countsFrom1970 recognises a computer's time stamps.
func (s *shape) countsFrom1970(c int) bool {
	return s.types[c] == numeric && s.tickOf(c, column{}) != 0 && slices.IsSorted(s.values(c)) && eegfile.NewClock(s.values(c)) != nil
}

// holdsCodes reports whether a column steps now and then between whole numbers.
func (s *shape) holdsCodes(c int) bool {
	const leastRun = 20 // rows, on average
	runs := slices.Compact(s.values(c))
	whole := !slices.ContainsFunc(runs, func(value float64) bool { return value != math.Round(value) })
	return whole && len(runs) > 1 && leastRun*len(runs) <= len(s.rows)
}

// counts reports whether a column mostly goes up by 1.
func (s *shape) counts(c int) bool { return s.types[c] == numeric && usualStep(s.values(c)) == 1 }

func (s *shape) risesSteadily(c int) bool {
	const leastRows = 8
	clock := eegfile.NewClock(s.values(c))
	return len(s.rows) >= leastRows && len(s.types) > 1 && clock != nil && clock.Steady
}
