package eegfile

// channelDecoder is a Decoder that can read one channel without the others.
type channelDecoder interface {
	eachValue(channel int, visit func(sample int64, value float64)) error
}

// EachValue visits one channel from first to last. Where the format allows, it leaves out what is only interpolated or filled in.
func (f *File) EachValue(channel int, visit func(sample int64, value float64)) error {
	return eachValue(f.Decoder, f.Samples, len(f.Channels), channel, visit)
}

func eachValue(d Decoder, samples int64, width, channel int, visit func(int64, float64)) error {
	if alone, ok := d.(channelDecoder); ok {
		return alone.eachValue(channel, visit)
	}
	const blockValues = 1 << 16
	length := int64(blockValues / width)
	block := make([]float64, int(min(length, samples))*width)
	for first := int64(0); first < samples; first += length {
		count := min(length, samples-first)
		if err := d.Decode(block[:int(count)*width], first); err != nil {
			return err
		}
		for i := range count {
			visit(first+i, block[int(i)*width+channel])
		}
	}
	return nil
}

func (r *Records) eachValue(channel int, visit func(int64, float64)) error {
	s := r.Signals[channel]
	values := make([]float64, s.Count)
	return r.Each(s, func(record int64, raw []byte) error {
		s.decode(values, raw)
		for i, value := range values {
			visit(record*int64(r.perRecord)+int64((i*r.perRecord+s.Count-1)/s.Count), value*s.Gain+s.Bias)
		}
		return nil
	})
}

func (f *filled) eachValue(channel int, visit func(int64, float64)) error {
	return eachValue(f.stored, f.samples, f.width, channel, func(sample int64, value float64) { visit(f.Place(sample), value) })
}
