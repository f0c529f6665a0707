package xsd

import (
	"math"
	"time"
)

const (
	noZone        = math.MinInt32
	maxZone       = 14 * 60 // minutes
	secondsPerDay = 24 * 60 * 60
)

// A Field is a part of a moment or of a duration.
type Field uint8

// The fields. Each is a bit, so that they make sets.
const (
	Year Field = 1 << iota
	Month
	Day
	Hour
	Minute
	Second

	clock = Hour | Minute | Second
)

// has reports whether moments of kind k have any of the given fields.
func (k Kind) has(fields Field) bool {
	return k.IsMoment() && fieldsOf[k]&fields != 0
}

var fieldsOf = [...]Field{
	DateTime: Year | Month | Day | clock, Date: Year | Month | Day, GYearMonth: Year | Month, GYear: Year,
	Time: clock, GMonthDay: Month | Day, GMonth: Month, GDay: Day,
}

// civil is a moment as a calendar and a clock show it.
type civil struct {
	year, month, day     int
	hour, minute, second int
	fraction             decimal // of a second
	zone                 int32
}

// NewDateTime returns t as an xsd:dateTime in UTC.
func NewDateTime(t time.Time) Value {
	return Value{kind: DateTime, amount: whole(t.Unix()).plus(scaled(int64(t.Nanosecond()), 9))}
}

// value returns the moment of the given kind. The fields that the kind lacks
// are set as XPath sets them to compare: to the start, or to the end of 1972.
func (c civil) value(kind Kind) Value {
	if !kind.has(clock) {
		c.hour, c.minute, c.second, c.fraction = 0, 0, 0, decimal{}
	}
	switch kind {
	case GYear:
		c.month, c.day = 1, 1
	case GYearMonth, GMonth:
		c.day = 1
	case GDay:
		c.month = 12
	case Time:
		c.month, c.day, c.hour = 12, 31, c.hour%24
	}
	if !kind.has(Year) {
		c.year = 1972
	}
	if max(c.year, -c.year) > maxYear {
		return tooLarge(yearLimit)
	}
	local := time.Date(c.year, time.Month(c.month), c.day, c.hour, c.minute, c.second, 0, time.UTC).Unix()
	return moment(kind, whole(local-offset(c.zone)).plus(c.fraction), c.zone)
}

// The local seconds at which the years within the limit start and end.
const (
	secondsPer400Years = 146_097 * secondsPerDay
	startOfYearZero    = -719_528 * secondsPerDay
	firstSecond        = startOfYearZero - (maxYear+1)/400*secondsPer400Years + 366*secondsPerDay
	lastSecond         = startOfYearZero + (maxYear+1)/400*secondsPer400Years - 1
)

func moment(kind Kind, instant decimal, zone int32) Value {
	if instant.tooLong() {
		return tooLarge(digitLimit)
	}
	seconds := instant.rounded(0, Floor)
	if seconds.big != nil || seconds.small < firstSecond-offset(zone) || seconds.small > lastSecond-offset(zone) {
		return tooLarge(yearLimit)
	}
	return Value{kind: kind, extra: zone, amount: instant}
}

// offset returns a zone in seconds. A moment with no zone is held as if in UTC.
func offset(zone int32) int64 {
	if zone == noZone {
		return 0
	}
	return int64(zone) * 60
}

func (v Value) civil() civil {
	seconds := v.amount.rounded(0, Floor)
	t := time.Unix(seconds.small+offset(v.extra), 0).UTC()
	year, month, day := t.Date()
	hour, minute, second := t.Clock()
	return civil{year, int(month), day, hour, minute, second, v.amount.minus(seconds), v.extra}
}

func daysIn(year, month int) int {
	switch {
	case month != 2:
		return 30 + (month+month/8)%2
	case year%4 == 0 && (year%100 != 0 || year%400 == 0):
		return 29
	default:
		return 28
	}
}

// Field returns a part of a moment or a duration: a decimal for [Second], and
// an integer for the others.
func (v Value) Field(field Field) Value {
	if v.kind.IsDuration() {
		return v.durationField(field)
	}
	if !v.kind.has(field) {
		return failure(v)
	}
	switch c := v.civil(); field {
	case Year:
		return NewInteger(int64(c.year))
	case Month:
		return NewInteger(int64(c.month))
	case Day:
		return NewInteger(int64(c.day))
	case Hour:
		return NewInteger(int64(c.hour))
	case Minute:
		return NewInteger(int64(c.minute))
	default:
		return exact(Decimal, whole(int64(c.second)).plus(c.fraction))
	}
}

// Zone returns a moment's time zone as a duration. It fails if there is none.
func (v Value) Zone() Value {
	if !v.kind.IsMoment() || v.extra == noZone {
		return failure(v)
	}
	return Value{kind: DayTimeDuration, amount: whole(offset(v.extra))}
}

// InZone returns the same instant in the zone that a duration gives. A moment
// that has no zone keeps its clock time.
func (v Value) InZone(zone Value) Value {
	minutes, rest := zone.amount.divMod(whole(60))
	isDayTime := zone.kind == DayTimeDuration || zone.kind == Duration && zone.extra == 0
	if !v.kind.IsMoment() || !isDayTime || rest.sign() != 0 || minutes.abs().compare(whole(maxZone)) > 0 {
		return failure(v, zone)
	}
	if v.extra != noZone {
		v.extra = int32(minutes.small)
	}
	c := v.civil()
	c.zone = int32(minutes.small)
	return c.value(v.kind)
}

// WithoutZone returns a moment with the same clock time and no zone.
func (v Value) WithoutZone() Value {
	if !v.kind.IsMoment() {
		return failure(v)
	}
	return moment(v.kind, v.amount.plus(whole(offset(v.extra))), noZone)
}

// Combine returns the dateTime of a date and a time, whose zones must not differ.
func Combine(date, timeOfDay Value) Value {
	if date.kind != Date || timeOfDay.kind != Time || date.extra != timeOfDay.extra && min(date.extra, timeOfDay.extra) != noZone {
		return failure(date, timeOfDay)
	}
	d, c := date.civil(), timeOfDay.civil()
	c.year, c.month, c.day, c.zone = d.year, d.month, d.day, max(d.zone, c.zone)
	return c.value(DateTime)
}

// shift adds a duration to a moment: first its months, keeping the day within
// the new month, then its seconds.
func shift(v, by Value) Value {
	if v.kind != DateTime && v.kind != Date && (v.kind != Time || by.extra != 0 || by.kind == YearMonthDuration) {
		return failure(v, by)
	}
	if by.extra != 0 {
		if v = v.civil().plusMonths(int(by.extra)).value(v.kind); v.kind == TooLarge {
			return v
		}
	}
	seconds := by.amount
	if v.kind == Time {
		_, seconds = seconds.divMod(whole(secondsPerDay))
	}
	if v = moment(v.kind, v.amount.plus(seconds), v.extra); v.kind == TooLarge {
		return v
	}
	return v.civil().value(v.kind)
}

func (c civil) plusMonths(months int) civil {
	months += c.year*12 + c.month - 1
	c.month = (months%12+12)%12 + 1
	c.year = (months - c.month + 1) / 12
	c.day = min(c.day, daysIn(c.year, c.month))
	return c
}
