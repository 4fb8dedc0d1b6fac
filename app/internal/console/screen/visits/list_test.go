package visits

import (
	"slices"
	"testing"
	"time"

	"headstart/experiment/store"
)

func TestSearchFindsVisits(t *testing.T) {
	visit := func(visitor int, nickname string, day int) store.Record {
		return store.Record{ID: store.ID{Visitor: visitor, Session: 1}, Nickname: nickname, Started: time.Date(2026, 8, day, 17, 7, 0, 0, time.UTC)}
	}
	records := []store.Record{visit(7, "Zoë", 21), visit(17, "", 22), visit(18, "R2D2", 22)}
	for _, test := range []struct {
		query string
		want  []int
	}{
		{"", []int{7, 17, 18}}, {" ZOË", []int{7}}, {"7", []int{7}}, {"2", []int{18}}, {"08-22", []int{17, 18}}, {"sub-0017", []int{17}}, {"nobody", nil},
	} {
		var got []int
		for _, record := range matchingVisits(records, test.query) {
			got = append(got, record.ID.Visitor)
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%q found visitors %v, want %v", test.query, got, test.want)
		}
	}
}
