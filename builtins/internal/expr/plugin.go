package expr

import (
	"fmt"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func pluginCall(name string, plugin Function) strict {
	return func(c *call) *value {
		args := make([]rdf.Term, len(c.args)) // the plugin may keep them
		for i, v := range c.args {
			args[i] = termkey.Term(string(v.appendKey(c.buf)))
		}
		result, err := plugin.Call(name, args)
		if err != nil {
			return c.stop(err)
		}
		if !result.IsBound() {
			return c.fail("the plugin gives an error, or a term that RDF does not allow")
		}
		return c.result.setTerm(result)
	}
}

// Call runs a plugin. Its error, like a term that RDF does not allow, gives the
// zero Term. Only a panic or a passed limit is an error that should stop the run.
func (f Function) Call(name string, args []rdf.Term) (result rdf.Term, stop error) {
	defer func() {
		if reason := recover(); reason != nil {
			result, stop = rdf.Term{}, fmt.Errorf("the plugin <%s> panicked: %v", name, reason)
		}
	}()
	if t, err := f(args); err == nil && isWellFormed(t) {
		result = t
	}
	if len(result.Value()) > MaxString {
		return rdf.Term{}, ErrStringLimit
	}
	return result, nil
}

func isWellFormed(t rdf.Term) bool {
	switch {
	case !utf8.ValidString(t.Value()):
		return false
	case t.Kind() == rdf.KindTriple:
		subject, predicate, object := t.Triple()
		return isWellFormed(subject) && isWellFormed(predicate) && isWellFormed(object)
	case t.Kind() == rdf.KindIRI:
		return isValidIRI(t.Value())
	case t.Language() != "":
		return lexical.IsLanguageTag(t.Language())
	default:
		return t.Kind() != rdf.KindLiteral || isDatatype(t.Datatype())
	}
}
