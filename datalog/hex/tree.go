package hex

// The tree of one statement. It is wider than the language: atoms, comparisons
// and arguments are all read as expressions, and sorted out afterwards, when an
// error can say what was meant.
type (
	statementNode struct {
		Prefix         *prefixNode
		Set            *setNode
		Part           *partNode
		Show           *showNode
		Select         *selectNode
		Ask, Construct *outputNode
		Rule           *ruleNode
	}

	ruleNode struct {
		Order *token
		Head  *atomNode
		Body  []*literalNode
	}
	atomNode struct {
		Name *token
		Args []*exprNode
	}
	literalNode struct {
		Not      bool
		Modifier *token
		External *externalNode
		Expr     *exprNode
	}
	externalNode struct {
		Name    *token
		Inputs  []*inputNode
		Outputs []*exprNode
	}
	inputNode struct {
		Selection *selectionNode
		Expr      *exprNode
	}
	// Without Atom, the one item of Template is the atom.
	selectionNode struct {
		Template []*exprNode
		Atom     *atomNode
	}

	exprNode struct {
		First operandNode
		Rest  []*infixNode
	}
	infixNode struct {
		Operator *token
		Operand  operandNode
	}
	// An operand is a Word, a Word with a List of arguments, or a List.
	operandNode struct {
		Signs []*token
		Word  *token
		List  *listNode
	}
	listNode struct {
		Open, Close *token
		Items       []*exprNode
	}

	prefixNode struct{ Label, IRI *token }
	setNode    struct {
		Name  *token
		Value *exprNode
	}
	partNode struct{ Atom, Of *atomNode }
	showNode struct {
		Undefined  bool
		Predicates []shownNode
	}
	shownNode  struct{ Name, Arity *token }
	outputNode struct {
		Undefined bool
		Atom      *atomNode
	}
	selectNode struct {
		Undefined, Distinct bool
		Columns             []*token
		Atom                *atomNode
		OrderBy             []keyNode
		Slice               []*countNode
	}
	keyNode struct {
		Descending bool
		Variable   *token
	}
	countNode struct{ Keyword, Count *token }
)
