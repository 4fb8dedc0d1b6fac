package app

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"headstart/drivers/caps"
	"headstart/experiment/protocol"
	"headstart/model"
)

// completeValues teaches the shell the values of a command's flags, and of its subcommands'.
// A flag means the same in every command, so its name decides.
func completeValues(cmd *cobra.Command) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if complete := completionOf(flag); complete != nil {
			_ = cmd.RegisterFlagCompletionFunc(flag.Name, complete) // a command's own comes first
		}
	})
	for _, sub := range cmd.Commands() {
		completeValues(sub)
	}
}

// completionOf gives nil where the shell's file names are right.
func completionOf(flag *pflag.Flag) cobra.CompletionFunc {
	switch flag.Name {
	case "amp":
		return completeAmp
	case "cap":
		return namesOrFiles(caps.Builtins)
	case "protocol":
		return namesOrFiles(protocol.Builtins)
	case "model", "start":
		return namesOrFiles(func() []string { return []string{"builtin:move", "builtin:side"} })
	case "decoder", "decoders":
		return completeDecoder
	case "data":
		return cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
	case "language":
		return oneOf("en\tEnglish", "nl\tNederlands")
	case "unit":
		return oneOf("V", "mV", "uV", "nV")
	case "gain":
		return oneOf("1", "2", "4", "6", "8", "12", "24")
	case "markers":
		return oneOf("local", "network")
	case "prior":
		return oneOf("uniform", "empirical")
	case "discriminant":
		return oneOf("linear", "diagLinear", "pseudoLinear", "quadratic", "diagQuadratic", "pseudoQuadratic")
	case "channels", "classes", "window", "band", "filter", "onsets":
		return cobra.NoFileCompletions
	}
	if kind := flag.Value.Type(); kind != "bool" && !strings.HasPrefix(kind, "string") {
		return cobra.NoFileCompletions
	}
	return nil
}

func oneOf(values ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)
}

// namesOrFiles offers built-in names, and files once no name fits.
func namesOrFiles(names func() []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		return startingWith(typed, names()), cobra.ShellCompDirectiveDefault
	}
}

// completeDecoder completes the last name of a list.
func completeDecoder(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	var lists []string
	for _, name := range model.Decoders() {
		lists = append(lists, typed[:strings.LastIndex(typed, ",")+1]+name)
	}
	return startingWith(typed, lists), cobra.ShellCompDirectiveNoFileComp
}

func completeAmp(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	specs := []string{"sim", "sim:strong", "sim:weak", "sim:none", "replay:", "splice:", "fieldtrip:localhost:1972", "lsl:", "cyton:", "mobita:"}
	if kind, _, found := strings.Cut(typed, ":"); found && (kind == "replay" || kind == "splice" || kind == "cyton") {
		start := max(len(kind), strings.LastIndex(typed, ",")) + 1
		specs = pathsAfter(typed[:start], typed[start:])
	}
	specs = startingWith(typed, specs)
	if len(specs) == 1 && strings.TrimRight(specs[0], `:/\`) != specs[0] {
		return specs, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}
	return specs, cobra.ShellCompDirectiveNoFileComp
}

// pathsAfter lists the entries of the folder being typed, each behind a prefix.
func pathsAfter(prefix, typed string) []string {
	dir, _ := filepath.Split(typed)
	entries, _ := os.ReadDir(filepath.Clean(dir)) // a folder that cannot be read offers nothing
	var paths []string
	for _, entry := range entries {
		path := prefix + dir + entry.Name()
		if entry.IsDir() {
			path += string(filepath.Separator)
		}
		paths = append(paths, path)
	}
	return paths
}

func startingWith(typed string, values []string) []string {
	return slices.DeleteFunc(slices.Clone(values), func(value string) bool { return !strings.HasPrefix(value, typed) })
}
