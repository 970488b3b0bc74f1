package lua

// A Block is a chunk, or the body of a statement or function.
type Block []Stat

// A Stat is a statement: one of the types below, or a [*Call].
type Stat interface{ stat() }

// The statements. Line is where each starts.
type (
	// An Empty is a semicolon.
	Empty struct{}
	// An Assign is Targets = Values.
	Assign struct {
		Line            int
		Targets, Values []Exp
	}
	// A Label is ::Name::.
	Label struct {
		Line int
		Name string
	}
	// A Break leaves a loop.
	Break struct{ Line int }
	// A Goto jumps to a Label.
	Goto struct {
		Line  int
		Label string
	}
	// A Do is a block as a statement.
	Do struct{ Body Block }
	// A While tests before each round.
	While struct {
		Cond Exp
		Body Block
	}
	// A Repeat tests after each round.
	Repeat struct {
		Body  Block
		Until Exp
	}
	// An If runs the first of Bodies whose entry in Conds is true, or Else.
	If struct {
		Conds  []Exp
		Bodies []Block
		Else   Block
	}
	// A NumericFor counts. Step may be nil.
	NumericFor struct {
		Name           string
		From, To, Step Exp
		Body           Block
	}
	// A GenericFor calls an iterator.
	GenericFor struct {
		Names  []string
		Values []Exp
		Body   Block
	}
	// A FunctionStat is function Path.Path:Method.
	FunctionStat struct {
		Path     []string
		Method   string
		Function *Function
	}
	// A LocalFunction can call itself by its Name.
	LocalFunction struct {
		Name     string
		Function *Function
	}
	// A Local declares variables.
	Local struct {
		Line   int
		Names  []AttName
		Values []Exp
	}
	// A Return is the last statement of its block.
	Return struct {
		Line   int
		Values []Exp
	}
)

// An AttName is a local variable, and "const", "close" or nothing.
type AttName struct{ Name, Attrib string }

func (Empty) stat()          {}
func (*Assign) stat()        {}
func (*Call) stat()          {}
func (*Label) stat()         {}
func (*Break) stat()         {}
func (*Goto) stat()          {}
func (*Do) stat()            {}
func (*While) stat()         {}
func (*Repeat) stat()        {}
func (*If) stat()            {}
func (*NumericFor) stat()    {}
func (*GenericFor) stat()    {}
func (*FunctionStat) stat()  {}
func (*LocalFunction) stat() {}
func (*Local) stat()         {}
func (*Return) stat()        {}

// An Exp is an expression: one of the types below.
type Exp interface{ exp() }

// The expressions.
type (
	// Nil is nil.
	Nil struct{}
	// A Vararg is three dots.
	Vararg struct{}
	// A Bool is true or false.
	Bool bool
	// An Integer is a numeral without a point or an exponent.
	Integer int64
	// A Float is any other numeral.
	Float float64
	// A String is the value of a literal string, which need not be UTF-8.
	String string
	// A Name is a variable.
	Name string
	// An Index is Table[Key], or Table.Key.
	Index struct{ Table, Key Exp }
	// A Call is Func(Args), or Func:Method(Args).
	Call struct {
		Func   Exp
		Method string
		Args   []Exp
	}
	// A Paren has just the first value of what is in it.
	Paren struct{ Exp Exp }
	// A Function is what follows the word function and any name.
	Function struct {
		Line     int
		Params   []string
		IsVararg bool
		Body     Block
	}
	// A Table is a table constructor.
	Table struct{ Fields []Field }
	// A Binary is Left Op Right.
	Binary struct {
		Op          string
		Left, Right Exp
	}
	// A Unary is Op Operand.
	Unary struct {
		Op      string
		Operand Exp
	}
)

// A Field is an entry of a table. Its Key is nil if it only has a place in the list.
type Field struct{ Key, Value Exp }

func (Nil) exp()       {}
func (Vararg) exp()    {}
func (Bool) exp()      {}
func (Integer) exp()   {}
func (Float) exp()     {}
func (String) exp()    {}
func (Name) exp()      {}
func (*Index) exp()    {}
func (*Call) exp()     {}
func (*Paren) exp()    {}
func (*Function) exp() {}
func (*Table) exp()    {}
func (*Binary) exp()   {}
func (*Unary) exp()    {}
