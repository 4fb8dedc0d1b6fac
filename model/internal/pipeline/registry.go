package pipeline

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"headstart/model/internal/parameter"
)

var (
	features    = map[string]func() Feature{}
	classifiers = map[string]func() Classifier{}
	named       = map[string][2]string{}
)

// RegisterFeature is called from init. The name has no hyphen.
func RegisterFeature(name string, blank func() Feature) { features[name] = blank }

// RegisterClassifier is called from init.
func RegisterClassifier(name string, blank func() Classifier) { classifiers[name] = blank }

// RegisterDecoder names a pair and lists it among the decoders. Pairs that nobody registered
// still work, as FEATURE-CLASSIFIER.
func RegisterDecoder(name, feature, classifier string) { named[name] = [2]string{feature, classifier} }

// Decoders lists the named pairs.
func Decoders() []string { return slices.Sorted(maps.Keys(named)) }

// New returns the unfitted halves of a decoder, with the parameters that its name holds.
func New(decoder string) (Feature, Classifier, error) {
	method := parameter.Method(decoder)
	pair, ok := named[method]
	if !ok {
		pair[0], pair[1], _ = strings.Cut(method, "-")
	}
	if features[pair[0]] == nil || classifiers[pair[1]] == nil {
		return nil, nil, fmt.Errorf("unknown decoder %q; use %s, or FEATURE-CLASSIFIER from the features %s and the classifiers %s",
			method, names(named), names(features), names(classifiers))
	}
	feature, classifier := features[pair[0]](), classifiers[pair[1]]()
	return feature, classifier, parameter.Apply(decoder, published[pair], append(parametersOf(feature), parametersOf(classifier)...))
}

func names[T any](registry map[string]T) string {
	return strings.Join(slices.Sorted(maps.Keys(registry)), ", ")
}
