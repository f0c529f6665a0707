package translate

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
)

// A predicateNamer names the helper predicates for what they hold: hasBerth,
// maybeOwner, portGroup, partOfPath. The names have two words or more in camel
// case, so none can be a keyword or a predicate of an entailment regime.
type predicateNamer struct {
	roles  map[string]string
	rules  map[string][]datalog.Rule
	topics map[string]topicWords
	// firstReads name the columns of the helpers that have only facts.
	firstReads map[string]datalog.Atom
}

// topicWords say what a predicate is about: the first class and properties that it reads.
type topicWords struct {
	class      string
	properties []string
}

// mostProperties is how many properties, or variables, a name mentions.
const mostProperties = 2

// namePredicates changes p's rules in place.
func (t *translator) namePredicates(p *datalog.Program) {
	n := predicateNamer{t.roles, map[string][]datalog.Rule{}, map[string]topicWords{}, map[string]datalog.Atom{}}
	var helpers []string
	uses := map[string]int{}
	for _, r := range p.Rules {
		name := r.Head.Predicate
		uses[name] = 1
		n.noteReads(r)
		if t.roles[name] == "" {
			continue
		}
		if n.rules[name] == nil {
			helpers = append(helpers, name)
		}
		n.rules[name] = append(n.rules[name], r)
	}
	renamed := map[string]string{}
	for _, helper := range helpers {
		wanted := n.propose(helper)
		name := wanted
		for name != "" && uses[name] > 0 {
			uses[wanted]++
			name = beforeNumber(wanted) + strconv.Itoa(uses[wanted])
		}
		renamed[helper], uses[name] = name, 1
	}
	rename := func(a datalog.Atom) datalog.Atom {
		a.Predicate = cmp.Or(renamed[a.Predicate], a.Predicate)
		return a
	}
	for i := 0; i < len(p.Rules) && len(helpers) > 0; i++ {
		p.Rules[i] = p.Rules[i].MapReads(rename)
		p.Rules[i].Head = rename(p.Rules[i].Head)
	}
	p.Output.Atom = rename(p.Output.Atom)
}

func (n *predicateNamer) noteReads(r datalog.Rule) {
	for _, l := range r.Body {
		atom, _ := l.(datalog.Atom)
		if _, known := n.firstReads[atom.Predicate]; !known && n.roles[atom.Predicate] == "values" {
			atom.Args = atom.Args[:min(len(atom.Args), 1)]
			n.firstReads[atom.Predicate] = atom
		}
	}
}

// propose returns a name for a helper, or "" if its role says it all.
func (n *predicateNamer) propose(helper string) string {
	rules := n.rules[helper]
	first, about := rules[0], n.topicOf(helper).String()
	switch role := n.roles[helper]; role {
	case "answer":
		return n.proposeAnswer(first)
	case "group":
		return phrase(cmp.Or(variableWords(first.Head.Args), "one"), "group")
	case "values":
		return phrase(cmp.Or(variableWords(n.firstReads[helper].Args), "listed"), "values")
	case "optional":
		return phrase("maybe", cmp.Or(about, "more"))
	case "union", "either":
		one, other := n.topicOfBody(first.Body).last(), n.topicOfBody(rules[len(rules)-1].Body).last()
		if one == other || one == "" || other == "" {
			return phrase("any", cmp.Or(about, "branch"))
		}
		return phrase(one, "or", other)
	case "exists", "matched", "minus":
		return phrase("some", cmp.Or(about, "match"))
	case "truth":
		return phrase("whether", cmp.Or(about, "any"))
	case "join":
		return phrase("joined", cmp.Or(about, "rows"))
	case "distinct", "reified":
		return phrase(role, cmp.Or(about, "rows"))
	case "path", "steps", "tuples", "length", "fork":
		return phrase(cmp.Or(about, "any"), role)
	}
	return ""
}

