package neural

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"math"
	"slices"
)

// packed holds one parameter's values. In a file they are base64 of little-endian
// float32, since a network can have a million, and decimals take five times the room.
type packed []float32

func (p packed) MarshalText() ([]byte, error) {
	raw, err := binary.Append(nil, binary.LittleEndian, []float32(p))
	return base64.StdEncoding.AppendEncode(nil, raw), err
}

func (p *packed) UnmarshalText(text []byte) error {
	raw, err := base64.StdEncoding.AppendDecode(nil, text)
	values := make([]float32, len(raw)/4)
	if err == nil {
		_, err = binary.Decode(raw, binary.LittleEndian, values)
	}
	if err != nil || len(raw)%4 != 0 || slices.ContainsFunc(values, func(v float32) bool { return notFinite(float64(v)) }) {
		return errors.New("the network's weights are not finite numbers in base64")
	}
	*p = values
	return nil
}

func notFinite(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }

// snapshot copies the parameters, in the order of the layers.
func (s stack) snapshot() []packed {
	var weights []packed
	for _, p := range s.parameters() {
		values := make(packed, len(p.value))
		for i, v := range p.value {
			values[i] = float32(v)
		}
		weights = append(weights, values)
	}
	return weights
}

func (s stack) load(weights []packed) {
	for i, p := range s.parameters() {
		p.value = make([]float64, p.size())
		for j, v := range weights[i] {
			p.value[j] = float64(v)
		}
	}
}
