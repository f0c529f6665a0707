package parser

// GroupGraphPattern ::= '{' GroupBody '}'
type group struct {
	Tokens tokens
	Body   groupBody `parser:"'{' @@ '}'"`
}

// GroupBody ::= SubSelect | Element*
type groupBody struct {
	Tokens    tokens
	Select    *selectQuery `parser:"(   @@"`
	Modifiers modifiers    `parser:"    @@"`
	Elements  []element    `parser:"  | @@+ )?"`
}

// Element ::= TriplesSameSubjectPath '.'? | GraphPatternNotTriples '.'?
//
// Only between triples is the dot needed.
type element struct {
	Triples *triples `parser:"  @@ (?! Var | IRI | Literal | Signed | Blank | '[' | '(' | '<<' | '<<(') '.'?"`
	Clause  *clause  `parser:"| @@ '.'?"`
}

// GraphPatternNotTriples ::= GroupOrUnionGraphPattern | OptionalGraphPattern | MinusGraphPattern
// | GraphGraphPattern | ServiceGraphPattern | Filter | Bind | InlineData | Lateral
type clause struct {
	Tokens   tokens
	Branches []group     `parser:"  @@ ( 'UNION' @@ )*"`
	Filter   *constraint `parser:"| 'FILTER' @@"`
	Optional *group      `parser:"| 'OPTIONAL' @@"`
	Minus    *group      `parser:"| 'MINUS' @@"`
	Bind     *assignment `parser:"| 'BIND' @@"`
	Values   *inlineData `parser:"| @@"`
	Lateral  *group      `parser:"| 'LATERAL' @@"`
	Graph    *namedGroup `parser:"| 'GRAPH' @@"`
	Silent   bool        `parser:"| 'SERVICE' @'SILENT'?"`
	Service  *namedGroup `parser:"  @@"`
}

// VarOrIri GroupGraphPattern
type namedGroup struct {
	Name  tokens `parser:"@( Var | IRI )"`
	Group group  `parser:"@@"`
}

// InlineData ::= 'VALUES' ( Var '{' DataBlockValue* '}' | '(' Var* ')' '{' DataRow* '}' )
type inlineData struct {
	Tokens    tokens
	Variable  tokens    `parser:"'VALUES' ( @Var"`
	Column    []cells   `parser:"           '{' @@* '}'"`
	Variables tokens    `parser:"         | '(' @( Var* ) ')'"`
	Rows      []dataRow `parser:"           '{' @@* '}' )"`
}

// DataRow ::= '(' DataBlockValue* ')'
type dataRow struct {
	Tokens tokens
	Cells  []cells `parser:"'(' @@* ')'"`
}

// DataBlockValue ::= iri | literal | 'UNDEF' | TripleTerm
//
// A run of plain values is one struct, which keeps a long table cheap.
type cells struct {
	Plain  tokens      `parser:"  @( (IRI | Literal | Signed | 'UNDEF')+ )"`
	Triple *tripleTerm `parser:"| @@"`
}

// Template ::= '{' ( 'GRAPH' VarOrIri '{' TemplateTriples* '}' '.'? | TemplateTriples )* '}'
type template struct {
	Parts []templatePart `parser:"'{' @@* '}'"`
}

type templatePart struct {
	Tokens  tokens
	Graph   tokens            `parser:"  'GRAPH' @( Var | IRI )"`
	InGraph []templateTriples `parser:"  '{' @@* '}' '.'?"`
	Triples *templateTriples  `parser:"| @@"`
}

// TemplateTriples ::= ( FunctionCall PropertyListNotEmpty | TriplesSameSubject ) '.'?
//
// The dot may be left out at the end of the template. In a pattern, an IRI and
// a bracket would be a subject and a path, but a template has no paths.
type templateTriples struct {
	Call       *call        `parser:"(   (?= IRI '(') @@"`
	Properties propertyList `parser:"    @@"`
	Triples    *triples     `parser:"  | @@ ) (?= '.' | '}' | 'GRAPH') '.'?"`
}

// TriplesSameSubject ::= VarOrTerm PropertyListNotEmpty | TriplesNode PropertyListNotEmpty?
type triples struct {
	Tokens         tokens
	Term           tokens        `parser:"  @( Var | IRI | Blank | Literal | Signed )"`
	TermProperties propertyList  `parser:"  @@"`
	Node           *graphNode    `parser:"| (?= '[' | '(' | '<<' | '<<(' | Function | 'NOT' | 'EXISTS' | 'ASK') @@"`
	NodeProperties *propertyList `parser:"  @@?"`
}

