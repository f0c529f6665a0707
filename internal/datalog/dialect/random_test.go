//go:build conformance

package dialect

import "testing"

func TestManyRandomPrograms(t *testing.T) { checkRandomPrograms(t, 1000) }
