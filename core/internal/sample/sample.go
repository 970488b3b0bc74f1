// Package sample makes valid inputs that together cover a grammar.
//
// It derives sentences from the grammar as written, spells them with texts from
// the token automaton, and keeps only those that scan as derived and parse.
// The result depends on nothing but the grammar and the seed.
package sample

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/interp"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/runtime/coco"
)

const (
	attempts  = 120 // for each goal, and for each further input
	fullSize  = 150 // steps of a derivation after which it only finishes
	smallSize = 12
)

type sampler struct {
	plan *plan.Program
	rand *rand.Rand
	*syntax
	words *speller

	covered map[goal]bool
	inputs  []string
	known   map[string]bool
}

// Inputs returns count different inputs: more if it takes more to cover the
// grammar, and fewer if it finds no others. It warns of what they leave out.
func Inputs(p *plan.Program, count int, seed uint64) ([]string, grammar.Diagnostics) {
	s := &sampler{plan: p, rand: rand.New(rand.NewPCG(seed, 0)), covered: map[goal]bool{}, known: map[string]bool{}}
	s.words = newSpeller(p.Parser, s.rand)
	s.syntax = newSyntax(p.Parser, s.words.canSpell)
	for _, g := range s.goals {
		if s.possible(g) && !s.covered[g] {
			s.aimAt(g)
		}
	}
	for failures := 0; len(s.inputs) < count && failures < attempts && s.start.cost < never; failures++ {
		if s.keep(s.derive(nil, goal{}, s.rand.IntN(fullSize)+1, false)) {
			failures = 0
		}
	}
	return s.inputs, s.uncovered()
}

// aimAt tries to cover g, and at first as much else as it can.
func (s *sampler) aimAt(g goal) {
	for i := range attempts {
		size := s.rand.IntN(smallSize)
		if i < attempts/20 {
			size = fullSize >> (i / 2)
		}
		if s.keep(s.derive(s.pathTo(g.node, i > attempts/10), g, size, i < attempts/2)); s.covered[g] {
			return
		}
	}
}

// keep counts what a valid derivation covers, and reports whether its text is new.
func (s *sampler) keep(d *derivation) bool {
	text, kinds, ok := s.words.write(d.terminals)
	if !ok || !s.valid(text, kinds) {
		return false
	}
	for g := range d.reached {
		s.covered[g] = true
	}
	if s.known[text] {
		return false
	}
	s.known[text], s.inputs = true, append(s.inputs, text)
	return true
}

func (s *sampler) valid(text string, kinds []int) bool {
	for token, err := range interp.Tokens(s.plan, "", strings.NewReader(text)) {
		if err != nil || len(kinds) == 0 || token.Terminal != s.plan.Grammar.Terminals[kinds[0]].Name {
			return false
		}
		kinds = kinds[1:]
	}
	_, err := interp.Parse(s.plan, "", strings.NewReader(text), nil, []coco.Option{coco.MaxErrors(1)})
	return len(kinds) == 0 && err == nil
}

// uncovered names the outermost goals that no input covers.
func (s *sampler) uncovered() (diags grammar.Diagnostics) {
	entered := map[*node]bool{s.start: true}
	for g := range s.covered {
		entered[g.node] = true
	}
	for _, g := range s.goals {
		if s.covered[g] || !entered[g.node] || g.choice == twice && g.node.op == grammar.Loop && !s.covered[goal{g.node, once}] {
			continue
		}
		at, what := g.node.expr, "that skips"
		switch {
		case g.node.op == grammar.Choice:
			at, what = g.node.items[g.choice].expr, "with the alternative"
		case g.choice == once:
			what = "that takes"
		case g.choice == twice:
			what = "that repeats"
		}
		why := "none that was tried scans and parses"
		if part := g.part(); part != nil && part.cost == never {
			blockers := s.blockers(part)
			if slices.Contains(blockers, "error") {
				continue // no valid input is meant to take it
			}
			why = "the scanner never makes " + strings.Join(blockers, " or ")
			for _, t := range s.plan.Grammar.Terminals {
				if t.ByHand != "" && slices.Contains(blockers, t.Name) {
					why = "only the method " + t.ByHand + " knows what " + t.Name + " looks like"
				}
			}
		}
		diags.Warnf(at.Pos, "no sample %s %s: %s", what, cocol.FormatExpr(at), why)
	}
	for _, r := range s.plan.Grammar.Starts[1:] {
		if s.bodies[r] == nil {
			diags.Warnf(r.Pos, "no sample of %s: samples are for the first start rule, which does not reach it", r.Name)
		}
	}
	return diags
}
