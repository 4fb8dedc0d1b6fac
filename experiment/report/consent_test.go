package report

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"

	"headstart/assets"
	"headstart/experiment/store"
	"headstart/internal/atomicfile"
)

// Release 0.1.0 stored the cap's ratings of those who declined.
func TestNoFilePassesOnMoreThanADecliningVisitorsScores(t *testing.T) {
	data, record := must(store.Open(t.TempDir())), pongVisit()
	defer data.Close()
	record.Version, record.ID, record.Consent.Stored = 1, must(data.NewVisit(0)), false
	if err := atomicfile.WriteJSON(data.RecordPath(record.ID), record); err != nil {
		t.Fatal(err)
	}
	files := append(must(DayFiles(assets.English, Days([]store.Record{record})[0])), must(VisitFile(assets.English, Visit{Record: record})))
	archive := must(Archive(data, record.ID)).Content
	entry := must(zip.NewReader(bytes.NewReader(archive), int64(len(archive)))).Open
	path := record.ID.String() + "/derivatives/headstart/sub-0001/ses-01/visit.json"
	files = append(files, File{"the archive's record", must(io.ReadAll(must(entry(path))))})
	for _, file := range files {
		text := string(file.Content)
		for _, leak := range []string{">C4<", ",C4,", `"C4"`, "confusion", "1/2", "NaN"} {
			if strings.Contains(text, leak) {
				t.Errorf("%s holds %s", file.Name, leak)
			}
		}
		if !strings.Contains(text, "120") {
			t.Errorf("%s lacks the score", file.Name)
		}
	}
}

func TestAReportSaysWhoAnswered(t *testing.T) {
	record := pongVisit()
	record.Consent.By = store.ByGuardian
	if !bytes.Contains(must(VisitFile(assets.English, Visit{Record: record})).Content, []byte("a parent or guardian")) {
		t.Error("the report does not name the guardian's part")
	}
}
