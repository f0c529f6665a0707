package hex

import (
	"errors"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar of one statement. It never backtracks, and is wider than the
// language: atoms, comparisons and arguments are all read as expressions, and
// sorted out afterwards, when an error can say what was meant.
type (
	statementNode struct {
		Prefix    *prefixNode `parser:"( '#prefix' @@"`
		Set       *setNode    `parser:"| '#set' @@"`
		Part      *partNode   `parser:"| '#part' @@"`
		Show      *showNode   `parser:"| '#show' @@"`
		Select    *selectNode `parser:"| '#select' @@"`
		Ask       *outputNode `parser:"| '#ask' @@"`
		Construct *outputNode `parser:"| '#construct' @@"`
		Rule      *ruleNode   `parser:"| @@ ) '.'"`
	}

	ruleNode struct {
		Head *atomNode      `parser:"(?= Name | ':-') @@?"`
		Body []*literalNode `parser:"( ':-' @@ ( ',' @@ )* )?"`
	}
	atomNode struct {
		Name ref         `parser:"@Name"`
		Args []*exprNode `parser:"( '(' ( @@ ( ',' @@ )* )? ')' )?"`
	}
	literalNode struct {
		Not      bool          `parser:"@'not'?"`
		Modifier *ref          `parser:"( (?= 'true' Name | 'possible' Name) @Name )?"`
		External *externalNode `parser:"( '&' @@"`
		Expr     *exprNode     `parser:"| @@ )"`
	}
	externalNode struct {
		Name    ref          `parser:"@(Name | IRI)"`
		Inputs  []*inputNode `parser:"( '[' ( @@ ( ',' @@ )* )? ']' )?"`
		Outputs []*exprNode  `parser:"( '(' ( @@ ( ',' @@ )* )? ')' )?"`
	}
	inputNode struct {
		Selection *selectionNode `parser:"  '{' @@ '}'"`
		Expr      *exprNode      `parser:"| @@"`
	}
	// Without Atom, the one item of Template is the atom.
	selectionNode struct {
		Template []*exprNode `parser:"@@ ( ',' @@ )*"`
		Atom     *atomNode   `parser:"( ':' @@ )?"`
	}

	exprNode struct {
		First *operandNode `parser:"@@"`
		Rest  []*infixNode `parser:"@@*"`
	}
	infixNode struct {
		Operator ref          `parser:"@(Operator | 'in')"`
		Operand  *operandNode `parser:"@@"`
	}
	// An operand is a Word, a Word with a List of arguments, or a List.
	operandNode struct {
		Signs []*signNode `parser:"@@*"`
		Word  *ref        `parser:"(?= Variable | Constant | Name | IRI | '(') ( @(Variable | Constant) | @(Name | IRI)?"`
		List  *listNode   `parser:"@@? )"`
	}
	signNode struct {
		Sign ref `parser:"@('-' | '+' | '!')"`
	}
	listNode struct {
		Open  ref         `parser:"@'('"`
		Items []*exprNode `parser:"( @@ ( ',' @@ )* )?"`
		Close ref         `parser:"@')'"`
	}

	prefixNode struct {
		Label ref `parser:"@PrefixLabel"`
		IRI   ref `parser:"@IRI"`
	}
	setNode struct {
		Name  ref       `parser:"@Name '='"`
		Value *exprNode `parser:"@@"`
	}
	partNode struct {
		Atom *atomNode `parser:"@@"`
		Of   *atomNode `parser:"'of' @@"`
	}
	showNode struct {
		Undefined  bool         `parser:"(?= Name) ( (?! 'undefined' '/') @'undefined' )?"`
		Predicates []*shownNode `parser:"( @@ ( ',' @@ )* )?"`
	}
	shownNode struct {
		Name  ref  `parser:"@Name"`
		Arity *ref `parser:"( '/' @Constant )?"`
	}
	outputNode struct {
		Undefined bool      `parser:"( (?= 'undefined' Name) @Name )?"`
		Atom      *atomNode `parser:"@@"`
	}
	selectNode struct {
		Undefined bool          `parser:"@'undefined'?"`
		Distinct  bool          `parser:"@'distinct'?"`
		Columns   []*columnNode `parser:"@@*"`
		Atom      *atomNode     `parser:"'from' @@"`
		OrderBy   []*keyNode    `parser:"( 'order' 'by' @@ ( ',' @@ )* )?"`
		Slice     []*countNode  `parser:"@@*"`
	}
	columnNode struct {
		Name ref `parser:"@Column"`
	}
	keyNode struct {
		Direction string `parser:"  @('asc' | 'desc')"`
		Variable  ref    `parser:"'(' @Variable ')' | @Variable"`
	}
	countNode struct {
		Keyword ref `parser:"@('offset' | 'limit')"`
		Count   ref `parser:"@Constant"`
	}
)

// A ref is a token as participle holds it. Its offset is the index of the
// decoded token in the statement.
type ref = lexer.Token

var grammar = sync.OnceValue(func() *participle.Parser[statementNode] {
	return participle.MustBuild[statementNode](participle.Lexer(tokenClasses{}), participle.UseLookahead(0))
})

// tokenClasses tells participle what the grammar calls each kind of token.
type tokenClasses struct{}

func (tokenClasses) Symbols() map[string]lexer.TokenType {
	symbols := map[string]lexer.TokenType{"EOF": lexer.EOF}
	for class, k := range map[string]kind{
		"Name": name, "Variable": variable, "IRI": iriRef, "Constant": constant,
		"Column": column, "PrefixLabel": prefixLabel, "Operator": operator,
	} {
		symbols[class] = lexer.TokenType(k)
	}
	return symbols
}

func (tokenClasses) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

// A feed hands scanned tokens to participle.
type feed struct {
	tokens []token
	next   int
}

func (f *feed) Next() (lexer.Token, error) {
	if f.next == len(f.tokens) {
		return lexer.EOFToken(lexer.Position{Offset: f.next - 1}), nil
	}
	t := f.tokens[f.next]
	f.next++
	return lexer.Token{Type: lexer.TokenType(t.kind), Value: t.raw, Pos: lexer.Position{Offset: f.next - 1}}, nil
}

// parseStatement applies the grammar to the scanned tokens.
func (p *parser) parseStatement() (*statementNode, error) {
	tokens, err := lexer.Upgrade(&feed{tokens: p.tokens})
	if err != nil {
		return nil, err
	}
	statement, err := grammar().ParseFromLexer(tokens)
	if unexpected, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok {
		return nil, p.unexpected(unexpected.Unexpected.Pos.Offset)
	}
	if err != nil {
		return nil, p.span(p.tokens[0]).Errorf("a list may hold at most %d items", participle.MaxIterations).
			WithHint("write the items as facts")
	}
	return statement, nil
}
