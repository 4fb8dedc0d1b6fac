package console

func newResultsPage(c *console) page {
	return page{
		title: c.screenName(resultsScreen), body: paragraph(c.snap.Record.ID.String()),
		primary: c.primary(c.tr.Sprintf("Next visitor"), c.nextVisitor),
	}
}
