// Testreport runs go test with its arguments, and ends with a line that says what was skipped and why.
package main

import (
	"encoding/json"
	"fmt"
	"io"
	"log"
	"maps"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

func main() {
	test := exec.Command("go", append([]string{"test", "-json"}, os.Args[1:]...)...)
	test.Stderr = os.Stderr
	events, err := test.StdoutPipe()
	if err == nil {
		err = test.Start()
	}
	if err == nil {
		err = report(os.Stdout, events)
	}
	if err != nil {
		log.Fatal(err)
	}
	if test.Wait() != nil {
		os.Exit(1)
	}
}

var logLine = regexp.MustCompile(`(?m)^\s+\S+\.go:\d+: (.*)$`)

// report prints what plain go test would: a line for each package, and the output of tests that did not pass or skip.
func report(out io.Writer, events io.Reader) error {
	outputs := map[string]string{} // of the tests that have not ended well
	reasons := map[string]int{}
	passed, skipped, broken := 0, 0, false
	for decoder := json.NewDecoder(events); decoder.More(); {
		var e struct{ Action, Package, Test, Output string }
		if err := decoder.Decode(&e); err != nil {
			return err
		}
		test := e.Package + " " + e.Test
		broken = broken || e.Action == "fail"
		switch {
		case e.Test == "" && e.Output != "PASS\n":
			fmt.Fprint(out, e.Output)
		case e.Test == "" || strings.HasPrefix(e.Output, "=== "):
		case e.Action == "output":
			outputs[test] += e.Output
		case e.Action == "skip":
			reason := "no reason given"
			for _, line := range logLine.FindAllStringSubmatch(outputs[test], -1) {
				reason = line[1]
			}
			reasons[reason]++
			skipped++
			delete(outputs, test)
		case e.Action == "pass":
			passed++
			delete(outputs, test)
		}
	}
	for _, test := range slices.Sorted(maps.Keys(outputs)) {
		fmt.Fprintf(out, "\n%s\n%s", test, outputs[test])
	}
	if broken {
		fmt.Fprint(out, "FAIL: ")
	}
	fmt.Fprintf(out, "%d tests passed, %d failed and %d were skipped", passed, len(outputs), skipped)
	for _, reason := range slices.Sorted(maps.Keys(reasons)) {
		fmt.Fprintf(out, "; %d: %s", reasons[reason], reason)
	}
	_, err := fmt.Fprintln(out)
	return err
}
