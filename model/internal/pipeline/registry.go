package pipeline

import (
	"fmt"
	"maps"
	"slices"
	"strings"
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

// New returns the unfitted halves of a decoder.
func New(decoder string) (Feature, Classifier, error) {
	pair, ok := named[decoder]
	if !ok {
		pair[0], pair[1], _ = strings.Cut(decoder, "-")
	}
	feature, classifier := features[pair[0]], classifiers[pair[1]]
	if feature == nil || classifier == nil {
		return nil, nil, fmt.Errorf("unknown decoder %q; use %s, or FEATURE-CLASSIFIER from the features %s and the classifiers %s",
			decoder, names(named), names(features), names(classifiers))
	}
	return feature(), classifier(), nil
}

func names[T any](registry map[string]T) string {
	return strings.Join(slices.Sorted(maps.Keys(registry)), ", ")
}
