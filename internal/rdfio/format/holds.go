package format

import "fmt"

// CheckHolds reports whether f suits a result that is, or is not, a graph.
func (f Format) CheckHolds(graph bool) error {
	switch {
	case graph && !f.AsGraph().IsGraph():
		return fmt.Errorf("the result is a graph, and %s is a format for rows; use one of %s", f, Names(ForGraphs()))
	case !graph && !f.IsRows():
		return fmt.Errorf("the result is not a graph, and %s is a format for graphs; use one of %s", f, Names(ForRows()))
	}
	return nil
}