// PropertyListNotEmpty ::= Property ( ';' Property? )*
type propertyList struct {
	Properties []property `parser:"@@ ( ';' @@? )*"`
}

// Property ::= ( Var | Path ) Object ( ',' Object )*
type property struct {
	Variable tokens   `parser:"(   @Var"`
	Path     *path    `parser:"  | @@ )"`
	Objects  []object `parser:"@@ ( ',' @@ )*"`
}

// Object ::= ( FunctionCall | GraphNode ) Annotation*
//
// In the standard no bracket can follow an object, so the call is no rival reading.
type object struct {
	Call        *call        `parser:"(   (?= IRI '(') @@"`
	Node        *graphNode   `parser:"  | @@ )"`
	Annotations []annotation `parser:"@@*"`
}

// Annotation ::= Reifier | '{|' PropertyListNotEmpty '|}'
type annotation struct {
	Tokens  tokens
	Reifier *reifier      `parser:"  @@"`
	Block   *propertyList `parser:"| '{|' @@ '|}'"`
}

// Reifier ::= '~' ( Var | iri | BlankNode )?
type reifier struct {
	Tokens tokens
	Name   tokens `parser:"'~' ( @( Var | IRI | Blank ) | '[' ']' )?"`
}

// TripleTerm ::= '<<(' TripleParts ')>>'
type tripleTerm struct {
	Tokens tokens
	Parts  tripleParts `parser:"'<<(' @@ ')>>'"`
}

// ReifiedTriple ::= '<<' TripleParts Reifier? '>>'
type reifiedTriple struct {
	Tokens  tokens
	Parts   tripleParts `parser:"'<<' @@"`
	Reifier *reifier    `parser:"@@? '>>'"`
}

// TripleParts ::= GraphNode Verb GraphNode
type tripleParts struct {
	Subject   graphNode `parser:"@@"`
	Predicate tokens    `parser:"@( Var | IRI | 'a' )"`
	Object    graphNode `parser:"@@"`
}

// GraphNode ::= VarOrTerm | '[' PropertyListNotEmpty? ']' | '(' GraphNode* ')' | TripleTerm | ReifiedTriple | BuiltInCall
type graphNode struct {
	Tokens     tokens
	Term       tokens         `parser:"  @( Var | IRI | Literal | Signed | Blank )"`
	Blank      bool           `parser:"| @'['"`
	Properties *propertyList  `parser:"  @@? ']'"`
	Items      []graphNode    `parser:"| '(' @@* ')'"`
	Triple     *tripleTerm    `parser:"| @@"`
	Reified    *reifiedTriple `parser:"| @@"`
	Builtin    *builtinCall   `parser:"| @@"`
}

// Path ::= PathSequence ( '|' PathSequence )*
type path struct {
	Tokens  tokens
	Choices []pathSequence `parser:"@@ ( '|' @@ )*"`
}

// PathSequence ::= PathEltOrInverse ( '/' PathEltOrInverse )*
type pathSequence struct {
	Tokens tokens
	Steps  []pathStep `parser:"@@ ( '/' @@ )*"`
}

// PathEltOrInverse ::= '^'? ( iri | 'a' | '(' Path ')' | '!' PathNegatedPropertySet ) PathMod?
// PathMod ::= '?' | '*' | '+' | '{' INTEGER? ( ',' INTEGER? )? '}'
type pathStep struct {
	Tokens   tokens
	Inverse  bool          `parser:"@'^'?"`
	IRI      tokens        `parser:"(   @( IRI | 'a' )"`
	Nested   *path         `parser:"  | '(' @@ ')'"`
	Negated  []negatedStep `parser:"  | '!' ( '(' ( @@ ( '|' @@ )* )? ')' | @@ ) )"`
	Modifier tokens        `parser:"@( '?' | '*' | '+' | (?= '{' ( Literal | ',' )) '{' Literal? ( ',' Literal? )? '}' )?"`
}

// PathOneInPropertySet ::= '^'? ( iri | 'a' )
type negatedStep struct {
	Inverse bool   `parser:"@'^'?"`
	IRI     tokens `parser:"@( IRI | 'a' )"`
}
