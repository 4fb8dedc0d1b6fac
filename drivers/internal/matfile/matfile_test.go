package matfile

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// The samples were written by scipy.io.savemat 1.10, without and with do_compression. Besides
// the vectors they hold a string, a matrix, a complex vector and a struct.
func samples(tb testing.TB) (files [][]byte) {
	for _, name := range []string{"plain", "compressed"} {
		data, err := os.ReadFile("testdata/" + name + ".mat")
		if err != nil {
			tb.Fatal(err)
		}
		files = append(files, data)
	}
	return files
}

func TestVectorsAreWhatSciPyWrote(t *testing.T) {
	want := []Vector{{"classlabel", []float64{1, 2, 2, 1, 2}}, {"x", []float64{0.5, -3, math.NaN()}}, {"n", []float64{-7, 300}}}
	for _, data := range samples(t) {
		got, err := Vectors(data)
		if diff := cmp.Diff(want, got, cmpopts.EquateNaNs()); err != nil || diff != "" || !Recognise(data) {
			t.Errorf("error %v, difference:\n%s", err, diff)
		}
	}
}

func TestUnreadableFilesAreRefused(t *testing.T) {
	for _, data := range samples(t) {
		for _, length := range []int{20, headerSize + 3, len(data) - 5} {
			if _, err := Vectors(data[:length]); err == nil {
				t.Errorf("accepted the first %d of %d bytes", length, len(data))
			}
		}
	}
	if _, err := Vectors([]byte("MATLAB 7.3 MAT-file")); err == nil || !strings.Contains(err.Error(), "save the file with -v7") {
		t.Errorf("an HDF5 file gives %v", err)
	}
}

func FuzzVectors(f *testing.F) {
	for _, data := range samples(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		vectors, _ := Vectors(data)
		for _, v := range vectors {
			if len(v.Values) > max(len(data), maxInflated) {
				t.Errorf("%d values from %d bytes", len(v.Values), len(data))
			}
		}
	})
}
