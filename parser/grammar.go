package parser

import (
	"errors"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar is that of SPARQL 1.2, rearranged so that the next
// token always decides the way, or the next two where (?= …) says so. It is
// wider than the standard in places where a later stage can give a better error
// than "unexpected token": any call may have any arguments, for one.

// tokens is a stretch of the query. The offset in each position is an index
// into the scanner's tokens. participle fills a field named Tokens with all
// that its struct matched.
type tokens = []lexer.Token

var (
	queryGrammar  = sync.OnceValue(buildGrammar[unit])
	updateGrammar = sync.OnceValue(buildGrammar[request])
)

func buildGrammar[Root any]() *participle.Parser[Root] {
	return participle.MustBuild[Root](participle.Lexer(tokenKinds{}), participle.UseLookahead(0))
}

// parseTokens returns the tree for the tokens, or else nil and the index of
// the first token that does not fit.
func parseTokens[Root any](grammar *participle.Parser[Root], all []token) (tree *Root, stop int) {
	input, _ := lexer.Upgrade(&tokenFeed{tokens: all}) // a tokenFeed cannot fail
	tree, err := grammar.ParseFromLexer(input)
	if err != nil {
		tree = nil
	}
	return tree, input.Cursor()
}

// try parses other tokens by the grammar that s is meant for.
func (s *scanned) try(other []token) (fits bool, stop int) {
	if s.isUpdate {
		tree, stop := parseTokens(updateGrammar(), other)
		return tree != nil, stop
	}
	tree, stop := parseTokens(queryGrammar(), other)
	return tree != nil, stop
}

// tokenKinds gives the grammar its names for the kinds of token.
type tokenKinds struct{}

func (tokenKinds) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": kindEnd, "Var": kindVariable, "IRI": kindIRI, "Blank": kindBlank, "Literal": kindLiteral,
		"Signed": kindSigned, "Function": kindFunction, "Operator": kindOperator,
	}
}

func (tokenKinds) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

// A tokenFeed hands scanned tokens to participle.
type tokenFeed struct {
	tokens []token
	next   int
}

func (f *tokenFeed) Next() (lexer.Token, error) {
	at := f.next
	f.next++
	return lexer.Token{Type: f.tokens[at].kind, Value: f.tokens[at].text, Pos: lexer.Position{Offset: at}}, nil
}

// QueryUnit ::= ( BaseDecl | PrefixDecl | VersionDecl )* Query
type unit struct {
	Prologue []declaration `parser:"@@*"`
	Query    query         `parser:"@@"`
}

// BaseDecl   ::= 'BASE' IRIREF
// PrefixDecl ::= 'PREFIX' PNAME_NS IRIREF
// VersionDecl ::= 'VERSION' String
type declaration struct {
	Tokens  tokens
	Name    tokens `parser:"  ( 'BASE' | 'PREFIX' @IRI )"`
	IRI     tokens `parser:"  @IRI"`
	Version tokens `parser:"| 'VERSION' @Literal"`
}

// Query ::= ( SelectQuery | ConstructQuery | DescribeQuery | AskQuery ) SolutionModifier ValuesClause
type query struct {
	Tokens    tokens
	Select    *selectQuery    `parser:"(   @@"`
	Construct *constructQuery `parser:"  | @@"`
	Describe  *describeQuery  `parser:"  | @@"`
	Ask       *datasetWhere   `parser:"  | 'ASK' @@ )"`
	Modifiers modifiers       `parser:"@@"`
}

// SelectQuery ::= 'SELECT' ( 'DISTINCT' | 'REDUCED' )? ( '*' | Projection+ ) DatasetClause* WhereClause
type selectQuery struct {
	Distinct   bool         `parser:"'SELECT' ( @'DISTINCT'"`
	Reduced    bool         `parser:"         | @'REDUCED' )?"`
	Star       bool         `parser:"(   @'*'"`
	Projection []projection `parser:"  | @@+ )"`
	Body       datasetWhere `parser:"@@"`
}

// Projection ::= Var | '(' Expression 'AS' Var ')'
type projection struct {
	Tokens     tokens
	Variable   tokens      `parser:"  @Var"`
	Assignment *assignment `parser:"| @@"`
}

// Assignment ::= '(' Expression 'AS' Var ')'
type assignment struct {
	Expr     expression `parser:"'(' @@"`
	Variable tokens     `parser:"'AS' @Var ')'"`
}

// ConstructQuery ::= 'CONSTRUCT' ( ConstructTemplate DatasetClause* WhereClause | DatasetClause* 'WHERE' '{' TriplesTemplate? '}' )
type constructQuery struct {
	Template     *template       `parser:"'CONSTRUCT' ( @@"`
	Body         *datasetWhere   `parser:"              @@"`
	ShortDataset []datasetClause `parser:"            | @@*"`
	ShortWhere   *group          `parser:"              'WHERE' @@ )"`
}

// DescribeQuery ::= 'DESCRIBE' ( '*' | VarOrIri+ ) DatasetClause* WhereClause?
type describeQuery struct {
	Star    bool            `parser:"'DESCRIBE' ( @'*'"`
	Terms   tokens          `parser:"           | @( (Var | IRI)+ ) )"`
	Dataset []datasetClause `parser:"@@*"`
	Where   *group          `parser:"( 'WHERE'? @@ )?"`
}

// DatasetClause* WhereClause, where WhereClause ::= 'WHERE'? GroupGraphPattern
type datasetWhere struct {
	Dataset []datasetClause `parser:"@@*"`
	Where   group           `parser:"'WHERE'? @@"`
}

// DatasetClause ::= 'FROM' ( 'NAMED'? iri | '{' QueryUnit '}' )
type datasetClause struct {
	Tokens tokens
	Nested *unit  `parser:"'FROM' ( '{' @@ '}'"`
	Named  bool   `parser:"       | @'NAMED'?"`
	IRI    tokens `parser:"         @IRI )"`
}

// SolutionModifier ::= GroupClause? HavingClause? OrderClause? LimitOffsetClauses?
// ValuesClause     ::= ( 'VALUES' DataBlock )?
type modifiers struct {
	GroupBy []groupCondition `parser:"( 'GROUP' 'BY' @@+ )?"`
	Having  []constraint     `parser:"( 'HAVING' @@+ )?"`
	OrderBy []orderCondition `parser:"( 'ORDER' 'BY' @@+ )?"`
	Slice   tokens           `parser:"@( 'LIMIT' Literal ('OFFSET' Literal)? | 'OFFSET' Literal ('LIMIT' Literal)? )?"`
	Values  *inlineData      `parser:"@@?"`
}

// GroupCondition ::= Var | '(' Expression ( 'AS' Var )? ')' | BuiltInCall | FunctionCall
type groupCondition struct {
	Variable tokens      `parser:"  @Var"`
	Expr     *expression `parser:"| '(' @@"`
	As       tokens      `parser:"  ( 'AS' @Var )? ')'"`
	Call     *constraint `parser:"| @@"`
}

// OrderCondition ::= Var | ( 'ASC' | 'DESC' ) BrackettedExpression | Constraint
type orderCondition struct {
	Variable   tokens      `parser:"  @Var"`
	Descending bool        `parser:"| ( 'ASC' | @'DESC' )"`
	Expr       *expression `parser:"  '(' @@ ')'"`
	Constraint *constraint `parser:"| @@"`
}
