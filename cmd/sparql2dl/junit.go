package main

import (
	"encoding/xml"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/sparql2dl/sparql2dl/golden"
)

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Time    string        `xml:"time,attr"`
	Failure *junitMessage `xml:"failure"`
	Skipped *junitMessage `xml:"skipped"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitMessage struct {
	Summary string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

func writeJUnit(w io.Writer, outcomes []golden.Outcome) error {
	suite := junitSuite{Name: "sparql2dl golden", Tests: len(outcomes)}
	for _, outcome := range outcomes {
		c := junitCase{Name: outcome.Name, Class: path.Dir(outcome.Name), Time: fmt.Sprintf("%.3f", outcome.Duration.Seconds())}
		summary, _, _ := strings.Cut(outcome.Report, "\n")
		switch message := (&junitMessage{summary, outcome.Report}); outcome.Status {
		case golden.Failed:
			c.Failure, suite.Failures = message, suite.Failures+1
		case golden.Skipped:
			c.Skipped, suite.Skipped = message, suite.Skipped+1
		default:
			c.Output = outcome.Report
		}
		suite.Cases = append(suite.Cases, c)
	}
	text, err := xml.MarshalIndent(struct {
		XMLName xml.Name   `xml:"testsuites"`
		Suite   junitSuite `xml:"testsuite"`
	}{Suite: suite}, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	return err
}
