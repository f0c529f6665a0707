package expr

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"hash"
	"unsafe"

	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
)

func checksum(newHash func() hash.Hash) stateful {
	return func() strict {
		h := newHash()
		var sum []byte
		return func(c *call) *value {
			h.Reset()
			h.Write(unsafe.Slice(unsafe.StringData(c.args[0].text), len(c.args[0].text)))
			sum = h.Sum(sum[:0])
			return c.plain(c.keep(hex.AppendEncode(c.buf, sum)))
		}
	}
}

// fingerprint returns 128 bits that stand for a purpose, a seed and the
// arguments. It reads their spelling and never their IDs, which vary from run
// to run, and follows each with its length, so that no two lists read alike.
// The hash is cryptographic, so that data cannot be made to collide.
func (c *call) fingerprint(purpose byte, seed uint64) [16]byte {
	buf := binary.BigEndian.AppendUint64(append(c.buf, purpose), seed)
	for _, v := range c.args {
		start := len(buf)
		buf = v.appendKey(buf)
		buf = binary.BigEndian.AppendUint32(buf, uint32(len(buf)-start))
	}
	sum := sha256.Sum256(buf)
	c.buf = buf[:0]
	return [16]byte(sum[:])
}

// blankNode is a function that gives the same node for the same arguments, and
// no node that a function with another purpose gives.
func blankNode(purpose byte) strict {
	return func(c *call) *value {
		bits := c.fingerprint(purpose, 0)
		return c.term(blank, c.keep(hex.AppendEncode(append(c.buf, purpose), bits[:])), "")
	}
}

func random(c *call) *value {
	bits := c.fingerprint('r', c.env.Seed)
	return c.computed(xsd.NewDouble(float64(binary.BigEndian.Uint64(bits[:])>>11) / (1 << 53)))
}

// uuid is a function that gives a version 4 UUID after a prefix.
func uuid(k kind, prefix string) strict {
	return func(c *call) *value {
		bits := c.fingerprint(byte(k), c.env.Seed)
		bits[6], bits[8] = bits[6]&0x0F|0x40, bits[8]&0x3F|0x80
		buf := hex.AppendEncode(append(c.buf, prefix...), bits[:4])
		for _, group := range [...][]byte{bits[4:6], bits[6:8], bits[8:10], bits[10:]} {
			buf = hex.AppendEncode(append(buf, '-'), group)
		}
		return c.term(k, c.keep(buf), "")
	}
}
