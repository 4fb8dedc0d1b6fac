package console

func newAnalysePage(c *console) page {
	return page{title: c.screenName(analyseScreen), body: paragraph(c.data.Dir())}
}
