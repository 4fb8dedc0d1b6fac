package mobita

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"headstart/drivers"
	"headstart/drivers/internal/wire"
)

const sawtoothKind = 10

// input is one channel as the ID data describes it.
type input struct {
	drivers.Channel
	bits          int
	signed        bool
	scale, offset float64
	sawtooth      bool
}

// overflow is the count that stands for an input out of range.
func (in input) overflow() int64 { return -1 << (in.bits - 1) }

var errGarbledID = errors.New("its description of itself is damaged")

// identity is the joined ID data, in which every pointer counts words from the start.
type identity []byte

// record returns size bytes at a pointer, or nil when they are not all there.
func (id identity) record(pointer, size int) []byte {
	if 2*pointer+size > len(id) {
		return nil
	}
	return id[2*pointer:][:size]
}

func word(record []byte, index int) int { return int(le.Uint16(record[2*index:])) }

func (id identity) text(pointer int) string {
	size := id.record(pointer, 2)
	if size == nil || word(size, 0) == 0 {
		return ""
	}
	text, _, _ := bytes.Cut(id.record(pointer+1, 2*(word(size, 0)-1)), []byte{0})
	return string(text)
}

func (id identity) parse() (name string, inputs []input, err error) {
	device := id.record(0, 18)
	if device == nil || word(device, 0) == 2 {
		return "", nil, errors.New("it reports that no amplifier is attached")
	}
	if err := wire.CheckShape(int64(word(device, 6)), wire.MinRate); err != nil {
		return "", nil, err
	}
	inputs = make([]input, word(device, 6))
	stride := max(6, word(device, 7))
	for i := range inputs {
		record := id.record(word(device, 8)+i*stride, 4)
		if record == nil {
			return "", nil, errGarbledID
		}
		// The record's gain and offset corrections are left out, as the one known driver does.
		if inputs[i], err = parseType(id.record(word(record, 0), 18)); err != nil {
			return "", nil, err
		}
		inputs[i].Name = id.text(word(record, 1))
	}
	return id.text(word(device, 5)), inputs, nil
}

func parseType(record []byte) (input, error) {
	if record == nil {
		return input{}, errGarbledID
	}
	in := input{
		bits: word(record, 3) & 0xFF, signed: word(record, 3)&0x100 != 0, sawtooth: word(record, 1) == sawtoothKind,
		scale: float64(math.Float32frombits(le.Uint32(record[8:]))), offset: float64(math.Float32frombits(le.Uint32(record[12:]))),
	}
	if in.bits == 0 || in.bits%8 != 0 || in.bits > 32 {
		return input{}, fmt.Errorf("it describes a channel of %d bits, and 8, 16, 24 or 32 can be read", in.bits)
	}
	in.Kind = kindOf(word(record, 1), word(record, 2)&0xFF)
	const volt = 1
	power := int(int8(record[17]))
	if record[16] == volt {
		in.Unit, power = drivers.Microvolt, power+6
	}
	in.scale, in.offset = in.scale*math.Pow10(power), in.offset*math.Pow10(power)
	switch {
	case in.sawtooth:
		in.scale, in.offset = 1, 0
	case !(math.Abs(in.scale)+math.Abs(in.offset) < 1e20):
		return input{}, errGarbledID
	case in.signed:
		in.FullScale = math.Abs(in.scale * float64(in.overflow()))
	}
	return in, nil
}

// kindOf leaves it to the name to tell EEG from the rest on an electrode input.
func kindOf(kind, subtype int) drivers.Kind {
	const unipolar, bipolar, digital, marker = 1, 2, 4, 9
	const unstated, eeg, emg, eog = 0, 1, 2, 4
	switch {
	case kind == digital || kind == marker:
		return drivers.Trigger
	case kind != unipolar && kind != bipolar:
		return drivers.Other
	case subtype == emg:
		return drivers.EMG
	case subtype == eog:
		return drivers.EOG
	case subtype == eeg || subtype == unstated && kind == unipolar:
		return ""
	}
	return drivers.Other
}
