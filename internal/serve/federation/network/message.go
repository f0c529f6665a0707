package network

import (
	"encoding/json"
	"io"
	"time"
)

// version changes when the messages do.
const version = 1

// A Message goes from the coordinator to a session. It opens the session, closes
// it, or else asks for a step.
type Message struct {
	Version int    `json:"version"`
	Session string `json:"session"`
	Open    *Run   `json:"open,omitempty"`
	Close   bool   `json:"close,omitempty"`

	// Blind says that there is no upper bound yet, so nothing is known to be true.
	Blind   bool             `json:"blind,omitempty"`
	Imports map[string]delta `json:"imports,omitempty"`
}

// A Run is what NOW, RAND and the like depend on. They must give the same in every step.
type Run struct {
	Now  time.Time `json:"now"`
	Seed uint64    `json:"seed,string"`
}

// A Reply answers a [Message]: with a description if that opened the session, and
// with the graph's True and Reached triples after a step.
type Reply struct {
	Description *Description `json:"description,omitempty"`
	Graph       delta        `json:"graph"`
}

// A Description says how a server makes one of its graphs.
type Description struct {
	// ID is the same for one graph of one server, by whatever way it is reached.
	ID string `json:"id"`
	// Imports are the graphs of other servers that its views read.
	Imports []string `json:"imports,omitempty"`
	// Aggregates says that an aggregate or a slice depends on an import.
	Aggregates bool `json:"aggregates,omitempty"`
	// Views is what strong safety needs to know of them, and Graph is what they call this graph.
	Views []View `json:"views,omitempty"`
	Graph string `json:"graph"`
}

// A View is a rule, as far as what it reads and writes.
type View struct {
	Place  string   `json:"place"`
	Reads  []Access `json:"reads"`
	Writes []Access `json:"writes"`
}

// An Access is a [strongsafety.Access] to a graph of the server or to an import.
// An empty Predicate or Class is any.
type Access struct {
	Graph     string `json:"graph"`
	Imported  bool   `json:"imported,omitempty"`
	Predicate string `json:"predicate,omitempty"`
	Class     string `json:"class,omitempty"`
	Marked    bool   `json:"marked,omitempty"`
}

// Encode writes a [Message] or a [Reply].
func Encode(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false) // which would spell each bracket of an IRI with six bytes
	return encoder.Encode(value)
}
