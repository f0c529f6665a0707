package xsd

// parseMoment reads the fields that kind has, of
//
//	-?YYYY-MM-DDThh:mm:ss(.s+)?(Z|[+-]hh:mm)?
//
// A missing year is written "-", and so is a missing month before a day.
func parseMoment(lexical string, kind Kind) Value {
	s := scanner{rest: lexical}
	c := civil{year: 1972, month: 12, day: 1}
	fits := true
	if kind != Time {
		s.date(&c, kind)
	}
	if kind == DateTime {
		s.expect('T')
	}
	if kind.has(clock) {
		c.hour = s.twoDigits(0, 24)
		s.expect(':')
		c.minute = s.twoDigits(0, 59)
		s.expect(':')
		c.second = s.twoDigits(0, 59)
		c.fraction, fits = fromDigits("", s.fraction())
		s.require(c.hour < 24 || c.minute == 0 && c.second == 0 && c.fraction.sign() == 0 && fits)
	}
	c.zone = s.zone()
	switch {
	case !s.matched():
		return invalid()
	case !fits:
		return tooLarge(digitLimit)
	default:
		return c.value(kind)
	}
}

func (s *scanner) date(c *civil, kind Kind) {
	if kind.has(Year) {
		c.year = s.year()
	} else {
		s.expect('-')
	}
	if kind.has(Month | Day) {
		s.expect('-')
	}
	if kind.has(Month) {
		c.month = s.twoDigits(1, 12)
	}
	if kind.has(Day) {
		s.expect('-')
		c.day = s.twoDigits(1, daysIn(c.year, c.month))
	}
}

// year reads a year. For one past the limit it returns another such year that
// has the same leap day.
func (s *scanner) year() int {
	negative := s.accept('-')
	digits := s.digits()
	s.require(len(digits) == 4 || len(digits) > 4 && digits[0] != '0')
	if len(digits) > maxYearDigits {
		return maxYear + 1 + int(accumulate(0, digits[len(digits)-4:]))
	}
	if negative {
		return -int(accumulate(0, digits))
	}
	return int(accumulate(0, digits))
}

func (s *scanner) twoDigits(least, most int) int {
	digits := s.digits()
	n := int(accumulate(0, digits))
	s.require(len(digits) == 2 && least <= n && n <= most)
	return n
}

func (s *scanner) zone() int32 {
	if s.rest == "" {
		return noZone
	}
	if s.accept('Z') {
		return 0
	}
	sign := -1
	if !s.accept('-') {
		s.expect('+')
		sign = 1
	}
	minutes := s.twoDigits(0, 14) * 60
	s.expect(':')
	minutes += s.twoDigits(0, 59)
	s.require(minutes <= maxZone)
	return int32(sign * minutes)
}

func (v Value) appendMoment(buf []byte) []byte {
	c := v.civil()
	if v.kind != Time {
		buf = c.appendDate(buf, v.kind)
	}
	if v.kind == DateTime {
		buf = append(buf, 'T')
	}
	if v.kind.has(clock) {
		buf = append(appendTwoDigits(buf, c.hour), ':')
		buf = append(appendTwoDigits(buf, c.minute), ':')
		if c.second < 10 {
			buf = append(buf, '0')
		}
		buf = whole(int64(c.second)).plus(c.fraction).appendTo(buf)
	}
	return v.AppendZone(buf)
}

func (c civil) appendDate(buf []byte, kind Kind) []byte {
	if c.year < 0 || !kind.has(Year) {
		buf = append(buf, '-')
	}
	if kind.has(Year) {
		buf = appendPadded(buf, magnitude(int64(c.year)), 4)
	}
	if kind.has(Month | Day) {
		buf = append(buf, '-')
	}
	if kind.has(Month) {
		buf = appendTwoDigits(buf, c.month)
	}
	if kind.has(Day) {
		buf = appendTwoDigits(append(buf, '-'), c.day)
	}
	return buf
}

// AppendZone appends a moment's zone, such as Z or -05:00, if it has one.
func (v Value) AppendZone(buf []byte) []byte {
	minutes := int(v.extra)
	switch {
	case minutes == noZone:
		return buf
	case minutes == 0:
		return append(buf, 'Z')
	case minutes < 0:
		buf, minutes = append(buf, '-'), -minutes
	default:
		buf = append(buf, '+')
	}
	return appendTwoDigits(append(appendTwoDigits(buf, minutes/60), ':'), minutes%60)
}

func appendTwoDigits(buf []byte, n int) []byte { return append(buf, byte('0'+n/10), byte('0'+n%10)) }
