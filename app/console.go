package app

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"headstart/app/internal/console"
	"headstart/experiment/store"
	"headstart/internal/display"
)

// openConsoleFrom makes the bare command open the console.
func openConsoleFrom(root *cobra.Command) {
	var source ampFlags
	var language languageFlag
	var protocolName, dir string
	source.add(root)
	root.Flag("give-up").Hidden = true // the console waits for ever
	var sourceFlags []*pflag.Flag
	root.Flags().VisitAll(func(flag *pflag.Flag) { sourceFlags = append(sourceFlags, flag) })
	language.add(root)
	addProtocolFlag(root, &protocolName, "")
	root.Flags().StringVar(&dir, "data", store.DefaultDir(), "the `folder` that keeps the visits")
	root.Long = "Play games with your EEG. Without a command, Headstart opens the console,\nwith the source, protocol and language of the last time."

	root.RunE = func(cmd *cobra.Command, _ []string) error {
		opts := console.Options{Language: language.Language}
		for _, flag := range sourceFlags {
			if flag.Changed && flag.Name != "encoding" { // which may be the protocol's
				opts.Source = new(source.setup())
			}
		}
		if protocolName != "" {
			p, err := loadProtocol(cmd, protocolName)
			if err != nil {
				return err
			}
			opts.Protocol = &p
		}
		if err := display.Check(); err != nil {
			return err
		}
		data, done, err := openData(dir)
		if err != nil {
			console.Refuse(cmd.Context(), opts.Language, err)
			return err
		}
		defer done()
		opts.Data = data
		return console.Run(cmd.Context(), opts)
	}
}
