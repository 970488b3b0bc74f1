package port

import "github.com/cocotag/cocotag/core"

// noteEarlyReads lists the actions that talk to the lexer, and may run after that has been asked for more than goyacc would have.
func (p *porter) noteEarlyReads(plan *core.Plan) {
	for _, a := range p.model.Alternatives {
		if action := a.Sources[0].Action; mentions(action, p.Prefix+"lex") && plan.EndsLate(a.Production.Body) {
			p.note(action.Pos, "this action uses "+p.Prefix+"lex, and a decision may read tokens past it before it runs, which goyacc would not;"+
				` if that matters, "cocotag explain" shows where`)
		}
	}
}
