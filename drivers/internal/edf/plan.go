package edf

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
)

const maxRecords = 99_999_999

// recordPlan is how a recording is divided into records, and its events over them.
type recordPlan struct {
	perRecord       int
	micros          int64 // the duration of a record
	count           int64
	annotationBytes int
	unwritten       []byte // annotation lists
}

func (p *recordPlan) rate() float64 { return float64(p.perRecord) / (float64(p.micros) / 1e6) }

func (p *recordPlan) padding(samples int64) int64 { return p.count*int64(p.perRecord) - samples }

func planRecords(source eegfile.Export, events []drivers.Event, number eegfile.Number) (*recordPlan, error) {
	sampleSize := len(source.Channels) * number.Size()
	plans := possiblePlans(source, sampleSize)
	if plans == nil {
		return nil, errors.New("the recording's rate and length do not fit this format's records; convert to .vhdr")
	}
	rate := plans[0].rate()
	if math.Abs(rate/source.Rate-1) > 1e-12 {
		source.Warnf("this format cannot state a rate of %.12g Hz, so it says %.12g Hz", source.Rate, rate)
	}
	lists, longest := annotationLists(source, events, rate)
	for _, p := range plans {
		stamp := len(seconds(p.count*p.micros)) + len("+.000000\x14\x14\x00")
		// Lists are never split, so each record may leave room for all but a byte of the longest.
		size := stamp + longest + int((int64(len(lists))+p.count-1)/p.count)
		p.annotationBytes, p.unwritten = (size+number.Size()-1)/number.Size()*number.Size(), lists
	}
	// Short records need the least padding, but they must not make the file much larger.
	spare := max(1<<20, source.Samples*int64(sampleSize)/10) + int64(len(lists))
	best := plans[0]
	for _, p := range plans {
		if p.padding(source.Samples) < best.padding(source.Samples) && p.count*int64(p.annotationBytes) <= spare {
			best = p
		}
	}
	if best.perRecord*sampleSize+best.annotationBytes > eegfile.MaxRecord {
		return nil, errors.New("the events do not fit this format's records; convert to .vhdr")
	}
	if padding := best.padding(source.Samples); padding > 0 {
		source.Warnf("this format stores whole records, so other programs will see the last sample repeated %s", eegfile.Count(padding, "time"))
	}
	return best, nil
}

// possiblePlans lists the records of up to a second whose duration the header can state
// exactly, the longest first. If there are none, it gives the one that comes closest.
func possiblePlans(source eegfile.Export, sampleSize int) []*recordPlan {
	const longest = 100 // seconds
	var exact []*recordPlan
	var closest *recordPlan
	off := func(p *recordPlan) float64 { return math.Abs(p.rate() - source.Rate) }
	for n := 1; n <= eegfile.MaxRecord/8/sampleSize; n++ {
		duration := float64(n) / source.Rate
		if n > 1 && (duration > longest || duration > 1 && (exact != nil || int64(n) > source.Samples && closest != nil)) {
			break
		}
		p := &recordPlan{perRecord: n, micros: int64(math.Round(duration * 1e6)), count: (source.Samples + int64(n) - 1) / int64(n)}
		switch {
		case p.micros == 0 || p.count > maxRecords || len(seconds(p.micros)) > numberWidth:
		case off(p) == 0:
			exact = append(exact, p)
		case closest == nil || off(p) < off(closest):
			closest = p
		}
	}
	if exact == nil && closest != nil {
		return []*recordPlan{closest}
	}
	slices.Reverse(exact)
	return exact
}

func seconds(micros int64) string { return strconv.FormatFloat(float64(micros)/1e6, 'f', -1, 64) }

// annotationLists encodes the events one after another, and measures the longest.
func annotationLists(source eegfile.Export, events []drivers.Event, rate float64) (lists []byte, longest int) {
	appendTime := func(dst []byte, samples int64) []byte {
		return strconv.AppendFloat(dst, math.Round(float64(samples)/rate*1e7)/1e7, 'f', -1, 64)
	}
	slices.SortStableFunc(events, func(a, b drivers.Event) int { return cmp.Compare(a.Sample, b.Sample) })
	for _, event := range events {
		label := cmp.Or(strings.Join(strings.FieldsFunc(event.Label, unicode.IsControl), " "), "(no label)")
		if label != event.Label {
			source.Warnf("this format cannot store empty labels, or line ends and tabs in them; such labels were changed")
		}
		start := len(lists)
		lists = appendTime(append(lists, '+'), event.Sample)
		if event.Duration > 0 {
			lists = appendTime(append(lists, beforeDuration...), event.Duration)
		}
		lists = append(lists, afterText+label+afterText+"\x00"...)
		longest = max(longest, len(lists)-start)
	}
	return lists, longest
}

// annotate fills a record's annotation signal with its time and as many events as fit.
func (p *recordPlan) annotate(dst []byte, record int64) {
	clear(dst)
	dst = dst[copy(dst, "+"+seconds(record*p.micros)+afterText+afterText+"\x00"):]
	fits := min(len(dst), len(p.unwritten))
	for fits > 0 && p.unwritten[fits-1] != 0 {
		fits--
	}
	p.unwritten = p.unwritten[copy(dst, p.unwritten[:fits]):]
}
