package flags

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// ChoicesAnnotation is the key under which a flag lists its values, for shell completion.
const ChoicesAnnotation = "choices"

// Choice declares a flag that takes one of a few words.
func Choice[T ~string](set *pflag.FlagSet, target *T, name, usage string, choices ...T) {
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = string(choice)
	}
	set.Var(&choiceValue[T]{target, words}, name, usage)
	set.Lookup(name).Annotations = map[string][]string{ChoicesAnnotation: words}
}

type choiceValue[T ~string] struct {
	target *T
	words  []string
}

func (c *choiceValue[T]) String() string { return string(*c.target) }
func (c *choiceValue[T]) Type() string   { return "NAME" }

func (c *choiceValue[T]) Set(value string) error {
	if value = strings.ToLower(value); !slices.Contains(c.words, value) {
		return fmt.Errorf("use one of %s", strings.Join(c.words, ", "))
	}
	*c.target = T(value)
	return nil
}

func positive[T int | int64](set *pflag.FlagSet, target *T, name, usage string) {
	set.Func(name, usage, func(value string) error {
		n, err := strconv.ParseInt(value, 10, 64)
		if *target = T(n); err != nil || n < 1 || int64(*target) != n {
			return errors.New("it must be a whole number of at least 1")
		}
		return nil
	})
}

// Size declares a flag that takes a number of bytes, such as 512MB. Units are
// powers of 1024.
func Size(set *pflag.FlagSet, target *int64, name, usage string) {
	set.Func(name, usage, func(value string) error {
		value = strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(value), "B"), "I")
		unit := 1.0
		if at := strings.IndexAny(value, "KMGT"); at >= 0 && at == len(value)-1 {
			value, unit = value[:at], math.Pow(1024, float64(1+strings.IndexByte("KMGT", value[at])))
		}
		n, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
		if n *= unit; err != nil || !(n >= 1 && n < math.MaxInt64) {
			return errors.New("it must be a size such as 512MB or 4GB")
		}
		*target = int64(n)
		return nil
	})
}
