// Package konclude asks the OWL 2 DL reasoner Konclude about an ontology.
//
// Konclude runs as a child process on a temporary file in functional-style syntax
// (syntax.go). Every question is put as a fresh class, so its commands
// realization and classification answer them all.
//
// Version 0.7 hangs with a single worker and ends with status 0 after an error.
// It also gets some questions wrong, depending on how they are put, so each is put
// in two ways (ask.go). It passes over keys, which is for the caller to make up for.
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
	"sync/atomic"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
)

// DefaultTimeout bounds one question to Konclude where the context has no deadline.
const DefaultTimeout = 5 * time.Minute

// ErrInconsistent says that the axioms have no model.
var ErrInconsistent = errors.New("the ontology is inconsistent")

// A Reasoner is an installed Konclude.
type Reasoner struct {
	Path    string
	Timeout time.Duration
	// Unchecked is set once a question has had no answer when put in the careful way.
	Unchecked atomic.Bool
}

// Find returns the Konclude on PATH, or nil.
func Find() *Reasoner {
	for _, name := range []string{"Konclude", "konclude"} {
		if path, err := exec.LookPath(name); err == nil {
			return &Reasoner{Path: behindLauncher(path), Timeout: DefaultTimeout}
		}
	}
	return nil
}

// behindLauncher returns the program to run for the one on PATH. Konclude's
// download has a script that starts Binaries/Konclude by a relative path, and
// splits its arguments at spaces. Killing it would leave the reasoner running.
func behindLauncher(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if binary, err := exec.LookPath(filepath.Join(filepath.Dir(path), "Binaries", "Konclude")); err == nil {
		return binary
	}
	return path
}

// Check returns [ErrInconsistent] if the axioms are.
func (r *Reasoner) Check(ctx context.Context, axioms []*owl.Expr) error {
	ctx, cancel := r.bound(ctx)
	defer cancel()
	return r.run(ctx, "consistency", write(Task{Axioms: axioms}, false), nil)
}

func (r *Reasoner) bound(ctx context.Context) (context.Context, context.CancelFunc) {
	if _, limited := ctx.Deadline(); limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeoutCause(ctx, r.Timeout, fmt.Errorf("no answer from Konclude in %v; --timeout sets another limit", r.Timeout))
}

// run gives each axiom of Konclude's answer to found, with the names in it.
func (r *Reasoner) run(ctx context.Context, command string, doc *document, found func(axiom string, names []string)) error {
	folder, err := os.MkdirTemp("", "sparql2dl-")
	if err != nil {
		return fmt.Errorf("cannot write the input of Konclude: %w", err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	if folder, err = filepath.Abs(folder); err != nil {
		return fmt.Errorf("cannot write the input of Konclude: %w", err)
	}
	input, output := filepath.Join(folder, "ontology.ofn"), filepath.Join(folder, "answer.xml")
	if err := os.WriteFile(input, doc.text.Bytes(), 0o600); err != nil {
		return fmt.Errorf("cannot write the input of Konclude: %w", err)
	}
	// Any other script runs in its own folder, where its relative paths hold.
	process := exec.CommandContext(ctx, r.Path, append([]string{command, "-w", "2", "-i", input, "-o", output}, settings(command, doc)...)...)
	process.Dir, process.WaitDelay = filepath.Dir(r.Path), 200*time.Millisecond
	log, err := process.CombinedOutput()
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if err := verdict(string(log), err); err != nil {
		return err
	}
	answer, err := os.Open(output)
	if err != nil {
		return errors.New("the reasoner Konclude ended without an answer")
	}
	defer func() { _ = answer.Close() }()
	if found == nil {
		return nil
	}
	return readAnswer(ctx, answer, found)
}

// settings takes from Konclude the choice of whether to build a whole model at
// once, over which it can deadlock. Realization misses answers if it is taken.
func settings(command string, doc *document) []string {
	const group = "+Konclude.Calculation.Precomputation."
	var all []string
	if doc.asInclusions {
		// With this cache it is much faster, and misses what follows from a
		// cardinality on a neighbour. So the careful way goes without it.
		all = append(all, "+Konclude.Calculation.Optimization.CompletionGraphCaching=false")
	}
	switch {
	case command == "realization":
		return all
	case len(doc.names) > mostNominals, command == "classification" && !doc.asInclusions:
		return append(all, group+"ConditionalFullCompletionGraphConstruction=false")
	}
	return append(all, group+"ForceFullCompletionGraphConstruction=true")
}

// verdict returns what went wrong, which only the log may tell.
func verdict(log string, exit error) error {
	if strings.Contains(log, "' is inconsistent.") {
		return ErrInconsistent
	}
	for line := range strings.Lines(log) {
		_, message, _ := strings.Cut(strings.TrimSpace(line), ">> ")
		if strings.HasPrefix(line, "{error}") && !strings.Contains(message, "XML pars") { // it tries XML first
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
