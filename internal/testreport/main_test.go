package main

import (
	"strings"
	"testing"
)

func TestReportShowsFailuresAndEndsWithTheSkips(t *testing.T) {
	const events = `
{"Action":"output","Package":"p","Test":"Good","Output":"    a_test.go:1: chatter\n"}
{"Action":"pass","Package":"p","Test":"Good"}
{"Action":"output","Package":"p","Test":"Real","Output":"    a_test.go:2: chatter\n"}
{"Action":"output","Package":"p","Test":"Real","Output":"    a_test.go:3: no data\n"}
{"Action":"skip","Package":"p","Test":"Real"}
{"Action":"output","Package":"p","Test":"Bad","Output":"=== RUN Bad\n"}
{"Action":"output","Package":"p","Test":"Bad","Output":"    a_test.go:4: got 5\n"}
{"Action":"fail","Package":"p","Test":"Bad"}
{"Action":"output","Package":"p","Test":"Hung","Output":"panic: test timed out\n"}
{"Action":"output","Package":"p","Output":"FAIL p\n"}
{"Action":"fail","Package":"p"}
{"Action":"build-output","Output":"q.go:1: undefined: x\n"}
{"Action":"skip","Package":"without tests"}
`
	const want = `FAIL p
q.go:1: undefined: x

p Bad
    a_test.go:4: got 5

p Hung
panic: test timed out
FAIL: 1 tests passed, 2 failed and 1 were skipped; 1: no data
`
	var got strings.Builder
	if err := report(&got, strings.NewReader(events)); err != nil || got.String() != want {
		t.Errorf("got %v and:\n%s", err, &got)
	}
}
