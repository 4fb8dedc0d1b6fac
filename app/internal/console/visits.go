package console

func newVisitsPage(c *console) page {
	return page{title: c.screenName(visitsScreen), body: paragraph(c.data.Dir())}
}
