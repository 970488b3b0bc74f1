package cocol

import (
	goparser "go/parser"
	gotoken "go/token"
	"regexp"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// A role is the part of Go's syntax that some code should be.
type role struct {
	what          string
	before, after string // complete the code to a file
}

var (
	declarations = role{"host text", "", ""}
	statements   = role{"action", "func _() {", "\n}"}
	condition    = role{"condition", "var _ = _(", ",\n)"}
	parameters   = role{"attribute list", "func _(", ",\n)"}
	arguments    = role{"attribute list", "var _ = _(", ",\n)"}
)

var (
	// foreignSigns tell another language from Go with a slip in it.
	foreignSigns = regexp.MustCompile(`(?m);\s*\}?\s*$|^\s*#|\w->\w|\w::\w|\bnew [A-Z]|` +
		`\b(THEN|BEGIN|END|VAR|then|begin|end|def|public|private|static|void)\b|^\s*(ref|let) \w`)
	goStart = regexp.MustCompile(`(?m)^\s*(func[ (]|type \w+ (struct|interface)\b|(var|const) \()`)
	// foreignParameters matches "int n" and "x: T".
	foreignParameters = regexp.MustCompile(`(^|, )(int|long|double|float|char|bool|boolean|string|String|ref) [*&]*\pL|\w ?:`)
)

// isForeign reports whether code is evidently in another language than Go.
func isForeign(code *grammar.Code, r role) bool {
	if r == parameters && foreignParameters.MatchString(code.Text) {
		return true
	}
	if couldBeGo(code, r) || r == declarations && goStart.MatchString(code.Text) {
		return false
	}
	return foreignSigns.MatchString(code.Text)
}

func couldBeGo(code *grammar.Code, r role) bool {
	if r == statements && strings.Count(code.Text, "{") != strings.Count(code.Text, "}") {
		return true // a block may open in one action and close in another
	}
	_, err := goparser.ParseFile(gotoken.NewFileSet(), "", "package p;"+r.before+code.Text+r.after, goparser.SkipObjectResolution)
	return err == nil
}

// GoHost reports the first place that shows the host language of g not to be
// Go. It leaves mere mistakes in Go code to the type checker.
func GoHost(g *grammar.Grammar) grammar.Diagnostics {
	type piece struct {
		code *grammar.Code
		role role
	}
	var evidence, broken []piece
	total := 0
	eachCode(g, func(code *grammar.Code, r role) {
		total++
		if isForeign(code, r) {
			evidence = append(evidence, piece{code, r})
		}
		if !couldBeGo(code, r) {
			broken = append(broken, piece{code, r})
		}
	})
	if evidence == nil && len(broken) > 2 && 2*len(broken) > total {
		evidence = broken
	}

	var diags grammar.Diagnostics
	if evidence != nil {
		first, pos := evidence[0], g.Pos
		if len(first.code.Lines) > 0 {
			pos = first.code.Lines[0]
		}
		diags.Errorf(pos, "this %s is not Go, and cocotag generates parsers only for Go", first.role.what).
			Notef(grammar.Pos{}, "`cocotag import %s` writes the grammar as a Go file, with the foreign code as comments", pos.File)
	}
	return diags
}

// eachCode visits all the host code in g.
func eachCode(g *grammar.Grammar, visit func(*grammar.Code, role)) {
	code := func(c *grammar.Code, r role) {
		if c != nil && c.Text != "" {
			visit(c, r)
		}
	}
	attributes := func(a *grammar.Attributes, r role) {
		if a == nil {
			return
		}
		var items []string
		for _, item := range a.Items {
			items = append(items, item.Code.Text)
		}
		code(&grammar.Code{Text: strings.Join(items, ", "), Lines: a.Code.Lines}, r)
	}
	for _, host := range g.Host {
		code(host, declarations)
	}
	for _, t := range g.Tokens {
		code(t.Action, statements)
	}
	for _, r := range g.Rules {
		attributes(r.Attributes, parameters)
		for _, prod := range r.Productions {
			code(prod.Locals, statements)
			prod.Body.Walk(func(e *grammar.Expr) bool {
				attributes(e.Args, arguments)
				if e.Op == grammar.Resolver {
					code(e.Code, condition)
				} else {
					code(e.Code, statements)
				}
				return true
			})
		}
	}
}
