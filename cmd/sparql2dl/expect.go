package main

import (
	"fmt"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/flags"
	"github.com/spf13/pflag"
)

// An expectation is the answer without which a script should stop.
type expectation string

const (
	expectTrue     expectation = "true"
	expectFalse    expectation = "false"
	expectEmpty    expectation = "empty"
	expectNonempty expectation = "nonempty"
)

func (e *expectation) declare(set *pflag.FlagSet) {
	flags.Choice(set, e, "expect", "print the result, and exit with status 1 unless it is as named: true or false for ASK, else empty or nonempty",
		expectTrue, expectFalse, expectEmpty, expectNonempty)
}

func (e expectation) suits(form sparql2dl.Form) error {
	switch isOfASK := e == expectTrue || e == expectFalse; {
	case e == "" || isOfASK == (form == sparql2dl.BooleanForm):
		return nil
	case isOfASK:
		return fmt.Errorf("--expect %s is for ASK; use empty or nonempty", e)
	}
	return fmt.Errorf("--expect %s is not for ASK; use true or false", e)
}

func (e expectation) check(result *sparql2dl.Result) error {
	actual := expectEmpty
	switch {
	case result.Boolean():
		actual = expectTrue
	case result.Form() == sparql2dl.BooleanForm:
		actual = expectFalse
	case result.Len() > 0:
		actual = expectNonempty
	}
	if e == "" || e == actual {
		return nil
	}
	return fmt.Errorf("the result is %s, and --expect says %s", actual, e)
}
