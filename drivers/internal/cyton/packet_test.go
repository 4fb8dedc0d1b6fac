package cyton

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"headstart/drivers/internal/wire"
)

// packets has each counter in the first input, and framing bytes all through the others.
func packets(counters ...byte) (stream []byte) {
	for _, counter := range counters {
		stream = slices.Concat(stream, []byte{0xA0, counter, 0, 0, counter}, bytes.Repeat([]byte{0xC0, 0xA0, 0x07}, 9), []byte{0xC0})
	}
	return stream
}

func read(inputs int, stream []byte, piece int) (blocks []wire.Block) {
	b := board{inputs: inputs, gain: defaultGain, assembler: assembler{daisy: inputs > boardInputs}}
	for part := range slices.Chunk(stream, piece) {
		b.collect(part)
	}
	for block, ok := b.runs.Take(); ok; block, ok = b.runs.Take() {
		blocks = append(blocks, block)
	}
	return blocks
}

const step = 0.022351744 // µV a count at gain 24, from OpenBCI's data format

func TestScaleAndSign(t *testing.T) {
	stream := packets(0, 1)
	copy(stream[2:], []byte{0x7F, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x80, 0, 0, 0, 1, 0})
	got := read(8, stream, 66)[0].Samples
	for input, want := range []float64{187_500, -step, -187_500 - step, 256 * step} {
		if math.Abs(got[input]-want) > 1e-6 {
			t.Errorf("input %d is %.9f µV, want %.9f", input+1, got[input], want)
		}
	}
}

func TestFramingAndCounting(t *testing.T) {
	for name, c := range map[string]struct {
		inputs int
		stream []byte
		want   []int64 // the indices of the samples
	}{
		"joined in mid-packet":  {8, packets(4, 5, 6, 7)[4:], []int64{5, 6, 7}},
		"a loss over the wrap":  {8, packets(253, 254, 1, 2), []int64{253, 254, 257, 258}},
		"bytes lost":            {8, slices.Concat(packets(1, 2, 3)[:80], packets(4, 5, 6)), []int64{1, 2, 4, 5, 6}},
		"text between packets":  {8, slices.Concat(packets(1, 2), []byte("Failure: x$$$"), packets(3, 4)), []int64{1, 2, 3, 4}},
		"a packet sent twice":   {8, packets(1, 2, 2, 3, 4), []int64{1, 2, 3, 4}},
		"Daisy's first is void": {16, packets(0, 1, 2, 3, 4, 5), []int64{1, 2}},
		"Daisy's lone halves":   {16, packets(2, 3, 4, 7, 8, 9), []int64{1, 4}},
	} {
		var got []int64
		for _, block := range read(c.inputs, c.stream, len(c.stream)) {
			index := block.First
			for sample := range slices.Chunk(block.Samples, c.inputs) {
				counter := byte(index)
				if c.inputs > boardInputs { // the board's half has the odd counter
					counter = 2*counter + 1
				}
				if math.Round(sample[0]/step) != float64(counter) {
					t.Errorf("%s: sample %d holds %v", name, index, sample)
				}
				got, index = append(got, index), index+1
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got samples %v, want %v", name, got, c.want)
		}
	}
}

func TestImpedanceIgnoresHumAndOffset(t *testing.T) {
	var readings []reading
	for i := range 250 {
		at := float64(i) / 250
		tone := 6e-3 * (10_000 + 2200) * math.Sin(2*math.Pi*31.2*at)
		readings = append(readings, reading{at, tone + 60_000 + 500*at + 2000*math.Sin(2*math.Pi*50*at)})
	}
	if got := kilohms(slices.Clone(readings), 250); math.Abs(got-10) > 0.2 {
		t.Errorf("got %.2f kΩ, want 10", got)
	}
	if got := kilohms(readings[:150], 250); !math.IsNaN(got) {
		t.Errorf("got %.2f kΩ from half the readings", got)
	}
}

func FuzzPackets(f *testing.F) {
	f.Add(packets(0, 1, 2, 3, 9, 10), uint8(7), true)
	f.Add(packets(254, 255, 0, 0, 1)[5:], uint8(32), false)
	f.Fuzz(func(t *testing.T, stream []byte, piece uint8, daisy bool) {
		inputs, end := boardInputs, int64(0)
		if daisy {
			inputs *= 2
		}
		for _, b := range read(inputs, stream, int(piece)+1) {
			if b.First < end || len(b.Samples)%inputs != 0 || slices.Max(b.Samples) > 187_501 || slices.Min(b.Samples) < -187_501 {
				t.Fatalf("after %d samples: %+v", end, b)
			}
			end = b.First + int64(len(b.Samples)/inputs)
		}
	})
}
