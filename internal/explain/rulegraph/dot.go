package rulegraph

import (
	"fmt"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/graphviz"
)

// DOT returns g in the language of Graphviz, with a frame around each group.
// Every kind differs in shape or in words, and not by colour alone.
func (g *Graph) DOT() string {
	var out strings.Builder
	out.WriteString("digraph rules {\n  rankdir=LR; fontname=Helvetica;\n")
	out.WriteString("  node [fontname=Helvetica, fontsize=11]; edge [fontname=Helvetica, fontsize=10];\n")
	var groups []string
	members := map[string][]int{}
	for i, node := range g.Nodes {
		if node.Group != "" && members[node.Group] == nil {
			groups = append(groups, node.Group)
		}
		members[node.Group] = append(members[node.Group], i)
	}
	for i, group := range groups {
		fmt.Fprintf(&out, "  subgraph cluster%d {\n    label=%s; color=gray70;\n", i, quoted(group))
		g.writeNodes(&out, "    ", members[group])
		out.WriteString("  }\n")
	}
	g.writeNodes(&out, "  ", members[""])
	for _, edge := range g.Edges {
		fmt.Fprintf(&out, "  n%d -> n%d%s;\n", edge.From, edge.To, attributes(edge.Refused, edge.Kind.look()...))
	}
	out.WriteString("}\n")
	return out.String()
}

func (g *Graph) writeNodes(out *strings.Builder, indent string, which []int) {
	for _, i := range which {
		node := g.Nodes[i]
		label := node.Label
		if node.Kind == Query {
			label = "query " + label
		}
		fmt.Fprintf(out, "%sn%d%s;\n", indent, i, attributes(node.Refused, "label="+quoted(label), node.Kind.look()))
	}
}

func (k NodeKind) look() string {
	switch k {
	case Class:
		return "shape=hexagon"
	case Rule:
		return "shape=box, style=filled, fillcolor=gray92"
	case Query:
		return "shape=box, peripheries=2, style=filled, fillcolor=lightyellow"
	case Schema:
		return "shape=note"
	default:
		return "shape=ellipse"
	}
}

func (k EdgeKind) look() []string {
	switch k {
	case Optional:
		return []string{`label="optional"`, "arrowhead=empty"}
	case Negation:
		return []string{`label="not"`, "style=dashed", "arrowhead=tee"}
	case Aggregate:
		return []string{`label="aggregate"`, "arrowhead=diamond", "fontcolor=blue3"}
	case NewValue:
		return []string{`label="new value"`, "arrowhead=normalnormal", "fontcolor=darkorange3"}
	case Overlap:
		return []string{"style=dotted"}
	default:
		return nil
	}
}

func attributes(refused bool, list ...string) string {
	if refused {
		list = append(list, "color=red", "penwidth=3")
	}
	if len(list) == 0 {
		return ""
	}
	return " [" + strings.Join(list, ", ") + "]"
}

// longestLabel keeps a label readable, and within what Graphviz can scan.
const longestLabel = 200

// quoted returns text as a label, less its middle if it is long.
func quoted(text string) string {
	if runes := []rune(text); len(runes) > longestLabel {
		text = string(runes[:longestLabel/2]) + "…" + string(runes[len(runes)-longestLabel/2:])
	}
	return graphviz.Label(text)
}
