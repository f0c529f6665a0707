package parser

// Expression ::= UnaryExpression Operation*
//
// Precedence is applied afterwards, by a chain. One production for each level
// would make every operand six structs deep.
type expression struct {
	Tokens     tokens
	First      unary       `parser:"@@"`
	Operations []operation `parser:"@@*"`
}

// Operation ::= Operator UnaryExpression | SignedNumber | 'NOT'? 'IN' ExpressionList
//
// The scanner takes the -1 of ?a -1 as one token; its sign is the operator.
type operation struct {
	Tokens   tokens
	Operator string       `parser:"  @Operator"`
	Operand  *unary       `parser:"  @@"`
	Signed   tokens       `parser:"| @Signed"`
	Not      bool         `parser:"| @'NOT'?"`
	In       bool         `parser:"  @'IN'"`
	List     []expression `parser:"  '(' ( @@ ( ',' @@ )* )? ')'"`
}

// UnaryExpression ::= '!'* ( '+' | '-' )? ( Var | literal | TripleTerm | FunctionCall | iri | BrackettedExpression | BuiltInCall )
type unary struct {
	Tokens   tokens
	Nots     tokens      `parser:"@( '!'+ )?"`
	Sign     tokens      `parser:"@( '+' | '-' )?"`
	Term     tokens      `parser:"(   @( Var | Literal | Signed | (?! IRI '(') IRI )"`
	Triple   *tripleTerm `parser:"  | @@"`
	Compound *constraint `parser:"  | @@ )"`
}

// Constraint ::= BrackettedExpression | BuiltInCall | FunctionCall
type constraint struct {
	Bracketed *expression  `parser:"  '(' @@ ')'"`
	Builtin   *builtinCall `parser:"| @@"`
	Call      *call        `parser:"| @@"`
}

// BuiltInCall ::= Call | 'NOT'? 'EXISTS' GroupGraphPattern | 'ASK' DatasetClause* WhereClause
type builtinCall struct {
	Tokens tokens
	Call   *call         `parser:"  (?= Function) @@"`
	Ask    *datasetWhere `parser:"| 'ASK' @@"`
	Not    bool          `parser:"| @'NOT'?"`
	Exists *group        `parser:"  'EXISTS' @@"`
}

// Call ::= ( keyword | iri ) '(' 'DISTINCT'? ( '*' | Expression ( ',' Expression )* )?
// ( CallOption+ | ':' GroupBody )? ')'
//
// This covers functions, aggregates over groups and aggregates over a pattern.
type call struct {
	Tokens   tokens
	Name     tokens       `parser:"@( Function | IRI ) '('"`
	Distinct tokens       `parser:"@'DISTINCT'?"`
	Star     tokens       `parser:"(   @'*'"`
	Args     []expression `parser:"  | @@ ( ',' @@ )* )?"`
	Options  []callOption `parser:"(   @@+"`
	Pattern  *groupBody   `parser:"  | ':' @@ )? ')'"`
}

// CallOption ::= ';'? 'ORDER' 'BY' OrderCondition+ | ';' 'SEPARATOR' '=' String
type callOption struct {
	Tokens    tokens
	OrderBy   []orderCondition `parser:"  (?= ';'? 'ORDER') ';'? 'ORDER' 'BY' @@+"`
	Separator tokens           `parser:"| ';' 'SEPARATOR' '=' @Literal"`
}
