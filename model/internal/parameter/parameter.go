// Package parameter reads the parameters that follow a method's name, as in cnn:layers=90/40/60:dropout=0.5.
// They are part of the name, so that they reach wherever a name does: flags, protocols, result tables and model files.
package parameter

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Published stands for the parameters with which a study published a method.
const Published = "published"

// Parameter is one setting of a method, bound to where its value goes.
type Parameter struct {
	name  string
	takes string // the values, in words
	set   func(text string) (ok bool)
}

// Number takes a value from low to high.
func Number(name string, value *float64, low, high float64) Parameter {
	return Parameter{name, fmt.Sprintf("a number from %g to %g", low, high), func(text string) bool {
		number, err := strconv.ParseFloat(text, 64)
		*value = number
		return err == nil && number >= low && number <= high
	}}
}

// Whole takes a whole number from low to high.
func Whole(name string, value *int, low, high int) Parameter {
	return Parameter{name, fmt.Sprintf("a whole number from %d to %d", low, high), func(text string) bool {
		number, err := strconv.Atoi(text)
		*value = number
		return err == nil && number >= low && number <= high
	}}
}

// Sizes takes up to count whole numbers from 1 to high, between slashes.
func Sizes(name string, values *[]int, count, high int) Parameter {
	return Parameter{name, fmt.Sprintf("up to %d whole numbers from 1 to %d, as in 75/2", count, high), func(text string) bool {
		parts := strings.Split(text, "/")
		*values = make([]int, len(parts))
		for i, part := range parts {
			if !Whole(name, &(*values)[i], 1, high).set(part) {
				return false
			}
		}
		return len(parts) <= count
	}}
}

// Bool takes true or false.
func Bool(name string, value *bool) Parameter {
	return Parameter{name, "true or false", func(text string) bool {
		*value = text == "true"
		return *value || text == "false"
	}}
}

// Names lists the parameters for a message.
func Names(parameters []Parameter) string {
	var names []string
	for _, p := range parameters {
		names = append(names, p.name)
	}
	return strings.Join(names, ", ")
}

// Method is a name without its parameters.
func Method(name string) string {
	method, _, _ := strings.Cut(name, ":")
	return method
}

// Apply sets the parameters that a name holds, from left to right. Published is what that word stands for,
// or "" for a method that no study has.
func Apply(name, published string, parameters []Parameter) error {
	method := Method(name)
	for _, setting := range strings.Split(strings.ToLower(name), ":")[1:] {
		key, value, _ := strings.Cut(setting, "=")
		at := slices.IndexFunc(parameters, func(p Parameter) bool { return p.name == key })
		switch {
		case setting == Published && published == "":
			return fmt.Errorf("%s is from none of the studies, so it has no published form", method)
		case setting == Published:
			if err := Apply(method+":"+published, "", parameters); err != nil {
				return err
			}
		case len(parameters) == 0:
			return fmt.Errorf("%s has no parameters; leave out :%s", method, setting)
		case at < 0:
			return fmt.Errorf("%s has no parameter %q; it has %s", method, key, Names(parameters))
		case !parameters[at].set(value):
			return fmt.Errorf("%s takes for %s %s, not %q", method, key, parameters[at].takes, value)
		}
	}
	return nil
}
