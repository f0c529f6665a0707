package expr

import "github.com/sparql2dl/sparql2dl/internal/base/xsd"

// now returns the start of the run as a dateTime, a date or a time.
func now(as xsd.Kind) strict {
	return func(c *call) *value { return c.computed(xsd.Lookup(as.IRI()).Cast(c.env.Now)) }
}

// implicitZone is UTC, so that no answer depends on the machine.
func implicitZone(c *call) *value { return c.computed(c.env.Now.Zone()) }

func field(f xsd.Field) strict {
	return func(c *call) *value { return c.pointless(c.args[0].parsed.Field(f)) }
}

func tz(c *call) *value { return c.plain(c.keep(c.args[0].parsed.AppendZone(c.buf))) }

// adjustZone takes the empty string for XPath's empty sequence, which removes the zone.
func adjustZone(c *call) *value {
	switch v := c.args[0].parsed; {
	case len(c.args) == 1:
		return c.computed(v.InZone(c.env.Now.Zone()))
	case c.args[1].kind == plain && c.args[1].text == "":
		return c.computed(v.WithoutZone())
	default:
		return c.computed(v.InZone(c.args[1].parsed))
	}
}
