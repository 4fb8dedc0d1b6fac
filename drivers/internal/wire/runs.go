package wire

import "headstart/drivers"

// Runs gathers numbered samples into blocks, starting a new one after each loss.
type Runs struct {
	blocks []Block
	end    int64
	begun  bool
}

// Add takes count samples, the first of which has the given index.
func (r *Runs) Add(first int64, count int, values []float64) {
	if n := len(r.blocks); n > 0 && first == r.end {
		r.blocks[n-1].Samples = append(r.blocks[n-1].Samples, values...)
	} else {
		r.blocks = append(r.blocks, Block{Block: drivers.Block{First: first, Samples: values}, Restart: !r.begun})
	}
	r.end, r.begun = first+int64(count), true
}

// Take removes the oldest block. The very first is marked as a Restart.
func (r *Runs) Take() (Block, bool) {
	if len(r.blocks) == 0 {
		return Block{}, false
	}
	b := r.blocks[0]
	r.blocks = r.blocks[1:]
	return b, true
}
