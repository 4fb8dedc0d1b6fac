package brainvision

import (
	"path/filepath"
	"strings"

	"headstart/drivers/internal/eegfile"
)

// hasSpareChannel recognises the data of an .ahdr header, as a V-Amp's recorder writes it: they hold one channel more than it lists.
func (h header) hasSpareChannel(values, channels int64) bool {
	named := strings.EqualFold(filepath.Ext(h.path), ".ahdr") || strings.EqualFold(filepath.Ext(h.common("MarkerFile")), ".amrk")
	return named && (values%(channels+1) == 0 || values%channels != 0)
}

// withoutSpare leaves out a matrix's last channel.
type withoutSpare struct {
	matrix *eegfile.Matrix
	stored []float64
}

// Decode implements eegfile.Decoder.
func (w *withoutSpare) Decode(dst []float64, first int64) error {
	width := len(w.matrix.Gains) - 1
	samples := len(dst) / width
	w.stored = eegfile.Resize(w.stored, samples*(width+1))
	if err := w.matrix.Decode(w.stored, first); err != nil {
		return err
	}
	for i := range samples {
		copy(dst[i*width:][:width], w.stored[i*(width+1):])
	}
	return nil
}
