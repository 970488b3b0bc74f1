package check

import (
	"fmt"
	"go/ast"
	"go/parser"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

func (c *checker) checkAttributes() {
	inGo := !c.Source.Classic || c.attributesAreGo()
	for _, e := range c.references {
		r := c.RuleOf[e]
		var d *grammar.Diagnostic
		switch {
		case inGo:
			d = c.matchAttributes(e, attributes(r.Attributes), attributes(e.Args))
		case r.Attributes == nil && e.Args != nil:
			d = c.diags.Errorf(e.Pos, "rule %s takes no attributes", r.Name)
		case r.Attributes != nil && e.Args == nil:
			d = c.diags.Errorf(e.Pos, "rule %s takes attributes, but is given none", r.Name)
		}
		if d != nil {
			d.Notef(r.Pos, "%s is declared here", r.Name)
			c.faulty[c.owners[e]] = true
		}
	}
}

// matchAttributes reports the first way in which the arguments of the
// reference e do not fit.
func (c *checker) matchAttributes(e *grammar.Expr, params, args []grammar.Attribute) *grammar.Diagnostic {
	variadic := len(params) > 0 && strings.Contains(attributeText(params[len(params)-1]), " ...")
	if len(args) != len(params) && (!variadic || len(args) < len(params)-1) {
		return c.diags.Errorf(e.Pos, "rule %s takes %s, but is given %d", e.Text, countAttributes(len(params)), len(args))
	}
	for i, arg := range args {
		if arg.Out == params[min(i, len(params)-1)].Out {
			continue
		}
		pos := e.Pos
		if arg.Code != nil && len(arg.Code.Lines) > 0 {
			pos = arg.Code.Lines[0]
		}
		if arg.Out {
			return c.diags.Errorf(pos, "attribute %d of %s is not an out attribute", i+1, e.Text)
		}
		return c.diags.Errorf(pos, "attribute %d of %s is an out attribute; write out %s", i+1, e.Text, attributeText(arg))
	}
	return nil
}

// attributesAreGo reports whether every rule's attributes read as named Go
// parameters. Other host languages need not separate them by commas.
func (c *checker) attributesAreGo() bool {
	for _, r := range c.Source.Rules {
		if r.Attributes == nil {
			continue
		}
		var params []string
		for _, a := range r.Attributes.Items {
			params = append(params, attributeText(a))
		}
		e, err := parser.ParseExpr("func(" + strings.Join(params, ",") + ")")
		f, ok := e.(*ast.FuncType)
		if err != nil || !ok || len(f.Params.List) == 0 || f.Params.List[0].Names == nil {
			return false
		}
	}
	return true
}

func attributes(a *grammar.Attributes) []grammar.Attribute {
	if a == nil {
		return nil
	}
	return a.Items
}

func attributeText(a grammar.Attribute) string {
	if a.Code == nil {
		return ""
	}
	return strings.Join(strings.Fields(a.Code.Text), " ")
}

func countAttributes(n int) string {
	switch n {
	case 0:
		return "no attributes"
	case 1:
		return "1 attribute"
	}
	return fmt.Sprintf("%d attributes", n)
}
