package app

import (
	"fmt"
	"log/slog"
	"os"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"headstart/assets"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

func addProtocolFlag(cmd *cobra.Command, name *string, usual string) {
	cmd.Flags().StringVar(name, "protocol", usual, "a TOML `file`, or one of "+strings.Join(protocol.Builtins(), ", "))
}

func addKeepFlag(cmd *cobra.Command, names *[]string) {
	cmd.Flags().StringSliceVar(names, "keep", nil, "`electrodes` for the decoder to use even if the cap check rates them bad, or all")
}

// loadProtocol reads what --protocol names, in the code page that --encoding does.
func loadProtocol(cmd *cobra.Command, name string) (protocol.Protocol, error) {
	encoding, _ := cmd.Flags().GetString("encoding")
	p, warning, err := protocol.LoadEncoded(name, encoding)
	if warning != "" {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
	}
	return p, err
}

// languageFlag accepts the languages that the screens speak.
type languageFlag struct{ assets.Language }

func (l *languageFlag) add(cmd *cobra.Command) {
	cmd.Flags().Var(l, "language", "the language of the screens: en or nl")
}

func (l *languageFlag) String() string { return string(l.Language) }
func (l *languageFlag) Type() string   { return "code" }

func (l *languageFlag) Set(code string) error {
	l.Language = assets.Language(strings.ToLower(code))
	if l.Language != assets.English && l.Language != assets.Dutch {
		return fmt.Errorf("use %s or %s", assets.English, assets.Dutch)
	}
	return nil
}

// largestLog is the size at which the log starts afresh; the previous one is kept beside it.
const largestLog = 5 << 20

func init() { slog.SetDefault(slog.New(slog.DiscardHandler)) }

// openData opens a data folder for visits, and logs to it until done is called.
func openData(dir string) (data *store.Store, done func(), err error) {
	if data, err = store.Open(dir); err != nil {
		return nil, nil, err
	}
	path := data.LogPath()
	if file, err := os.Stat(path); err == nil && file.Size() > largestLog {
		_ = os.Rename(path, path+".old") // failing that, it just grows
	}
	log, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o644)
	if err != nil {
		_ = data.Close()
		return nil, nil, fmt.Errorf("cannot write to the data folder: %w; choose another with --data", err)
	}
	slog.SetDefault(slog.New(slog.NewTextHandler(log, nil)))
	slog.Info("started", "version", assets.Version, "system", runtime.GOOS+"/"+runtime.GOARCH)
	return data, func() {
		slog.SetDefault(slog.New(slog.DiscardHandler))
		_, _ = log.Close(), data.Close()
	}, nil
}
