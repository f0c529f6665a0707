package dataset

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/zeebo/xxh3"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
)

// An origin is where a document comes from. A file has one, however many paths
// lead to it.
type origin struct {
	name, path, base string
	blankPrefix      string
	file             os.FileInfo // nil for anything else
	readOnce, spent  bool
	reopen           func() (*input.Stream, error) // reads a copy of what could be read only once
}

// A catalog knows the origin of each location.
type catalog struct {
	parent     *catalog
	folder     string // the working folder, once it is needed
	byLocation map[string]*origin
	byStamp    map[stamp][]*origin    // narrows down which files could be the same
	unloaded   map[string]os.FileInfo // by path
	namesakes  map[string]int         // how many origins share each blank prefix but for its tie-break
}

type stamp struct {
	size, modified int64
	inode          uint64
}

func stampOf(file os.FileInfo) stamp {
	if !file.Mode().IsRegular() { // a pipe's stamp changes as it is written to
		return stamp{}
	}
	return stamp{file.Size(), file.ModTime().UnixNano(), inode(file)}
}

// find returns the origin of a location, or nil if it has none yet.
func (c *catalog) find(location string, resolve func(string) string) *origin {
	if known := c.named(location); known != nil {
		return known
	}
	if location == "-" || !c.hasFiles() {
		return nil
	}
	if file, err := c.stat(pathOf(location, resolve)); err == nil {
		return c.sameFile(file)
	}
	return nil
}

func (c *catalog) hasFiles() bool { return c != nil && (len(c.byStamp) > 0 || c.parent.hasFiles()) }

// stat asks the system once for each file, however often that is looked for before it is loaded.
func (c *catalog) stat(path string) (os.FileInfo, error) {
	if file, known := c.unloaded[path]; known {
		return file, nil
	}
	file, err := os.Stat(path)
	if err == nil {
		if c.unloaded == nil {
			c.unloaded = map[string]os.FileInfo{}
		}
		c.unloaded[path] = file
	}
	return file, err
}

func (c *catalog) named(location string) *origin {
	for ; c != nil; c = c.parent {
		if known := c.byLocation[location]; known != nil {
			return known
		}
	}
	return nil
}

func (c *catalog) sameFile(file os.FileInfo) *origin {
	for ; c != nil; c = c.parent {
		for _, known := range c.byStamp[stampOf(file)] {
			if os.SameFile(known.file, file) {
				return known
			}
		}
	}
	return nil
}

// locate returns the origin of a location, and makes one if need be.
func (c *catalog) locate(location string, resolve func(string) string) *origin {
	if known := c.named(location); known != nil {
		return known
	}
	if location == "-" {
		return c.add(location, &origin{name: input.StdinName, path: location, base: workingFolder(), readOnce: true})
	}
	path := pathOf(location, resolve)
	from := &origin{name: path, path: path, base: c.iriOf(path)}
	if file, err := c.stat(path); err == nil { // otherwise opening it will say what is wrong
		delete(c.unloaded, path)
		if known := c.sameFile(file); known != nil {
			return c.name(location, known)
		}
		from.file, from.readOnce = file, !file.Mode().IsRegular() && !file.IsDir()
	}
	return c.add(location, from)
}

// iriOf is [iri.FromPath], which would ask for the working folder each time.
func (c *catalog) iriOf(path string) string {
	if c.folder == "" {
		c.folder, _ = os.Getwd() // without it the path stays relative, as it would there
	}
	if filepath.IsLocal(path) {
		path = filepath.Join(c.folder, path)
	}
	return iri.FromPath(path)
}

// addStream makes a new origin for a document that is not a file.
func (c *catalog) addStream(location string) *origin {
	base := location
	if !iri.IsValid(base) {
		base = iri.FromPath(location)
	}
	return c.add(location, &origin{name: location, base: base, readOnce: true, spent: true})
}

func (c *catalog) add(location string, from *origin) *origin {
	c.name(location, from)
	from.blankPrefix = c.newBlankPrefix(filepath.Base(from.name))
	if from.file != nil {
		c.byStamp[stampOf(from.file)] = append(c.byStamp[stampOf(from.file)], from)
	}
	return from
}

func (c *catalog) name(location string, from *origin) *origin {
	if c.byLocation == nil {
		c.byLocation, c.byStamp, c.namesakes = map[string]*origin{}, map[stamp][]*origin{}, map[string]int{}
	}
	c.byLocation[location] = from
	return from
}

// newBlankPrefix returns a prefix that no other origin has. Results are sorted
// by label, so it depends on the file's name alone: moving files or naming them
// in another order changes nothing, unless two have the same name. Its only
// underscore ends it, so no prefix starts with another.
func (c *catalog) newBlankPrefix(fileName string) string {
	const stemLength = 8
	stem, _, _ := strings.Cut(strings.ToLower(fileName), ".")
	stem = strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, stem)
	prefix := fmt.Sprintf("f%.*s-%06x", stemLength, stem, xxh3.HashString(fileName)>>40)
	before := 0
	for layer := c; layer != nil; layer = layer.parent {
		before += layer.namesakes[prefix]
	}
	c.namesakes[prefix]++
	if before > 0 {
		prefix += "-" + strconv.Itoa(before)
	}
	return prefix + "_"
}

func pathOf(location string, resolve func(string) string) string {
	if resolve != nil {
		location = resolve(location)
	}
	if path, isFileIRI := iri.ToPath(location); isFileIRI {
		return path
	}
	return location
}

func workingFolder() string { return strings.TrimSuffix(iri.FromPath("."), "/") + "/" }
