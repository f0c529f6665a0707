// Package konclude asks the OWL 2 DL reasoner Konclude about an ontology.
//
// Konclude runs as a child process on a temporary file in functional-style syntax
// (syntax.go). Every question is put as a fresh class, so its commands
// realization and classification answer them all.
//
// Version 0.7 hangs with a single worker, ends with status 0 after an error,
// and passes over keys. The first two are dealt with here.
package konclude

import (
	"bufio"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/owl"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// DefaultTimeout bounds one run of Konclude where the context has no deadline.
const DefaultTimeout = 5 * time.Minute

// ErrInconsistent says that the axioms have no model.
var ErrInconsistent = errors.New("the ontology is inconsistent")

// A Reasoner is an installed Konclude.
type Reasoner struct {
	Path    string
	Timeout time.Duration
}

// Find returns the Konclude on PATH, or nil.
func Find() *Reasoner {
	for _, name := range []string{"Konclude", "konclude"} {
		if path, err := exec.LookPath(name); err == nil {
			return &Reasoner{Path: path, Timeout: DefaultTimeout}
		}
	}
	return nil
}

// A Task is some axioms, and the class expressions to ask about.
type Task struct {
	Axioms      []*owl.Expr
	Individuals []rdf.Term // any that no axiom mentions are still members of classes
	Classes     []*owl.Expr

	membersOnly bool // it is enough that each fresh class includes its expression
}

// Members returns the individuals in each of the task's Classes.
func (r *Reasoner) Members(ctx context.Context, task Task) ([][]rdf.Term, error) {
	task.membersOnly = true
	doc := write(task)
	members := make([][]rdf.Term, len(task.Classes))
	err := r.run(ctx, "realization", doc, func(axiom string, names []string) {
		if axiom != "ClassAssertion" || len(names) != 2 {
			return
		}
		for _, class := range doc.asked[names[0]] {
			if individual, known := doc.individuals[names[1]]; known {
				members[class] = append(members[class], individual)
			}
		}
	})
	return members, err
}

// A Hierarchy is the subsumptions among the Classes of a task.
type Hierarchy struct {
	doc   *document
	above map[string][]string
}

// Classify returns the hierarchy of a task's Classes.
func (r *Reasoner) Classify(ctx context.Context, task Task) (*Hierarchy, error) {
	h := &Hierarchy{doc: write(task), above: map[string][]string{}}
	return h, r.run(ctx, "classification", h.doc, func(axiom string, names []string) {
		switch {
		case axiom == "SubClassOf" && len(names) == 2:
			h.above[names[0]] = append(h.above[names[0]], names[1])
		case axiom == "EquivalentClasses":
			for i, name := range names {
				h.above[name] = append(h.above[name], names[(i+1)%len(names)])
			}
		}
	})
}

// Above returns the classes that subsume one, all by their place in the task.
func (h *Hierarchy) Above(class int) []int {
	var found []int
	seen := map[string]bool{}
	for pending := []string{h.doc.classes[class], owl.Thing().Value()}; len(pending) > 0; pending = pending[1:] {
		if name := pending[0]; !seen[name] {
			seen[name], found = true, append(found, h.doc.asked[name]...)
			pending = append(pending, h.above[name]...)
		}
	}
	if seen[owl.Nothing().Value()] {
		found = found[:0]
		for i := range h.doc.classes {
			found = append(found, i)
		}
	}
	return found
}

// Check returns [ErrInconsistent] if the axioms are.
func (r *Reasoner) Check(ctx context.Context, axioms []*owl.Expr) error {
	return r.run(ctx, "consistency", write(Task{Axioms: axioms}), nil)
}

// run gives each axiom of Konclude's answer to found, with the names in it.
func (r *Reasoner) run(ctx context.Context, command string, doc *document, found func(axiom string, names []string)) error {
	folder, err := os.MkdirTemp("", "sparql2dl-")
	if err != nil {
		return fmt.Errorf("cannot write the input of Konclude: %w", err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	const input, output = "ontology.ofn", "answer.xml"
	if err := os.WriteFile(filepath.Join(folder, input), doc.text.Bytes(), 0o600); err != nil {
		return fmt.Errorf("cannot write the input of Konclude: %w", err)
	}
	if _, limited := ctx.Deadline(); !limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, r.Timeout, fmt.Errorf("no answer from Konclude in %v; --timeout sets another limit", r.Timeout))
		defer cancel()
	}
	process := exec.CommandContext(ctx, r.Path, command, "-w", "2", "-i", input, "-o", output)
	process.Dir, process.WaitDelay = folder, 200*time.Millisecond
	log, err := process.CombinedOutput()
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if err := verdict(string(log), err); err != nil {
		return err
	}
	answer, err := os.Open(filepath.Join(folder, output))
	if err != nil {
		return errors.New("the reasoner Konclude ended without an answer")
	}
	defer func() { _ = answer.Close() }()
	if found == nil {
		return nil
	}
	return readAnswer(ctx, answer, found)
}

// verdict returns what went wrong, which only the log may tell.
func verdict(log string, exit error) error {
	for line := range strings.Lines(log) {
		_, message, _ := strings.Cut(strings.TrimSpace(line), ">> ")
		switch {
		case strings.HasSuffix(message, " is inconsistent."):
			return ErrInconsistent
		case strings.HasPrefix(line, "{error}") && !strings.Contains(message, "XML pars"):
			return fmt.Errorf("the reasoner Konclude failed: %s", message)
		}
	}
	if exit != nil {
		return fmt.Errorf("the reasoner Konclude failed: %w", exit)
	}
	return nil
}

// readAnswer reads an ontology in OWL/XML whose axioms have only names in them.
func readAnswer(ctx context.Context, answer io.Reader, found func(axiom string, names []string)) error {
	const axiomDepth = 2
	var names []string
	decoder := xml.NewDecoder(bufio.NewReader(answer))
	for depth := 0; ctx.Err() == nil; {
		token, err := decoder.RawToken()
		if err != nil {
			return fmt.Errorf("cannot read the answer of Konclude: %w", err)
		}
		switch element := token.(type) {
		case xml.StartElement:
			if depth++; depth > axiomDepth && len(element.Attr) == 1 {
				names = append(names, element.Attr[0].Value)
			}
		case xml.EndElement:
			if depth == axiomDepth {
				found(element.Name.Local, names)
				names = names[:0]
			}
			if depth--; depth == 0 {
				return nil
			}
		}
	}
	return context.Cause(ctx)
}
