// Package grammar is the model that directives, struct tags and .atg files are
// all read into. It holds a grammar as its author wrote it: names are
// unresolved, nothing is rewritten, and every node has its source position.
//
// The package serves cocotag's own tools and is not part of the compatibility
// promise.
package grammar

import "go/types"

// A Grammar is the declarations of one language, each list in source order.
type Grammar struct {
	Name   string // of the Go type that gets the Parse methods
	Pos    Pos
	Doc    string
	Starts []Name

	// Classic gives the grammar Coco/R's meaning: no predeclared tokens or
	// sets, only the blank skipped, and conflicts that are all warnings.
	Classic bool
	// Yacc gives it yacc's meaning: conflicts are settled, and errors recovered from, as there.
	Yacc    bool
	Options Options
	// Damaged is set if a syntax error may have cost it a rule or a start rule.
	Damaged bool

	Sets         []*CharSet
	Tokens       []*Token // with pragmas
	Comments     []*Comment
	Ignore       []*SetExpr
	IgnoreCase   bool
	IgnoreNone   bool
	Constants    []*Constant
	Levels       []*Level // loosest first
	Soft         []*Expr  // literals and token classes
	SoftAll      bool
	Prefers      []*Prefer
	Descriptions []*Description
	Hints        []*Hint
	Modes        []*Mode
	Indent       bool
	Terminator   *Terminator
	Scanner      *ScannerHook
	ByHand       []*HandToken
	Input        Input
	Syntax       Syntax
	Imports      []*Import
	Rules        []*Rule

	// Host is the text of an .atg file before COMPILER and after its options.
	// In Go, imports are taken out of it and listed in Imports.
	Host []*Code
}

// Options are the $ options of an .atg file.
type Options struct {
	Lookahead     int    // $k; 0 when not given
	Names, Driver bool   // $N and $C
	Package       string // $package
	AllowTrailing bool   // $checkEOF=false
}

// A Name is an identifier and the place where it is written.
type Name struct {
	Text string
	Pos  Pos
}

// A Rule is a nonterminal: all the productions of one name.
type Rule struct {
	Name        string
	Pos         Pos
	Doc         string
	Attributes  *Attributes
	Productions []*Production
	Damaged     bool // a syntax error may have changed what it derives

	Origin Origin
	Type   types.Type // of its value; nil if it has none
}

// Origin tells what declares a rule.
type Origin int

// Rules of the last two origins are shared by every grammar that reaches them.
const (
	Declared     Origin = iota // directives of the grammar, or an .atg file
	TaggedStruct               // the tags of a struct
	Union                      // a directive on an interface
)

// A Production is one declaration of a rule, with one or more alternatives.
type Production struct {
	Pos     Pos
	Locals  *Code // declarations that all its alternatives see
	Body    *Expr
	Handler *Handler // nil if it computes nothing
}

// A CharSet names a set of characters.
type CharSet struct {
	Name Name
	Set  *SetExpr
}

// A SetExpr is a sum of terms, evaluated from left to right.
type SetExpr struct {
	Terms []SetTerm
}

// A SetTerm is one operand of a [SetExpr].
type SetTerm struct {
	Pos    Pos
	Minus  bool
	Kind   SetKind
	Text   string // the characters, the set's name or the Unicode class
	Lo, Hi rune   // of a range
}

// SetKind tells the forms of [SetTerm] apart.
type SetKind int

// The forms of a set term.
const (
	SetChars   SetKind = iota // "abc", 'a', CHR(9)
	SetRange                  // 'a'..'z'
	SetName                   // digit
	SetAny                    // ANY
	SetUnicode                // UNICODE("L")
)

// A Token declares a token class or a pragma.
type Token struct {
	Name    Name
	Quoted  bool  // the name is a string: a literal from a hand-written scanner
	Pattern *Expr // nil if a scanner supplies it
	Pragma  bool
	Doc     string
	Action  *Code // of a pragma

	// Lexed says that a lexer supplies it, with a value in place of a text. A label gets that value's Field.
	Lexed bool
	Field Name

	// Method turns a token's text into its value, or is called for each pragma.
	Method *Method
}

// A Comment declares a pair of comment brackets. Both are token patterns that stand for one
// string, unless From has labels. To may then repeat their texts.
type Comment struct {
	Pos      Pos
	From, To *Expr
	Nested   bool
	Only     *SetExpr // what may stand between them; nil for any bytes
}

// A Constant asks for a Go constant that holds a terminal's kind.
type Constant struct {
	Name     Name
	Terminal *Expr
}

// A Level is one line of the precedence table.
type Level struct {
	Pos       Pos
	Assoc     Assoc
	Operators []*Expr // terminals, or new names for PREC
}

// Assoc is the associativity of a precedence level.
type Assoc int

// The associativities.
const (
	Left Assoc = iota
	Right
	NonAssoc
)

// A Prefer settles the overlap of two token classes.
type Prefer struct {
	Winner, Loser Name
}

// A Description is what messages call a rule or a token class.
type Description struct {
	Name Name
	Text string
}

// A Hint is added to each error that is like the one in its Example.
type Hint struct {
	Pos           Pos
	Example, Text string
}

// A Mode is a state of the scanner. The one named "default" has only Tokens.
type Mode struct {
	Name     Name
	From, To []*Expr // terminals
	Tokens   []*Expr // nil if it scans like the default mode
}

// A Terminator makes a line end, or the end of input, stand for the literal
// Token when the token before it is one of After. It is written
//
//	terminator ";" AFTER ident ")" "return"
type Terminator struct {
	Token *Expr
	After []*Expr
}

// A ScannerHook names the method that filters or replaces the scanner.
type ScannerHook struct {
	Method   Name
	Replaces bool
	Value    types.Type // that a lexer fills in for each token; set by binding
}

// A HandToken names a token without a pattern, and the method that scans it.
type HandToken struct {
	Token, Method Name
}

// Input holds what forbid and allow say about the text.
type Input struct {
	NoUTF16, NoBOM, NoLoneCR bool
	AnyBytes                 bool // a byte that is not UTF-8 counts as U+FFFD
}

// With returns what holds if other is declared too.
func (in Input) With(other Input) Input {
	return Input{in.NoUTF16 || other.NoUTF16, in.NoBOM || other.NoBOM, in.NoLoneCR || other.NoLoneCR, in.AnyBytes || other.AnyBytes}
}

// An Import makes a package known to inline code.
type Import struct {
	Pos  Pos
	Name string // as inline code spells it; may be empty until the package is loaded
	Path string
	// File, if set, says that this is an import of that Go file, which only
	// code written there sees. Such imports are not printed.
	File string
}
