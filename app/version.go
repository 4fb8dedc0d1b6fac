package app

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"headstart/assets"
)

// version names the release, and the commit when the build knows it: what a bug report needs.
func version() string {
	commit, changed := "", ""
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range build.Settings {
			switch {
			case setting.Key == "vcs.revision":
				commit = fmt.Sprintf("commit %.10s, ", setting.Value)
			case setting.Key == "vcs.modified" && setting.Value == "true":
				changed = "with changes, "
			}
		}
	}
	return fmt.Sprintf("%s (%s%s%s, %s/%s)", assets.Version, commit, changed, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
