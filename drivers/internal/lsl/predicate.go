package lsl

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/antchfx/xmlquery"
	"github.com/antchfx/xpath"
)

// mostSteps bounds the work for a stranger's query, which grows exponentially with its steps and brackets.
const mostSteps = 6

var quoted = regexp.MustCompile(`'[^']*'|"[^"]*"`)

// matches evaluates a search's XPath predicate on a description.
func matches(description []byte, predicate string) (match bool) {
	if strings.TrimSpace(predicate) == "" {
		return true
	}
	bare := quoted.ReplaceAllString(predicate, "")
	if len(predicate) > 4096 || strings.Count(bare, "/")+strings.Count(bare, "[")+strings.Count(bare, "::") > mostSteps {
		return false
	}
	defer func() { _ = recover() }() // the library panics on an argument of the wrong type
	document, err := xmlquery.Parse(bytes.NewReader(description))
	if err != nil {
		return false
	}
	expression, err := xpath.Compile("/info[" + predicate + "]")
	return err == nil && xmlquery.QuerySelector(document, expression) != nil
}
