package xdf

import (
	"cmp"
	"slices"

	"headstart/drivers/internal/eegfile"
)

// mark is a chunk from which reading can start.
type mark struct{ sample, offset int64 }

// decoder reads the samples of one stream.
type decoder struct {
	stream *stream
	chunks *chunks
	marks  []mark

	first int64  // the first sample that is held
	held  []byte // the values of one chunk
}

func (d *decoder) remember(sample, offset int64) {
	const distance = 4096
	if len(d.marks) == 0 || sample >= d.marks[len(d.marks)-1].sample+distance {
		d.marks = append(d.marks, mark{sample, offset})
	}
}

// Decode implements eegfile.Decoder.
func (d *decoder) Decode(dst []float64, first int64) error {
	width := d.stream.Count
	size := int64(width * d.stream.number.Size())
	after, _ := slices.BinarySearchFunc(d.marks, first+1, func(m mark, sample int64) int { return cmp.Compare(m.sample, sample) })
	if m := d.marks[after-1]; d.held == nil || first < d.first || m.sample > d.first+int64(len(d.held))/size {
		d.chunks.moveTo(m.offset)
		d.first, d.held = m.sample, d.held[:0]
	}
	for len(dst) > 0 {
		end := d.first + int64(len(d.held))/size
		if first >= end {
			if err := d.load(end); err != nil {
				return err
			}
			continue
		}
		n := int(min(end-first, int64(len(dst)/width)))
		d.stream.number.Decode(dst[:n*width], d.held[(first-d.first)*size:])
		dst, first = dst[n*width:], first+int64(n)
	}
	return nil
}

func (d *decoder) load(first int64) error {
	d.first, d.held = first, d.held[:0]
	for d.chunks.scan() {
		if d.chunks.stream == d.stream.id && d.chunks.tag == samplesChunk {
			d.stream.eachSample(d.chunks.content, func(_ float64, values []byte) { d.held = append(d.held, values...) })
			return nil
		}
	}
	return cmp.Or(d.chunks.err, eegfile.ErrChanged)
}
