package app

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writeText(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestCalibrateAndEvaluateNameTheirChannels(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	text.WriteString("time,C3,C4,X1,GYR X,which\n")
	for i := range 6000 {
		fmt.Fprintf(&text, "%.2f,%.1f,%.1f,%.1f,0.5,%d\n", float64(i)/100, 9*random.NormFloat64(), 9*random.NormFloat64(), 9*random.NormFloat64(), i/300%2)
	}
	table := writeText(t, "a.csv", text.String())
	for _, c := range []struct{ words, want string }{
		{"calibrate -o " + filepath.Join(t.TempDir(), "m.json"), "Channels used: C3, C4\nLeft out: X1, GYR X, which"},
		{"evaluate --channels C3,X1", "Channels used: C3, X1\nLeft out: C4, GYR X, which"},
	} {
		stdout, _, err := execute(t, append(strings.Fields(c.words), table, "--cues", "which", "--classes", "a=0,b=1", "--decoder", "welch-lda")...)
		if err != nil || !strings.Contains(stdout, c.want) {
			t.Errorf("%s: got %s, %v", c.words, stdout, err)
		}
	}
}

func TestCapsAndProtocolsInACodePage(t *testing.T) {
	const comment = "# \xeb\xe5\xe2\xe0\xff\n"
	headCap, protocol := writeText(t, "cap.txt", comment+"C3\nC4\n"), writeText(t, "p.toml", comment+briefVisit)
	words := []string{"run", "--cap", headCap, "--protocol", protocol, "--data", t.TempDir()}
	if _, stderr, err := execute(t, words...); err != nil || strings.Count(stderr, "is not UTF-8") != 2 {
		t.Errorf("got %q, %v", stderr, err)
	}
	if _, stderr, err := execute(t, append(words, "--encoding", "cp1251")...); err != nil || strings.Contains(stderr, "UTF-8") {
		t.Errorf("got %q, %v", stderr, err)
	}
}
