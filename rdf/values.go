package rdf

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

const xsd = "http://www.w3.org/2001/XMLSchema#"

// Int returns an xsd:integer.
func Int(n int64) Term { return Literal(strconv.FormatInt(n, 10), xsd+"integer") }

// Float returns an xsd:double.
func Float(f float64) Term {
	text := strconv.FormatFloat(f, 'G', -1, 64)
	if math.IsInf(f, 0) {
		text = strings.TrimPrefix(strings.ToUpper(text), "+")
	}
	return Literal(text, xsd+"double")
}

// Bool returns an xsd:boolean.
func Bool(b bool) Term { return Literal(strconv.FormatBool(b), xsd+"boolean") }

// Time returns an xsd:dateTime with t's offset from UTC. If XSD cannot hold that
// offset, it gives the same instant in UTC.
func Time(t time.Time) Term {
	const widestOffset = 14 * 60 * 60
	if _, offset := t.Zone(); offset%60 != 0 || max(offset, -offset) > widestOffset {
		t = t.UTC()
	}
	return Literal(t.Format(time.RFC3339Nano), xsd+"dateTime")
}

// xsdType returns the local name of t's datatype, or "" if that is not one of XSD's.
func (t Term) xsdType() string {
	if name, ok := strings.CutPrefix(t.Datatype(), xsd); ok {
		return name
	}
	return ""
}

func (t Term) isInteger() bool {
	switch strings.ToLower(strings.TrimPrefix(t.xsdType(), "unsigned")) {
	case "long", "int", "short", "byte", "integer", "positiveinteger", "negativeinteger", "nonpositiveinteger", "nonnegativeinteger":
		return true
	}
	return false
}

func (t Term) isNot(wanted string) error {
	if !t.IsBound() {
		return errors.New("an unbound value is not " + wanted)
	}
	return fmt.Errorf("%v is not %s", t, wanted)
}

// Int returns the value of an xsd:integer, or of a type derived from it.
func (t Term) Int() (int64, error) {
	n, err := strconv.ParseInt(t.Value(), 10, 64)
	if !t.isInteger() || err != nil {
		return 0, t.isNot("an integer that fits in 64 bits")
	}
	return n, nil
}

// Float returns the nearest float64 to a number of any numeric type.
func (t Term) Float() (float64, error) {
	text, symbols := t.Value(), "+-"
	switch name := t.xsdType(); {
	case name == "double" || name == "float":
		symbols = "+-.eE"
		if slices.Contains([]string{"INF", "+INF", "-INF", "NaN"}, text) {
			return strconv.ParseFloat(text, 64)
		}
	case name == "decimal":
		symbols = "+-."
	case !t.isInteger():
		return 0, t.isNot("a number")
	}
	f, err := strconv.ParseFloat(text, 64)
	if strings.Trim(text, "0123456789"+symbols) != "" || errors.Is(err, strconv.ErrSyntax) { // Go reads more forms than XSD has
		return 0, t.isNot("a number")
	}
	return f, nil
}

// Bool returns the value of an xsd:boolean.
func (t Term) Bool() (bool, error) {
	if t.xsdType() == "boolean" {
		switch t.Value() {
		case "true", "1":
			return true, nil
		case "false", "0":
			return false, nil
		}
	}
	return false, t.isNot("a boolean")
}

// Time returns the value of an xsd:dateTime, or the start of an xsd:date, in the
// years 0 to 9999. One without a time zone is taken to be in UTC.
func (t Term) Time() (time.Time, error) {
	layout := map[string]string{"dateTime": "2006-01-02T15:04:05", "dateTimeStamp": "2006-01-02T15:04:05", "date": time.DateOnly}[t.xsdType()]
	text, days := t.Value(), 0
	if day, zone, isMidnight := strings.Cut(text, "T24:00:00"); isMidnight {
		text, days = day+"T00:00:00"+zone, 1
	}
	for _, zone := range []string{"Z07:00", ""} {
		if moment, err := time.Parse(layout+zone, text); err == nil && layout != "" {
			return moment.AddDate(0, 0, days), nil
		}
	}
	return time.Time{}, t.isNot("a date or a dateTime")
}
