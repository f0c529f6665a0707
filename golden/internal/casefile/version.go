package casefile

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl"
)

// currentVersion is the format that this release writes. Raise it with every
// release that changes a translation or a message, and freeze that release's
// corpus in golden/testdata.
const currentVersion = 2

// The version stands in the program and in the error, since a case has at least
// one of them unless it has only a result. Files without it have version 1.
const versionWords = "golden format "

var versionLine = regexp.MustCompile(`(?m)^[%#] ` + versionWords + `(\d{1,9})[ \t]*$`)

// stamped returns the text of a golden file with the version in it, if it takes one.
func stamped(extension, text string) string {
	switch {
	case text == "":
	case extension == programFile:
		return fmt.Sprintf("%% %s%d\n%s", versionWords, currentVersion, text)
	case extension == errorFile:
		return fmt.Sprintf("%s# %s%d\n", text, versionWords, currentVersion)
	}
	return text
}

// version returns the format of the case's files.
func (c *Case) version() (int, error) {
	for _, extension := range []string{errorFile, programFile} {
		text, err := readGolden(c.sibling(extension))
		if err != nil {
			continue // the comparison reports it
		}
		match := versionLine.FindStringSubmatch(text)
		if match == nil {
			return 1, nil
		}
		version, _ := strconv.Atoi(match[1])
		if version > currentVersion {
			return 0, fmt.Errorf("%s has golden format %d, and this release knows only those up to %d; upgrade sparql2dl",
				filepath.Base(c.sibling(extension)), version, currentVersion)
		}
		return version, nil
	}
	return currentVersion, nil
}

// checkOlder checks files that an older release wrote. Its translation and its
// messages may differ from ours, so only the outcome must be the same, and the
// stored program must still solve to it.
func (c *Case) checkOlder(ctx context.Context, here place, seen observation, mode Mode) error {
	if stored, err := readGolden(c.sibling(errorFile)); err == nil {
		if isLifted(stored) || seen.failure != "" && fileOf(seen.failure) == fileOf(stored) {
			return nil
		}
	}
	changes, err := c.changes(ctx, here, seen, Mode{ResultsOnly: true})
	if err != nil || len(changes) > 0 {
		return cmp.Or(err, mismatches(changes))
	}
	if c.resultsOnly || mode.ResultsOnly {
		return nil
	}
	stored := filepath.Base(c.sibling(programFile))
	solved, err := c.observe(ctx, here, func(ctx context.Context, options sparql2dl.Options) (*sparql2dl.Program, error) {
		return sparql2dl.ParseProgram(ctx, sparql2dl.File(stored), options)
	})
	if err == nil {
		changes, err = c.changes(ctx, here, solved, Mode{ResultsOnly: true})
	}
	if err != nil || len(changes) == 0 {
		return err
	}
	return fmt.Errorf("%s no longer solves to the result:\n%w", stored, mismatches(changes))
}

// liftedRefusals are the words in which format 1 records the rules that its
// release would not run. Running them is no change in their meaning.
var liftedRefusals = []string{
	"this triple holds a new value and feeds its own rule",
	"an aggregate, LIMIT or OFFSET over this pattern depends on its own result",
	"an aggregate, LIMIT or OFFSET in this rule needs a value that comes from the rule's own recursion",
}

func isLifted(stored string) bool {
	first, _, _ := strings.Cut(stored, "\n")
	return slices.ContainsFunc(liftedRefusals, func(words string) bool { return strings.Contains(first, words) })
}

var leadingFile = regexp.MustCompile(`^[^:\n]*\.\w+:`)

// fileOf returns the file that a message is about, or "".
func fileOf(message string) string { return leadingFile.FindString(message) }
