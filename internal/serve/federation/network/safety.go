package network

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// Views describes the rules of a program for the coordinator. A rule that reads
// a graph also reads the imports that the program loads into that graph.
func Views(flow []strongsafety.Rule, program *datalog.Program, imports []string) []View {
	importsOf := map[rdf.Term][]string{}
	for _, r := range program.Rules {
		if r.Head.Predicate == datalog.Triple {
			graph := r.Head.Args[len(r.Head.Args)-1].Value
			importsOf[graph] = append(importsOf[graph], importsRead(r, imports)...)
		}
	}
	accessOf := func(a strongsafety.Access) Access {
		return Access{Graph: a.Graph.Value(), Predicate: a.Predicate.Value(), Class: a.Class.Value(), Marked: a.Marked}
	}
	var views []View
	for _, r := range flow {
		view := View{Place: r.Reason}
		if r.Span.File != nil {
			view.Place = fmt.Sprint(r.Span.Position().File, ":", r.Span.Position().Line)
		}
		for _, read := range r.Reads {
			access := accessOf(read)
			view.Reads = append(view.Reads, access)
			for _, access.Graph = range importsOf[read.Graph] {
				access.Imported = true
				view.Reads = append(view.Reads, access)
			}
		}
		for _, write := range r.Writes {
			view.Writes = append(view.Writes, accessOf(write))
		}
		views = append(views, view)
	}
	return views
}

// checkSafety refuses the cycles that may never end and span servers, since no one solver guards them.
func checkSafety(members []*member, allowUnsafe bool) error {
	var rules []strongsafety.Rule
	var serverOf []*member
	for _, m := range members {
		convert := func(accesses []Access) (converted []strongsafety.Access) {
			for _, a := range accesses {
				owner := m
				if l := m.imports[a.Graph]; a.Imported && l != nil {
					owner, a.Graph = l.from, l.from.Graph
				}
				// Each server's graphs are its own, whatever their names.
				graph := datalog.Symbol(fmt.Sprintf("%d_%x", slices.Index(members, owner), a.Graph)).Value
				topic := strongsafety.Topic{Graph: graph, Predicate: iriOrAny(a.Predicate), Class: iriOrAny(a.Class)}
				converted = append(converted, strongsafety.Access{Topic: topic, Marked: a.Marked})
			}
			return converted
		}
		for _, view := range m.Views {
			serverOf = append(serverOf, m)
			reason := fmt.Sprintf("%s, on the server of <%s>", view.Place, m.route[len(m.route)-1])
			rules = append(rules, strongsafety.Rule{Reason: reason, Reads: convert(view.Reads), Writes: convert(view.Writes)})
		}
	}
	for refusal := range strongsafety.Refusals(rules, nil, false) {
		first := serverOf[refusal.Involved[0]]
		switch {
		case !slices.ContainsFunc(refusal.Involved, func(rule int) bool { return serverOf[rule] != first }):
			// That server guards it.
		case refusal.Selects:
			return source.Span{}.Errorf("an aggregate, LIMIT or OFFSET depends on its own result, which views across servers cannot do").
				WithHint("%sput these views on one server", refusal.Shown)
		case !allowUnsafe:
			return source.Span{}.Errorf("a new value feeds its own rule across servers, so the rules may never end").
				WithHint("%sput these views on one server or, if the data bounds the recursion, pass --allow-unsafe", refusal.Shown)
		}
	}
	return nil
}

func iriOrAny(value string) rdf.Term {
	if value == "" {
		return rdf.Term{}
	}
	return rdf.IRI(value)
}
