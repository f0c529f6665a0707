package xsd

import "strings"

func duration(kind Kind, months, seconds decimal) Value {
	switch {
	case months.abs().compare(whole(maxMonths)) > 0:
		return tooLarge(monthLimit)
	case seconds.tooLong():
		return tooLarge(digitLimit)
	case months.sign()*seconds.sign() < 0:
		return invalid()
	default:
		return Value{kind: kind, extra: int32(months.small), amount: seconds}
	}
}

func (v Value) months() decimal { return whole(int64(v.extra)) }

// parseDuration reads -?PnYnMnDTnHnMn.nS, where any part but one may be missing.
func parseDuration(lexical string, kind Kind) Value {
	s := durationScanner{scanner: scanner{rest: lexical}}
	negative := s.accept('-')
	s.expect('P')
	var months, seconds decimal
	if kind != DayTimeDuration {
		months = s.part('Y', 12).plus(s.part('M', 1))
	}
	if kind != YearMonthDuration {
		if seconds = s.part('D', secondsPerDay); s.accept('T') {
			seconds = seconds.plus(s.part('H', 3600)).plus(s.part('M', 60)).plus(s.part('S', 1))
		}
	}
	switch {
	case !s.matched() || strings.HasSuffix(lexical, "P") || strings.HasSuffix(lexical, "T"):
		return invalid()
	case s.tooLong:
		return tooLarge(digitLimit)
	default:
		return duration(kind, months.negatedIf(negative), seconds.negatedIf(negative))
	}
}

type durationScanner struct {
	scanner
	tooLong bool
}

// part reads a number with the given letter after it, if one is next, and
// returns it in units.
func (s *durationScanner) part(letter byte, unit int64) decimal {
	ahead := scanner{rest: s.rest}
	before, after := ahead.digits(), ""
	if letter == 'S' {
		after = ahead.fraction()
	}
	if before == "" || ahead.failed || !ahead.accept(letter) {
		return decimal{}
	}
	n, fits := fromDigits(before, after)
	s.rest, s.tooLong = ahead.rest, s.tooLong || !fits
	return n.times(whole(unit))
}

func (v Value) appendDuration(buf []byte) []byte {
	switch sign := v.months().sign() + v.amount.sign(); {
	case sign == 0 && v.kind == YearMonthDuration:
		return append(buf, "P0M"...)
	case sign == 0:
		return append(buf, "PT0S"...)
	case sign < 0:
		buf, v = append(buf, '-'), Negate(v)
	}
	buf = append(buf, 'P')
	for i, field := range [...]Field{Year, Month, Day, Hour, Minute, Second} {
		if field == Hour {
			buf = append(buf, 'T')
		}
		if n := v.durationField(field).amount; n.sign() != 0 {
			buf = append(n.appendTo(buf), "YMDHMS"[i])
		}
	}
	if buf[len(buf)-1] == 'T' {
		return buf[:len(buf)-1]
	}
	return buf
}

func (v Value) durationField(field Field) Value {
	days, rest := v.amount.divMod(whole(secondsPerDay))
	minutes, seconds := rest.divMod(whole(60))
	switch field {
	case Year:
		return NewInteger(int64(v.extra / 12))
	case Month:
		return NewInteger(int64(v.extra % 12))
	case Day:
		return exact(Integer, days)
	case Hour:
		return NewInteger(minutes.small / 60)
	case Minute:
		return NewInteger(minutes.small % 60)
	default:
		return exact(Decimal, seconds)
	}
}

func addDurations(a, b Value) Value {
	kind := a.kind
	if b.kind != kind {
		kind = Duration
	}
	return duration(kind, a.months().plus(b.months()), a.amount.plus(b.amount))
}

// Mean returns the mean of count values that have the given sum. Data often
// types "PT5M" as a plain xsd:duration, which XPath does not divide. Its mean is
// defined here unless it has both months and seconds.
func Mean(sum Value, count int64) Value {
	if sum.kind != Duration || sum.extra != 0 && sum.amount.sign() != 0 {
		return Divide(sum, NewInteger(count))
	}
	return duration(Duration, sum.months().over(whole(count)).rounded(0, HalfUp), sum.amount.over(whole(count)))
}

// scaleDuration multiplies or divides a duration of months or of seconds by a number.
func scaleDuration(v, by Value, operation func(a, b decimal) decimal) Value {
	if v.kind != YearMonthDuration && v.kind != DayTimeDuration || !by.kind.IsNumeric() {
		return failure(v, by)
	}
	if by = convert(by, Decimal); by.kind != Decimal {
		return by
	}
	return duration(v.kind, operation(v.months(), by.amount).rounded(0, HalfUp), operation(v.amount, by.amount))
}

// durationOrigins are the months from which XML Schema lays out two durations
// to compare them. Between them they meet every run of short and long months.
var durationOrigins = [...]civil{
	{year: 1696, month: 9, day: 1}, {year: 1697, month: 2, day: 1}, {year: 1903, month: 3, day: 1}, {year: 1903, month: 7, day: 1},
}

// endFrom returns the instant at which a duration ends.
func (v Value) endFrom(origin civil) decimal {
	return origin.plusMonths(int(v.extra)).value(DateTime).amount.plus(v.amount)
}
