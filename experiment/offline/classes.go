package offline

import (
	"fmt"
	"slices"
	"strings"

	"headstart/model"
)

// ParseClasses reads classes written as rest=T0,move=T1+T2.
func ParseClasses(text string) ([]model.Class, error) {
	var classes []model.Class
	for part := range strings.SplitSeq(text, ",") {
		name, labels, ok := strings.Cut(part, "=")
		if !ok {
			return nil, fmt.Errorf("cannot read the class %q; write classes as rest=T0,move=T1+T2", part)
		}
		class := model.Class{Name: strings.TrimSpace(name)}
		for label := range strings.SplitSeq(labels, "+") {
			class.Labels = append(class.Labels, strings.TrimSpace(label))
		}
		classes = append(classes, class)
	}
	return classes, nil
}

// The cues of Headstart's own recordings, of PhysioNet's and of Graz.
var (
	restCues  = []string{"train/neither", "test/neither", "T0", "rest"}
	leftCues  = []string{"train/left", "test/left", "T1", "769", "left"}
	rightCues = []string{"train/right", "test/right", "T2", "770", "right"}
	bothCues  = []string{"train/both", "test/both", "move"}
)

// TaskClasses gives the classes of the task "move" (rest against any movement) or "side" (left
// against right), in the cue labels of Headstart, PhysioNet and Graz, and in plain words.
// It is nil for another task.
func TaskClasses(task string) []model.Class {
	switch task {
	case "move":
		return []model.Class{{Name: "rest", Labels: slices.Clone(restCues)}, {Name: "move", Labels: slices.Concat(leftCues, rightCues, bothCues)}}
	case "side":
		return []model.Class{{Name: "left", Labels: slices.Clone(leftCues)}, {Name: "right", Labels: slices.Clone(rightCues)}}
	}
	return nil
}

// UsualClasses gives the task "move" for recordings with known rest cues, and "side" for those
// with only left and right. It is nil if their labels are not known.
func UsualClasses(recs []model.Recording) []model.Class {
	has := func(labels []string) bool {
		return slices.ContainsFunc(recs, func(rec model.Recording) bool {
			return slices.ContainsFunc(rec.Events(), func(e model.Event) bool { return slices.Contains(labels, e.Label) })
		})
	}
	switch {
	case has(restCues):
		return TaskClasses("move")
	case has(leftCues):
		return TaskClasses("side")
	}
	return nil
}
