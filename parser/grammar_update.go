package parser

// Update ::= Prologue ( Update1 ( ';' Update )? )?
type request struct {
	Prologue []declaration   `parser:"@@*"`
	Steps    []operationStep `parser:"@@*"`
}

// An operationStep is an operation and the prologue of the next.
type operationStep struct {
	Operation updateOperation `parser:"@@"`
	Prologue  []declaration   `parser:"( ';' @@* | (?= EOF) )"`
}

// Update1 ::= Load | Clear | Drop | Create | Add | Move | Copy | InsertData | DeleteData | DeleteWhere | Modify
type updateOperation struct {
	Tokens      tokens
	Graphs      *graphOperation `parser:"  @@"`
	Data        *template       `parser:"| (?= ( 'INSERT' | 'DELETE' ) 'DATA') ( 'INSERT' | 'DELETE' ) 'DATA' @@"`
	DeleteWhere *group          `parser:"| (?= 'DELETE' 'WHERE') 'DELETE' 'WHERE' @@"`
	Modify      *modify         `parser:"| @@"`
}

// Load   ::= 'LOAD' 'SILENT'? iri ( 'INTO' 'GRAPH' iri )?
// Clear  ::= ( 'CLEAR' | 'DROP' ) 'SILENT'? ( 'GRAPH' iri | 'DEFAULT' | 'NAMED' | 'ALL' )
// Create ::= 'CREATE' 'SILENT'? 'GRAPH' iri
// Add    ::= ( 'ADD' | 'MOVE' | 'COPY' ) 'SILENT'? GraphOrDefault 'TO' GraphOrDefault
type graphOperation struct {
	Tokens   tokens
	Document tokens `parser:"  'LOAD' 'SILENT'? @IRI"`
	Into     tokens `parser:"  ( 'INTO' 'GRAPH' @IRI )?"`
	Cleared  tokens `parser:"| ( 'CLEAR' | 'DROP' ) 'SILENT'? ( 'GRAPH' @IRI | @( 'DEFAULT' | 'NAMED' | 'ALL' ) )"`
	Created  tokens `parser:"| 'CREATE' 'SILENT'? 'GRAPH' @IRI"`
	From     tokens `parser:"| ( 'ADD' | 'MOVE' | 'COPY' ) 'SILENT'? ( @'DEFAULT' | 'GRAPH'? @IRI )"`
	To       tokens `parser:"  'TO' ( @'DEFAULT' | 'GRAPH'? @IRI )"`
}

// Modify ::= ( 'WITH' iri )? ( DeleteClause InsertClause? | InsertClause ) UsingClause* 'WHERE' GroupGraphPattern
type modify struct {
	With       tokens        `parser:"( 'WITH' @IRI )?"`
	Delete     *template     `parser:"(   'DELETE' @@"`
	ThenInsert *template     `parser:"    ( 'INSERT' @@ )?"`
	Insert     *template     `parser:"  | 'INSERT' @@ )"`
	Using      []usingClause `parser:"@@*"`
	Where      group         `parser:"'WHERE' @@"`
}

// UsingClause ::= 'USING' 'NAMED'? iri
type usingClause struct {
	Tokens tokens
	Named  bool   `parser:"'USING' @'NAMED'?"`
	IRI    tokens `parser:"@IRI"`
}
