// Package metrics scores predictions, and says how sure a score or a difference is.
package metrics

// Confusion counts trials by true class (row) and predicted class (column).
type Confusion [][]int

// Tally counts predictions.
func Tally(truth, predicted []int, classes int) Confusion {
	c := make(Confusion, classes)
	for class := range c {
		c[class] = make([]int, classes)
	}
	for i, class := range truth {
		c[class][predicted[i]]++
	}
	return c
}

// Margins counts the trials of a class, and the calls for it.
func (c Confusion) Margins(class int) (actual, called float64) {
	for other := range c {
		actual += float64(c[class][other])
		called += float64(c[other][class])
	}
	return actual, called
}

// Recall is the share of a class's trials that were found; 0 when it has none.
func (c Confusion) Recall(class int) float64 {
	actual, _ := c.Margins(class)
	return float64(c[class][class]) / max(actual, 1)
}

// Precision is the share of the calls for a class that were right; 0 when it was never called.
func (c Confusion) Precision(class int) float64 {
	_, called := c.Margins(class)
	return float64(c[class][class]) / max(called, 1)
}

// Mean averages a figure such as Precision over the classes that have trials.
func (c Confusion) Mean(figure func(class int) float64) float64 {
	var sum, present float64
	for class := range c {
		if actual, _ := c.Margins(class); actual > 0 {
			sum += figure(class)
			present++
		}
	}
	return sum / max(present, 1)
}

// BalancedAccuracy is the mean recall, which always naming the commonest class cannot raise.
func (c Confusion) BalancedAccuracy() float64 { return c.Mean(c.Recall) }

// Kappa is Cohen's: agreement beyond chance, as a share of the most there could be.
func (c Confusion) Kappa() float64 {
	var total, agreed, expected float64
	for class := range c {
		actual, called := c.Margins(class)
		total += actual
		agreed += float64(c[class][class])
		expected += actual * called
	}
	if expected == total*total {
		return 0
	}
	return (agreed*total - expected) / (total*total - expected)
}
