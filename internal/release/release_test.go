package release

import (
	"encoding/json"
	"path/filepath"
	"testing"

	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/model"
)

func marshal[T store.Record | protocol.Protocol](t *testing.T, value T) []byte {
	t.Helper()
	data, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestLossesAreNoticed(t *testing.T) {
	before := []byte(`{"a":[{"b":1}],"c":"x"}`)
	for _, c := range []struct {
		after          string
		fields, values int
	}{
		{`{"a":[{"b":1,"new":2}],"c":"x"}`, 0, 0},
		{`{"a":[{"b":2}],"c":"y"}`, 0, 2},
		{`{"a":[{"B":1}],"c":3}`, 2, 2},
	} {
		fields := LostFields(t, before, []byte(c.after))
		values := LostValues(t, before, []byte(c.after))
		if len(fields) != c.fields || len(values) != c.values {
			t.Errorf("%s loses the fields %q and the values %q", c.after, fields, values)
		}
	}
}

func TestTheDataFolderOpensWhole(t *testing.T) {
	data, err := store.Open(filepath.Join(Copy(t), "data"))
	if err != nil {
		t.Fatal(err)
	}
	defer data.Close()
	records, err := data.List()
	if err != nil || len(records) != 2 {
		t.Fatalf("got %d visits and %v", len(records), err)
	}
	for _, record := range records {
		stored := Read(t, "data/derivatives/headstart/"+record.ID.Subject()+"/ses-01/visit.json")
		record.Version = 1 // a migration may raise it
		for _, lost := range LostValues(t, stored, marshal(t, record)) {
			t.Errorf("%s: %s", record.ID, lost)
		}
		if _, err := protocol.Load(data.ProtocolPath(record.ID)); err != nil {
			t.Error(err)
		}
	}

	first := store.ID{Visitor: 1, Session: 1}
	if record, err := data.Load(first); err != nil || record.Nickname != "Zoë" {
		t.Errorf("got the nickname %q and %v", record.Nickname, err)
	}
	if _, err := model.Load(data.ModelPath(first)); err != nil {
		t.Error(err)
	}
	if _, err := data.Spectra(first); err != nil {
		t.Error(err)
	}
	if recordings := data.Recordings(first); len(recordings) != 1 {
		t.Errorf("got the recordings %q", recordings)
	}
	if next, err := data.NewVisit(0); err != nil || next.Visitor != 3 {
		t.Errorf("the next visit is %v, with %v", next, err)
	}
}

func TestAProtocolMeansWhatItMeant(t *testing.T) {
	loaded, err := protocol.Load(filepath.Join(Copy(t), "protocol.toml"))
	if err != nil {
		t.Fatal(err)
	}
	loaded.Version = 1 // a migration may raise it
	for _, lost := range LostValues(t, Read(t, "protocol.json"), marshal(t, loaded)) {
		t.Error(lost)
	}
}
