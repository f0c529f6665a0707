package translate

import "github.com/sparql2dl/sparql2dl/internal/translate/algebra"

func (sc scope) service(n *algebra.Service) solutions {
	sc.fail(n.Span.Errorf("SERVICE is not supported").
		WithHint("save the endpoint's data to a file and pass it with --data or --named"))
	return solutions{}
}
