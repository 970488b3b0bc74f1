// Package graphql parses the executable and schema documents of GraphQL.
//
// The syntax tree is the grammar: each struct carries its production in its
// tags. The language is that of the October 2021 specification with the later
// additions: all of Unicode in source text and escapes, descriptions in
// executable documents, directives on directives, and fragment variables.
package graphql

//go:generate go run ../../cmd/cocotag -strict

// Grammar parses GraphQL. Parse takes any document, ParseExecutable a request
// and ParseTypeSystem a schema. No word is reserved, and commas and byte-order
// marks are white space.
//
// A number may not touch a name, a dot or another digit. The token badNumber
// keeps 01 or 2x from passing as two values.
//
//coco:grammar Document Executable TypeSystem
//coco:soft ALL
//coco:ignore "," + "\uFEFF"
//coco:comment FROM "#" TO "\n"
//coco:chars letter = 'A'..'Z' + 'a'..'z' + "_" .
//coco:chars nonzero = '1'..'9' .
//coco:chars e = "eE" .
//coco:chars sign = "+-" .
//coco:token name = letter { letter | digit } .
//coco:token int = [ "-" ] ( "0" | nonzero { digit } ) .
//coco:token float = [ "-" ] ( "0" | nonzero { digit } )
//coco:token   ( "." digit { digit } [ e [ sign ] digit { digit } ] | e [ sign ] digit { digit } ) .
//coco:token badNumber = [ "-" ] digit { digit | letter | "." | e sign } .
//coco:describe Definition "a definition"
//coco:describe Value "a value"
//coco:describe ConstValue "a constant value"
//coco:describe name "a name"
type Grammar struct{}

// A Document holds definitions of any kind.
type Document struct {
	Definitions []Definition `coco:"@@ { @@ }"`
}

// An Executable is a document that a service can run.
type Executable struct {
	Definitions []ExecutableDefinition `coco:"@@ { @@ }"`
}

// A TypeSystem is a document that defines or extends a schema.
type TypeSystem struct {
	Definitions []TypeSystemDefinition `coco:"@@ { @@ }"`
}

// A Definition is one part of a [Document].
//
//coco:rule Definition = ExecutableDefinition | TypeSystemDefinition .
type Definition interface{ definition() }
