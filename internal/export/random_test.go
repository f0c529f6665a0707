//go:build conformance

package export

import "testing"

func TestManyRandomPrograms(t *testing.T) { checkRandomPrograms(t, 1000) }
