package pipeline

import (
	"maps"
	"slices"
	"strings"

	"headstart/model/internal/parameter"
)

// Adjustable is a Feature or Classifier with parameters that a decoder's name can set. They need no place in its JSON,
// since the name is stored and read again.
type Adjustable interface {
	Parameters() []parameter.Parameter
}

const (
	pongSpectrum = "bins=29:log=false"
	graspAR      = "bandpass=false:balanced=false"
	grazNetwork  = "committee=1"
)

// published holds the studies' parameters, by feature and classifier.
var published = map[[2]string]string{
	// The Pong report, sections 2.3 and 2.4.
	{"welch", "lda"}: pongSpectrum,
	{"welch", "qda"}: pongSpectrum,
	{"welch", "kda"}: pongSpectrum,
	// The Grasp-and-Lift paper, the settings of tables 4 and 6 that it went on with.
	{"ar", "svm"}:     graspAR + ":degree=3:c=1:gamma=1:coef0=false:standardise=false",
	{"ar", "polysvm"}: graspAR + ":degree=3:c=1:gamma=1:coef0=false:standardise=false",
	{"ar", "mlp"}:     graspAR + ":layers=75/2:decay=0:committee=1",
	// The Graz thesis, and the competition's winner (Ang et al. 2012) that it is set against.
	{"spectrogram", "cnn"}:  grazNetwork + ":layers=90/40/60:kernel=6:dropout=0:crop=false",
	{"raw", "cnn"}:          grazNetwork + ":layers=90/40/60:kernel=6:dropout=0:crop=false",
	{"raw", "lstm"}:         grazNetwork + ":layers=140:kernel=1:dropout=0.565:crop=false",
	{"spectrogram", "ffnn"}: grazNetwork + ":layers=100/100:dropout=0.2",
	{"raw", "ffnn"}:         grazNetwork + ":layers=500:dropout=0.485",
	{"fbcsp", "parzen"}:     "normalise=true:low=4:high=40",
}

func parametersOf[Half any](half Half) []parameter.Parameter {
	if adjustable, ok := any(half).(Adjustable); ok {
		return adjustable.Parameters()
	}
	return nil
}

// Published names the decoders that have a published form.
func Published() []string {
	return slices.DeleteFunc(Decoders(), func(name string) bool { return published[named[name]] == "" })
}

// Parameters has a line for each feature and classifier that has any.
func Parameters() []string { return append(parameterLines(features), parameterLines(classifiers)...) }

func parameterLines[Half any](registry map[string]func() Half) (lines []string) {
	halves := map[string][]string{}
	for _, name := range slices.Sorted(maps.Keys(registry)) {
		if list := parameter.Names(parametersOf(registry[name]())); list != "" {
			halves[list] = append(halves[list], name)
		}
	}
	for list, names := range halves {
		lines = append(lines, strings.Join(names, ", ")+": "+list)
	}
	slices.Sort(lines)
	return lines
}
