package rewrite

import "github.com/sparql2dl/sparql2dl/datalog"

// unifier is a most general substitution, built one equation at a time.
type unifier datalog.Substitution

func (u unifier) resolve(t datalog.Term) datalog.Term {
	next, ok := u[t.Variable]
	if !ok {
		return t
	}
	end := u.resolve(next)
	u[t.Variable] = end
	return end
}

// equate makes two terms the same, or reports that they cannot be. Of two
// variables the name of kept survives. A wildcard equals anything.
func (u unifier) equate(replaced, kept datalog.Term) bool {
	replaced, kept = u.resolve(replaced), u.resolve(kept)
	switch {
	case replaced == kept || replaced.IsWildcard() || kept.IsWildcard():
	case replaced.IsVariable():
		u[replaced.Variable] = kept
	case kept.IsVariable():
		u[kept.Variable] = replaced
	default:
		return false
	}
	return true
}

func (u unifier) substitution() datalog.Substitution {
	for name := range u {
		u.resolve(datalog.Var(name))
	}
	return datalog.Substitution(u)
}

// unify returns the substitution that makes two lists of terms the same.
func unify(replaced, kept []datalog.Term) (datalog.Substitution, bool) {
	u := unifier{}
	for i := range replaced {
		if !u.equate(replaced[i], kept[i]) {
			return nil, false
		}
	}
	return u.substitution(), true
}
