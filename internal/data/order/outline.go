package order

import "encoding/binary"

// Outline returns a string whose order never contradicts [Key.ByValue], but
// which may be the same for keys that differ.
func (k *Key) Outline() string {
	outline := []byte{byte(k.class)}
	if k.class.hasValue() {
		return string(binary.BigEndian.AppendUint64(outline, k.value.RoughOrder()))
	}
	return string(outline) + k.text
}
