package remote

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/zeebo/xxh3"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/blanks"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/results"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// Services are the external atoms &service and &service_silent for one run.
// They remember each answer, since an atom must not change its mind.
type Services struct {
	client *Client
	warn   func(*source.Diagnostic)

	mu      sync.Mutex // held while asking, so a run makes one request at a time
	answers map[xxh3.Uint128]answer
}

type answer struct {
	rows [][]rdf.Term
	err  error
}

// Services returns the atoms, with no answer yet.
func (c *Client) Services(warn func(*source.Diagnostic)) *Services {
	return &Services{client: c, warn: warn}
}

// External returns one of the two atoms.
func (s *Services) External(name string) (native.External, bool) {
	if name != datalog.Service && name != datalog.SilentService {
		return nil, false
	}
	return s, true
}

var errServiceUsage = errors.New(`write it as &service[Endpoint, "?a ?b", "{ pattern }"](Row, A, B), perhaps with "?a", {A : atom} as further inputs`)

// Prepare implements [native.External].
func (s *Services) Prepare(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	q, err := selectOf(call)
	if err != nil {
		return nil, err
	}
	silent := call.Name == datalog.SilentService
	tuple := make([]store.ID, len(call.Outputs))
	return func(ctx context.Context, in *native.Arguments, emit func([]store.ID)) error {
		var values values
		if len(in.Selections) > 0 && in.Selections[0].Len() == 0 {
			return nil
		} else if len(q.given) > 0 {
			values = spellValues(terms, q.given, in.Selections[0])
		}
		if in.Values[0] == store.Null {
			return source.Span{}.Errorf("the variable that names the endpoint is unbound").
				WithHint("leave out such solutions first: { … FILTER BOUND(?endpoint) } SERVICE ?endpoint { … }")
		}
		rows, err := s.ask(ctx, terms.Term(in.Values[0]), q, values, silent)
		for i, row := range rows {
			tuple[0] = terms.Intern(datalog.Int(int64(i + 1)).Value)
			for column, term := range row {
				tuple[column+1] = terms.Intern(term)
			}
			emit(tuple)
		}
		return err
	}, nil
}

// selectOf reads the constant inputs of a call.
func selectOf(call datalog.External) (q selectQuery, err error) {
	text := func(at int) string {
		t, _ := call.Inputs[at].(datalog.Term)
		if t.Value.Kind() != rdf.KindLiteral {
			err = errServiceUsage
		}
		return t.Value.Value()
	}
	switch len(call.Inputs) {
	case 5:
		q.given = strings.Fields(text(3))
		if values, _ := call.Inputs[4].(datalog.Selection); values.Atom.Predicate == "" || len(values.Template) != len(q.given) {
			return q, errServiceUsage
		}
		fallthrough
	case 3:
		q.columns, q.pattern = strings.Fields(text(1)), text(2)
		if _, isTerm := call.Inputs[0].(datalog.Term); isTerm && len(call.Outputs) == len(q.columns)+1 {
			return q, err
		}
	}
	return q, errServiceUsage
}

func (s *Services) ask(ctx context.Context, endpoint rdf.Term, q selectQuery, values values, silent bool) ([][]rdf.Term, error) {
	key := xxh3.HashString128(fmt.Sprintf("%v %q %t", endpoint, q.text(values), silent))
	s.mu.Lock()
	defer s.mu.Unlock()
	a, known := s.answers[key]
	if known {
		return a.rows, a.err
	}
	if endpoint.Kind() == rdf.KindIRI {
		a.rows, a.err = s.client.selectInBatches(ctx, endpoint.Value(), q, values)
	} else {
		a.err = source.Span{}.Errorf("the endpoint of a SERVICE must be an IRI, and %v is not", endpoint)
	}
	if a.err != nil && silent && ctx.Err() == nil {
		if refused, ok := errors.AsType[*source.Diagnostic](a.err); ok { // not the endpoint's doing, so not to be kept quiet
			s.warn(source.Span{}.Errorf("SERVICE SILENT gave nothing: %s", refused.Message).WithHint("%s", refused.Hint))
		}
		a = answer{rows: [][]rdf.Term{make([]rdf.Term, len(q.columns))}}
	}
	if s.answers == nil {
		s.answers = map[xxh3.Uint128]answer{}
	}
	s.answers[key] = a
	return a.rows, a.err
}

// A selectQuery asks for the solutions of a pattern. Its variables have their "?".
type selectQuery struct {
	columns, given []string
	pattern        string
}

func (q selectQuery) text(v values) string {
	columns, where := strings.Join(q.columns, " "), q.pattern
	if columns == "" {
		columns = "*"
	}
	if len(v.variables) > 0 {
		where = "{\nVALUES (" + strings.Join(v.variables, " ") + ") {\n" + strings.Join(v.rows, "\n") + "\n}\n" + where + "\n}"
	}
	return withUsualTags("SELECT " + columns + " WHERE " + where)
}

// batchRows is how many rows of values go in one request.
const batchRows = 500

// selectInBatches asks for the solutions that have one of the values. A blank
// node's label holds for one answer only, so if two batches have blank nodes,
// and they might be the same, all values are sent again in one request.
func (c *Client) selectInBatches(ctx context.Context, endpoint string, q selectQuery, v values) (all [][]rdf.Term, err error) {
	if len(v.rows) <= batchRows {
		return c.selectRows(ctx, endpoint, q, v)
	}
	hasBlank := func(row []rdf.Term) bool { return slices.ContainsFunc(row, blanks.Any) }
	seenBlank := false
	for batch := range slices.Chunk(v.rows, batchRows) {
		rows, err := c.selectRows(ctx, endpoint, q, values{v.variables, batch})
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(rows, hasBlank) {
			if seenBlank {
				return c.selectRows(ctx, endpoint, q, v)
			}
			seenBlank = true
		}
		all = append(all, rows...)
	}
	return all, nil
}

// selectRows makes one request, and returns its rows in the order of q's columns.
func (c *Client) selectRows(ctx context.Context, endpoint string, q selectQuery, v values) ([][]rdf.Term, error) {
	text := q.text(v)
	response, err := c.query(ctx, endpoint, text, acceptRows)
	if err != nil {
		return nil, err
	}
	defer response.Close()
	set, err := response.rows(ctx, results.Options{Base: endpoint, BlankPrefix: fmt.Sprintf("r%016x_", xxh3.HashString(endpoint+" "+text))})
	if err != nil {
		return nil, err
	}
	if set.Boolean != nil {
		return nil, response.Blame(errors.New("it answered a SELECT query with true or false"))
	}
	rows := make([][]rdf.Term, len(set.Rows))
	for i := range rows {
		rows[i] = make([]rdf.Term, len(q.columns))
	}
	for column, variable := range q.columns {
		if from := slices.Index(set.Columns, variable[1:]); from >= 0 {
			for i, row := range set.Rows {
				rows[i][column] = row[from]
			}
		}
	}
	return rows, nil
}
