// Package matfile reads numeric vectors from MATLAB files of level 5, which is
// what MATLAB's save writes unless it is given -v4 or -v7.3.
package matfile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"io"
)

const (
	headerSize = 128
	// maxInflated bounds what one file's compressed variables may grow to.
	maxInflated = 64 << 20
)

// The types of data element.
const (
	miInt8       = 1
	miUint8      = 2
	miInt16      = 3
	miUint16     = 4
	miInt32      = 5
	miUint32     = 6
	miSingle     = 7
	miDouble     = 9
	miInt64      = 12
	miUint64     = 13
	miMatrix     = 14
	miCompressed = 15
)

// An array's flags hold its class in the lowest byte. The numeric classes lie together.
const (
	firstNumericClass = 6
	lastNumericClass  = 15
	complexFlag       = 0x800
)

var errDamaged = errors.New("the MATLAB file is damaged or cut off; copy it again from its source")

// Vector is a variable that holds one row or one column of real numbers.
type Vector struct {
	Name   string
	Values []float64
}

// Recognise reports whether data starts as a MATLAB file does.
func Recognise(data []byte) bool { return bytes.HasPrefix(data, []byte("MATLAB ")) }

// Vectors returns the file's vectors, and skips its other variables.
func Vectors(data []byte) ([]Vector, error) {
	if bytes.HasPrefix(data, []byte("MATLAB 7.")) {
		return nil, errors.New("MATLAB's -v7.3 format is not supported; save the file with -v7")
	}
	if len(data) < headerSize {
		return nil, errDamaged
	}
	file := elements{data: data[headerSize:], order: binary.LittleEndian}
	if string(data[headerSize-2:headerSize]) == "MI" {
		file.order = binary.BigEndian
	}
	var vectors []Vector
	for room := int64(maxInflated); len(file.data) > 0; {
		kind, body := file.next()
		if kind == miCompressed {
			inflated, err := inflate(body, room)
			if err != nil {
				return nil, err
			}
			room -= int64(len(inflated))
			inner := elements{data: inflated, order: file.order}
			kind, body = inner.next()
			file.damaged = inner.damaged
		}
		array := elements{data: body, order: file.order}
		if kind == miMatrix {
			if vector, ok := array.vector(); ok {
				vectors = append(vectors, vector)
			}
		}
		if file.damaged || array.damaged {
			return nil, errDamaged
		}
	}
	return vectors, nil
}

func inflate(compressed []byte, room int64) ([]byte, error) {
	reader, err := zlib.NewReader(bytes.NewReader(compressed))
	if err != nil {
		return nil, errDamaged
	}
	data, err := io.ReadAll(io.LimitReader(reader, room+1))
	if err != nil {
		return nil, errDamaged
	}
	if int64(len(data)) > room {
		return nil, errors.New("the MATLAB file holds more than 64 MB; save the wanted variable in a file of its own")
	}
	return data, nil
}

// elements reads a run of tagged data elements. After damage it yields nothing.
type elements struct {
	data    []byte
	order   binary.ByteOrder
	damaged bool
}

func (e *elements) next() (kind uint32, body []byte) {
	if len(e.data) < 8 {
		e.data, e.damaged = nil, true
		return 0, nil
	}
	kind = e.order.Uint32(e.data)
	start, size := int64(8), int64(e.order.Uint32(e.data[4:]))
	if kind>>16 != 0 { // up to four bytes are packed into the tag itself
		kind, start, size = kind&0xffff, 4, int64(kind>>16)
	}
	end := start + size
	if end > int64(len(e.data)) {
		e.data, e.damaged = nil, true
		return 0, nil
	}
	body = e.data[start:end]
	if kind != miCompressed { // all others are padded to 8 bytes
		end = min((end+7)&^7, int64(len(e.data)))
	}
	e.data = e.data[end:]
	return kind, body
}

// vector reads the parts of an array: flags, dimensions, name and values.
func (e *elements) vector() (v Vector, ok bool) {
	flags := e.numbers()
	if len(flags) == 0 {
		return v, false
	}
	if bits := uint32(flags[0]); bits&0xff < firstNumericClass || bits&0xff > lastNumericClass || bits&complexFlag != 0 {
		return v, false
	}
	size := e.numbers()
	if len(size) != 2 || min(size[0], size[1]) != 1 {
		return v, false
	}
	_, name := e.next()
	v = Vector{Name: string(name), Values: e.numbers()}
	if float64(len(v.Values)) != size[0]*size[1] {
		e.damaged = true
	}
	return v, v.Name != "" // MATLAB keeps its own data in a nameless one
}

// numbers reads a numeric element. MATLAB stores doubles in the smallest type that holds them.
func (e *elements) numbers() []float64 {
	kind, body := e.next()
	switch kind {
	case miInt8:
		return widen[int8](body, e.order)
	case miUint8:
		return widen[uint8](body, e.order)
	case miInt16:
		return widen[int16](body, e.order)
	case miUint16:
		return widen[uint16](body, e.order)
	case miInt32:
		return widen[int32](body, e.order)
	case miUint32:
		return widen[uint32](body, e.order)
	case miInt64:
		return widen[int64](body, e.order)
	case miUint64:
		return widen[uint64](body, e.order)
	case miSingle:
		return widen[float32](body, e.order)
	case miDouble:
		return widen[float64](body, e.order)
	}
	e.damaged = true
	return nil
}

func widen[T int8 | uint8 | int16 | uint16 | int32 | uint32 | int64 | uint64 | float32 | float64](body []byte, order binary.ByteOrder) []float64 {
	stored := make([]T, len(body)/binary.Size(T(0)))
	if _, err := binary.Decode(body, order, stored); err != nil {
		return nil
	}
	values := make([]float64, len(stored))
	for i, v := range stored {
		values[i] = float64(v)
	}
	return values
}
