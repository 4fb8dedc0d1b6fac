// Package ampforms words the kinds of source for help and errors. It is internal so that the list can grow.
package ampforms

// Usage shows how each kind of source is named.
const Usage = "sim[:strong|weak|none], replay:FILE[,FILE...], splice:FILE[,FILE...], " +
	"fieldtrip:HOST:PORT, lsl:NAME[@HOST], cyton:PORT or mobita:HOST:PORT"
