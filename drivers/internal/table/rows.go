package table

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"headstart/drivers/internal/cues"
	"headstart/drivers/internal/eegfile"
	"headstart/internal/textfile"
)

// rowsPerMark is the distance between the rows whose place in the file is remembered.
const rowsPerMark = 1024

// rows walks the rows of values, and is the table's Decoder.
type rows struct {
	dialect
	lines   *textfile.Scanner
	columns []column
	signals []int // the columns that are channels
	needed  int   // cells in a whole row
	ragged  bool  // whatever follows those may come and go
	timed   bool  // so a row with only a time and a cue is no sample
	// between, if not nil, is called in each such row.
	between func()

	cells [][]byte
	marks []textfile.Position
	next  int64
	// remark is the first line of text between the rows, which is passed over.
	remark int
	// unended says that the last row ends in a value, without a line end to show that it is whole.
	unended bool
}

func newRows(s *shape, columns []column, lines *textfile.Scanner) *rows {
	r := &rows{dialect: s.dialect, lines: lines, columns: columns}
	for c, col := range columns {
		if col.role == signal || col.role == trigger {
			r.signals = append(r.signals, c)
		}
		if (col.role == signal || col.role == trigger) && (c < s.width || isElectrode(col.Name)) {
			r.needed = c + 1
		}
		r.timed = r.timed || col.role == stamp
	}
	lines.MoveTo(s.rows[0].start)
	return r
}

// scan moves to the next row, and reports whether there is one.
func (r *rows) scan() bool {
	start := r.lines.Position()
	for r.lines.Scan() {
		line := bytes.TrimRight(wholeRow(r.lines), "\x00\x1a")
		if isBlank(line) || isComment(line) {
			continue
		}
		r.cells = r.split(r.cells[:0], line)
		if r.isRemark() {
			r.remark = cmp.Or(r.remark, r.lines.Line())
			continue
		}
		if r.timed && r.isCueRow() {
			if r.between != nil {
				r.between()
			}
			continue
		}
		if r.next == int64(len(r.marks))*rowsPerMark {
			r.marks = append(r.marks, start)
		}
		r.next++
		return true
	}
	return false
}

var summaryName = regexp.MustCompile(`(?i)^(totals?|totaal|sum|mean|average|gemiddelde):?$`)

// isRemark recognises a row of totals, and a footer or repeated header: words, and no number
// where a channel should be.
func (r *rows) isRemark() bool {
	if first := r.cells[0]; len(first) >= len("sum") && len(first) <= len("gemiddelde:") &&
		first[0] >= 'A' && r.columns[0].role != marker && summaryName.Match(first) {
		return true
	}
	for _, c := range r.signals {
		if c >= len(r.cells) {
			break
		}
		if value, ok := r.number(r.cells[c]); ok && !math.IsNaN(value) {
			return false
		}
	}
	return typeOf(r.cells[0]) == text &&
		(r.columns[0].role != skipped && len(r.columns) > 1 || filled(r.cells) == 1 && len(r.cells[0]) > 8 || string(r.cells[0]) == r.columns[0].Name)
}

// isCueRow recognises a cue that was logged between two samples.
func (r *rows) isCueRow() bool {
	if slices.ContainsFunc(r.signals, func(c int) bool { return len(r.cell(c)) > 0 }) {
		return false
	}
	for c, col := range r.columns {
		if cell := r.cell(c); (col.role == marker || col.role == unread) && len(cell) > 0 && string(cell) != "0" {
			return true
		}
	}
	return false
}

// isWhole reports whether the row's cells can be matched to the columns.
func (r *rows) isWhole() bool {
	if len(r.cells) <= len(r.columns) || r.ragged {
		return len(r.cells) >= r.needed
	}
	// A remark in the last column may have separators of its own.
	last := len(r.columns) - 1
	return filled(r.cells) <= len(r.columns) || r.columns[last].style == cues.Remarks && typeOf(r.cells[last]) == text
}

func (r *rows) cell(c int) []byte {
	if c < 0 || c >= len(r.cells) {
		return nil
	}
	return r.cells[c]
}

// parse reads the row's channels. In a row that is not whole, nothing says which value belongs where.
func (r *rows) parse(dst []float64) error {
	if !r.isWhole() {
		eegfile.SetMissing(dst)
		return nil
	}
	for i, c := range r.signals {
		var ok bool
		dst[i], ok = r.number(r.cell(c))
		if !ok && c < r.needed && isElectrode(r.columns[c].Name) {
			return r.cellError(c)
		} else if !ok {
			dst[i] = math.NaN()
		}
	}
	return nil
}

func (r *rows) cellError(c int) error {
	if typeOf(r.cells[c]) == numeric {
		return ambiguousError(r.lines.Line(), string(r.cells[c]))
	}
	return fmt.Errorf("line %d: %.40q in column %s is not a number; correct it, or leave the cell empty if the value is missing",
		r.lines.Line(), r.cells[c], cmp.Or(r.columns[c].Name, strconv.Itoa(c+1)))
}

// Decode implements eegfile.Decoder.
func (r *rows) Decode(dst []float64, first int64) error {
	if mark := first / rowsPerMark; first < r.next || mark > r.next/rowsPerMark {
		r.lines.MoveTo(r.marks[mark])
		r.next = mark * rowsPerMark
	}
	for len(dst) > 0 {
		if !r.scan() {
			return cmp.Or(r.lines.Err(), eegfile.ErrChanged)
		}
		if r.next <= first {
			continue
		}
		if err := r.parse(dst[:len(r.signals)]); err != nil {
			return err
		}
		dst = dst[len(r.signals):]
	}
	return nil
}
