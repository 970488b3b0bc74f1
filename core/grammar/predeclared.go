package grammar

// The predeclared terminals. A classic grammar has only EOF, and with INDENT
// the three that the off-side rule emits.
const (
	IdentToken   = "ident"
	IntToken     = "int"
	FloatToken   = "float"
	StringToken  = "string"
	NewlineToken = "newline"
	IndentToken  = "indent"
	DedentToken  = "dedent"
	EOFToken     = "EOF"
	ErrorToken   = "error"
)

// Predeclared lists the terminals that g may use without declaring them.
// A rule or token of the same name takes the place of one.
func (g *Grammar) Predeclared() []string {
	names := []string{EOFToken}
	if !g.Classic {
		names = append(names, IdentToken, IntToken, FloatToken, StringToken, ErrorToken)
	}
	if !g.Classic || g.Indent {
		names = append(names, NewlineToken)
	}
	if g.Indent {
		names = append(names, IndentToken, DedentToken)
	}
	return names
}
