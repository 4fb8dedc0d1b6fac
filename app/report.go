package app

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"headstart/assets"
	"headstart/experiment/report"
	"headstart/experiment/store"
)

func init() { commands = append(commands, newReportCommand) }

type reportFlags struct {
	data, out, day, language string
	each, archive            bool
}

func newReportCommand() *cobra.Command {
	var f reportFlags
	cmd := &cobra.Command{
		Use:   "report [VISIT...]",
		Short: "Write a day's report and table, or a visit's report and take-home card",
		Long: `Without a VISIT, writes the latest day's report (HTML) and its table of visits (CSV).
With one, such as 7, sub-0007 or sub-0007_ses-02, writes its report and its card (PNG and PDF).
Prints the path of each file. It may run while the console is using the data folder.`,
		Example: `  headstart report
  headstart report --day 2026-08-21 --each -o friday
  headstart report 7 --archive`,
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args) },
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return f.complete(func(r store.Record) string { return r.ID.String() })
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&f.data, "data", store.DefaultDir(), "the data `folder`")
	flags.StringVarP(&f.out, "output", "o", "", "write to this `folder` (default cards-and-reports in the data folder)")
	flags.StringVar(&f.day, "day", "", "the `date` to report, such as 2026-08-21, or all (default the latest with visits)")
	flags.BoolVar(&f.each, "each", false, "also write the report and card of each of the day's visits")
	flags.BoolVar(&f.archive, "archive", false, "also write each visit's recordings, model and results as a ZIP file")
	flags.StringVar(&f.language, "language", string(assets.English), "the `language` of reports, en or nl; a card is in its visitor's")
	_ = cmd.MarkFlagDirname("output")
	_ = cmd.RegisterFlagCompletionFunc("day", func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		return f.complete(report.DateOf)
	})
	return cmd
}

func (f *reportFlags) run(cmd *cobra.Command, args []string) error {
	language := assets.Language(strings.ToLower(f.language))
	if language != assets.English && language != assets.Dutch {
		return fmt.Errorf("there are no reports in %q; use --language en or nl", f.language)
	}
	if len(args) > 0 && f.day != "" {
		return errors.New("name either visits or a --day, not both")
	}
	if i := slices.IndexFunc(args, func(arg string) bool { _, ok := parseVisit(arg); return !ok }); i >= 0 {
		return fmt.Errorf("%q names no visit; use a form such as 7 or sub-0007_ses-01, --day for a date, or --data for a folder", args[i])
	}
	data, err := store.View(f.data)
	if err != nil {
		return err
	}
	records, unreadable := data.List()
	if unreadable != nil {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning: left out of the report:", unreadable)
	}
	if len(records) == 0 {
		return fmt.Errorf("the data folder %s holds no visits; run one first, or name another folder with --data", f.data)
	}
	writer := reportWriter{cmd, data, cmp.Or(f.out, data.ReportDir()), language, f.archive}
	if len(args) > 0 {
		visits, err := namedVisits(records, args)
		if err != nil {
			return err
		}
		return writer.visits(visits)
	}
	days, err := chooseDays(report.Days(records), f.day)
	for _, day := range days {
		err = writer.save(report.DayFiles(language, day))
		if err == nil && (f.each || f.archive) {
			err = writer.visits(day.Visits)
		}
		if err != nil {
			break
		}
	}
	return err
}

func (f *reportFlags) complete(describe func(store.Record) string) ([]string, cobra.ShellCompDirective) {
	var values []string
	if data, err := store.View(f.data); err == nil {
		records, _ := data.List() // the readable ones will do
		for _, record := range records {
			values = append(values, describe(record))
		}
	}
	return slices.Compact(values), cobra.ShellCompDirectiveNoFileComp
}

// parseVisit reads 7, sub-0007 or sub-0007_ses-02. Without a session, the ID's is zero.
func parseVisit(text string) (id store.ID, ok bool) {
	visitor, session, hasSession := strings.Cut(strings.TrimPrefix(strings.ToLower(text), "sub-"), "_ses-")
	var err error
	id.Visitor, err = strconv.Atoi(visitor)
	if err == nil && hasSession {
		id.Session, err = strconv.Atoi(session)
	}
	return id, err == nil
}

func namedVisits(records []store.Record, names []string) ([]store.Record, error) {
	var visits []store.Record
	for _, name := range names {
		id, _ := parseVisit(name)
		before := len(visits)
		for _, record := range records {
			if record.ID == id || record.ID.Visitor == id.Visitor && id.Session == 0 {
				visits = append(visits, record)
			}
		}
		if len(visits) == before {
			return nil, fmt.Errorf("there is no visit %s in the data folder; the latest is %s", name, records[0].ID)
		}
	}
	return visits, nil
}

func chooseDays(days []report.Day, date string) ([]report.Day, error) {
	switch date {
	case "":
		return days[len(days)-1:], nil
	case "all":
		return days, nil
	}
	var dates []string
	for _, day := range days {
		if day.Date == date {
			return []report.Day{day}, nil
		}
		dates = append(dates, day.Date)
	}
	return nil, fmt.Errorf("there are no visits on %q; use --day all or one of %s", date, strings.Join(dates, ", "))
}

type reportWriter struct {
	cmd      *cobra.Command
	data     *store.Store
	dir      string
	language assets.Language
	archive  bool
}

func (w reportWriter) visits(records []store.Record) error {
	for _, record := range records {
		if err := w.cmd.Context().Err(); err != nil {
			return err
		}
		visit, err := report.Load(w.data, record)
		if err != nil {
			fmt.Fprintf(w.cmd.ErrOrStderr(), "warning: %s is shown without some of its EEG: %v\n", record.ID, err)
		}
		files, err := report.VisitFiles(w.language, visit)
		if err == nil && w.archive {
			var archive report.File
			archive, err = report.Archive(w.data, record.ID)
			files = append(files, archive)
		}
		if err := w.save(files, err); err != nil {
			return err
		}
	}
	return nil
}

// save takes the results of a call that makes files.
func (w reportWriter) save(files []report.File, err error) error {
	if err != nil {
		return err
	}
	for _, file := range files {
		path, err := file.Save(w.dir)
		if err != nil {
			return err
		}
		fmt.Fprintln(w.cmd.OutOrStdout(), path)
	}
	return nil
}