// proposeAnswer names the solutions of a pattern.
func (n *predicateNamer) proposeAnswer(r datalog.Rule) string {
	topic := n.topicOf(r.Head.Predicate)
	var totals, keys, computed []datalog.Term
	for _, l := range r.Body {
		if group, _ := l.(datalog.Atom); n.roles[group.Predicate] == "group" {
			keys = group.Args
		}
		switch call, _ := l.(datalog.External); {
		case call.Name == datalog.Slice || call.Name == datalog.SliceDistinct:
			return phrase("first", cmp.Or(topic.String(), "rows"))
		case len(call.Inputs) > 0 && datalog.IsSelection(call.Inputs[0]) && !call.Negated:
			totals = append(totals, call.Outputs...)
		case call.Name == datalog.Eval:
			computed = append(computed, call.Outputs...)
		}
	}
	switch totalled, grouped := variableWords(totals), variableWords(keys); {
	case totalled != "" && grouped != "":
		return phrase(totalled, "per", grouped)
	case totalled != "":
		return phrase("with", totalled)
	case variableWords(computed) != "":
		return phrase("with", variableWords(computed))
	case topic.class != "" && len(topic.properties) > 0:
		return phrase(topic.class, "with", topic.properties[0])
	case topic.class != "":
		return phrase("is", topic.class)
	case len(topic.properties) > 0:
		return phrase("has", topic.String())
	case len(r.Body) == 0:
		return "emptyPattern"
	}
	return phrase(cmp.Or(variableWords(r.Head.Args), "any"), "rows")
}

func (n *predicateNamer) topicOf(helper string) topicWords {
	topic, known := n.topics[helper]
	if known {
		return topic
	}
	n.topics[helper] = topic // a path reads itself
	rules := n.rules[helper]
	if role := n.roles[helper]; len(rules) > 0 && (role == "optional" || role == "join" || role == "truth") {
		// These are about what they add to the solutions before them.
		rules = []datalog.Rule{{Body: rules[0].Body[max(0, len(rules[0].Body)-1):]}}
	}
	for _, r := range rules {
		topic = topic.and(n.topicOfBody(r.Body))
	}
	n.topics[helper] = topic
	return topic
}

// topicOfBody goes by the triples that a body reads or, failing those, by its helpers.
func (n *predicateNamer) topicOfBody(body []datalog.Literal) topicWords {
	var direct, indirect topicWords
	for _, l := range body {
		if _, isNegation := l.(datalog.Negation); isNegation {
			continue
		}
		for atom := range datalog.Reads(l) {
			if atom.Predicate == datalog.Triple || n.roles[atom.Predicate] == "quad" {
				direct = direct.and(topicOfTriple(atom))
			} else {
				indirect = indirect.and(n.topicOf(atom.Predicate))
			}
		}
	}
	if direct.String() == "" {
		return indirect
	}
	return direct
}

func topicOfTriple(a datalog.Atom) topicWords {
	property, object := a.Args[datalog.PredicateColumn].Value.Value(), a.Args[datalog.ObjectColumn].Value.Value()
	if class := camelCase(localName(object)); property == vocab.Type && class != "" {
		return topicWords{class: class}
	}
	word := camelCase(localName(property))
	if rest, ok := strings.CutPrefix(word, "Has"); ok && rest != "" && unicode.IsUpper(rune(rest[0])) {
		word = rest
	}
	if word == "" {
		return topicWords{}
	}
	return topicWords{properties: []string{word}}
}

func (t topicWords) and(other topicWords) topicWords {
	properties := including(t.properties, other.properties...)
	return topicWords{cmp.Or(t.class, other.class), properties[:min(len(properties), mostProperties)]}
}

func (t topicWords) String() string {
	if t.class != "" {
		return t.class + strings.Join(t.properties[:min(len(t.properties), 1)], "")
	}
	return strings.Join(t.properties, "And")
}

// last returns the one word that is least likely to be shared with another branch.
func (t topicWords) last() string {
	if len(t.properties) == 0 {
		return t.class
	}
	return t.properties[len(t.properties)-1]
}

func variableWords(terms []datalog.Term) string {
	var words []string
	for _, t := range terms {
		if word := camelCase(t.Variable); word != "" && len(words) < mostProperties && !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	return strings.Join(words, "And")
}

// localName returns the end of an IRI.
func localName(iri string) string {
	iri = strings.TrimRight(iri, "/#")
	return iri[strings.LastIndexAny(iri, "/#:")+1:]
}

// camelCase joins the ASCII words of a text, each with a capital. It is short, and starts with a letter.
func camelCase(text string) string {
	const longest = 24
	var joined strings.Builder
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r)
	}) {
		joined.WriteString(strings.ToUpper(word[:1]) + word[1:])
	}
	name := strings.TrimLeft(joined.String(), "0123456789")
	return name[:min(len(name), longest)]
}

// phrase joins words into the name of a predicate.
func phrase(words ...string) string {
	var name string
	for _, word := range words {
		if word != "" {
			name += strings.ToUpper(word[:1]) + word[1:]
		}
	}
	// All of an acronym that opens the name goes into lower case.
	capitals := len(name) - len(strings.TrimLeftFunc(name, unicode.IsUpper))
	lowered := max(1, min(capitals, len(words[0])))
	return strings.ToLower(name[:lowered]) + name[lowered:]
}
