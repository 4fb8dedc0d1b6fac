package spreadsheet

import "testing"

func TestFormulasAreGuardedAndComeBack(t *testing.T) {
	for text, cell := range map[string]string{
		"": "", "Ann-Marie": "Ann-Marie", "a;b": "a;b",
		"=1+1": "'=1+1", ` "@x`: `' "@x`, "＝1": "'＝1", "\tx": "'\tx", "a;-2": "a;'-2", "'=1": "''=1", "'t": "''t",
	} {
		if Text(text) != cell || Plain(cell) != text {
			t.Errorf("%q became %q, want %q, which came back as %q", text, Text(text), cell, Plain(cell))
		}
	}
	if got := Plain("'t Hart"); got != "'t Hart" {
		t.Errorf("another program's apostrophe was dropped: %q", got)
	}
}
