package network

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/data/remote"
)

// maxMembers is how many graphs one evaluation may involve.
const maxMembers = 256

// A member is the coordinator's end of a session.
type member struct {
	Description
	route   []string // the names to follow to it, from the coordinator on
	imports map[string]*link
	said    ledger
	known   Graph

	stepped, blind bool // of its last step
}

// A link carries one member's graph to another that imports it.
type link struct {
	from *member
	sent ledger
}

type coordinator struct {
	client  *remote.Client
	session string
	members []*member
}

// Evaluate returns the True and the Possible triples of graphs that live on
// sparql2dl servers. If any server fails, it fails.
func Evaluate(ctx context.Context, client *remote.Client, names []string, run Run, allowUnsafe bool) ([]Graph, error) {
	c := &coordinator{client: client, session: rand.Text()}
	defer c.closeAll(ctx)
	var graphs []Graph
	for _, name := range names {
		m, err := c.open(ctx, []string{name}, run)
		if err != nil {
			return nil, err
		}
		graphs = append(graphs, m.known)
	}
	for i := 0; i < len(c.members); i++ {
		m := c.members[i]
		for _, name := range m.Imports {
			from, err := c.open(ctx, append(slices.Clip(m.route), name), run)
			if err != nil {
				return nil, err
			}
			m.imports[name] = &link{from: from}
		}
	}
	if err := checkSafety(c.members, allowUnsafe); err != nil {
		return nil, err
	}
	return graphs, c.stratify(ctx)
}

func (c *coordinator) open(ctx context.Context, route []string, run Run) (*member, error) {
	m := &member{route: route, imports: map[string]*link{}, known: Graph{}}
	err := c.send(ctx, m, Message{Open: &run}, func(reply Reply) error {
		if reply.Description == nil {
			return errors.New("it did not open a session")
		}
		m.Description = *reply.Description
		return nil
	})
	if err != nil {
		return nil, err
	}
	if at := slices.IndexFunc(c.members, func(other *member) bool { return other.ID == m.ID }); at >= 0 {
		return c.members[at], nil
	}
	if c.members = append(c.members, m); len(c.members) > maxMembers {
		return nil, fmt.Errorf("<%s> depends on more than the limit of %d networked graphs", route[0], maxMembers)
	}
	return m, nil
}

// stratify repeats the computation until the aggregates have read its own
// result. No cycle passes through one, so each pass settles at least one more.
func (c *coordinator) stratify(ctx context.Context) error {
	passes := 2
	for _, m := range c.members {
		passes += len(m.Views)
	}
	for range passes {
		if err := c.alternate(ctx); err != nil {
			return err
		}
		if !slices.ContainsFunc(c.members, func(m *member) bool { return m.Aggregates }) {
			return nil
		}
		if !c.remark(func(m Marks) Marks { return m.like(WasTrue, True).like(WasPossible, Possible) }) {
			return nil
		}
		c.remark(func(m Marks) Marks { return m & (WasTrue | WasPossible) })
	}
	return errors.New("an aggregate, LIMIT or OFFSET in the networked graphs depends on its own result")
}

// alternate computes the well-founded model.
func (c *coordinator) alternate(ctx context.Context) error {
	for blind := true; ; blind = false {
		c.remark(func(m Marks) Marks { return m.like(Reached, True) })
		if err := c.spread(ctx, Reached, blind); err != nil {
			return err
		}
		if moved := c.remark(func(m Marks) Marks { return m.like(Possible, Reached) }); !moved && !blind {
			return nil
		}
		if err := c.spread(ctx, True, false); err != nil {
			return err
		}
	}
}

// like returns m with one mark set just if another is.
func (m Marks) like(mark, model Marks) Marks {
	if m&model != 0 {
		return m | mark
	}
	return m &^ mark
}

// remark applies a change to every triple, and reports whether any differs.
func (c *coordinator) remark(change func(Marks) Marks) (changed bool) {
	for _, m := range c.members {
		for t, marks := range m.known {
			if now := change(marks); now != marks {
				m.known[t], changed = now, true
			}
		}
	}
	return changed
}

// spread gives a mark to each triple that its server gives it, until there is no new one.
func (c *coordinator) spread(ctx context.Context, mark Marks, blind bool) error {
	for changed := true; changed; {
		changed = false
		held := 0
		for _, m := range slices.Backward(c.members) { // what was found last is mostly imported by the others
			if err := c.step(ctx, m, blind); err != nil {
				return err
			}
			for t, marks := range m.said.marks {
				if marks&mark != 0 && m.known[t]&mark == 0 {
					m.known[t] |= mark
					changed = true
				}
			}
			if held += len(m.known); held > MaxTriples {
				return errTooMany
			}
		}
	}
	return nil
}

// step brings a member up to date, unless it is.
func (c *coordinator) step(ctx context.Context, m *member, blind bool) error {
	message := Message{Blind: blind && len(m.imports) > 0, Imports: map[string]delta{}}
	for name, l := range m.imports {
		if news := l.sent.update(l.from.known); !news.isEmpty() {
			message.Imports[name] = news
		}
	}
	if m.stepped && m.blind == message.Blind && len(message.Imports) == 0 {
		return ctx.Err()
	}
	m.stepped, m.blind = true, message.Blind
	return c.send(ctx, m, message, func(reply Reply) error { return m.said.apply(ctx, reply.Graph) })
}

// send delivers a message, and blames the server for a reply that take refuses.
func (c *coordinator) send(ctx context.Context, to *member, message Message, take func(Reply) error) error {
	message.Version, message.Session = version, c.session
	var body bytes.Buffer
	if err := Encode(&body, message); err != nil {
		return err
	}
	response, err := c.client.Tell(ctx, to.route, &body)
	if err != nil {
		return err
	}
	defer response.Close()
	var reply Reply
	if err = json.NewDecoder(response).Decode(&reply); err == nil {
		err = take(reply)
	}
	if err != nil {
		return response.Blame(err)
	}
	return nil
}

// closeAll does not wait long, nor mind a failure: sessions also expire.
func (c *coordinator) closeAll(ctx context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 10*time.Second)
	var all sync.WaitGroup
	for _, m := range c.members {
		all.Go(func() { _ = c.send(ctx, m, Message{Close: true}, func(Reply) error { return nil }) })
	}
	go func() { all.Wait(); cancel() }()
	select {
	case <-ctx.Done():
	case <-time.After(300 * time.Millisecond): // the rest goes on behind the caller's back
	}
}
