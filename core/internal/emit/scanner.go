package emit

import (
	"fmt"
	"maps"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/internal/tables"
	"github.com/cocotag/cocotag/runtime/coco"
)

// A scannerWriter codes the automaton directly. The code deals with whole,
// valid tokens in the window; for anything else it calls the engine, which has
// the same automaton as a table.
type scannerWriter struct {
	*emitter
	srcName, sizeName, iName, wName, className, endName, goesOnName string

	states []dfa.State    // the scanner's, and then those of each context
	starts []int          // of the contexts
	plain  *jen.Statement // the label of the ordinary automaton, once a context goes back to that

	retreats map[int]retreat

	only    int   // the one terminal that the method being written scans, or plan.None
	queue   []int // states that it jumps to and that are not yet written
	written map[int]bool

	sets       []byteSet
	setIndex   map[byteSet]int
	tableNames []string
}

func (s *scannerWriter) src() *jen.Statement     { return jen.Id(s.srcName) }
func (s *scannerWriter) i() *jen.Statement       { return jen.Id(s.iName) }
func (s *scannerWriter) current() *jen.Statement { return s.src().Index(s.i()) }
func (s *scannerWriter) size() *jen.Statement    { return jen.Id(s.sizeName) }
func (s *scannerWriter) more() *jen.Statement    { return s.i().Op("<").Add(s.size()) }
func (s *scannerWriter) index() *jen.Statement   { return jen.Int().Call(s.i()) }

// has tests whether so many bytes are left.
func (s *scannerWriter) has(bytes int) *jen.Statement {
	return s.i().Op("+").Lit(bytes).Op("<=").Add(s.size())
}

func (s *scannerWriter) giveUp() *jen.Statement { return jen.Return(s.coco("Pending")) }

func (e *emitter) scanner() []jen.Code {
	if e.Grammar.Source.HasLexer() {
		return e.lexer()
	}
	names := e.names.function()
	s := &scannerWriter{
		emitter: e, setIndex: map[byteSet]int{}, srcName: names.fresh("src"), sizeName: names.fresh("size"), iName: names.fresh("i"),
		wName: names.fresh("w"), className: names.fresh("class"), endName: names.fresh("end"), goesOnName: names.fresh("goesOn"),
	}
	s.joinContexts()
	s.findRetreats()
	doc := comment("ScanToken scans the token after the last one and returns its kind. " +
		"What is rare or wrong, or may go on beyond Src, it leaves to the engine, and returns coco.Pending.")
	if hook := e.Grammar.Source.Scanner; hook != nil && hook.Replaces {
		return []jen.Code{doc.Add(e.method("ScanToken")).Params().Int().Block(s.giveUp())}
	}
	list := []jen.Code{doc.Add(s.scanMethod("ScanToken", plan.None))}
	for _, kind := range e.expected.Kinds() {
		name := e.terminalMember("scan", kind)
		list = append(list,
			comment(e.peekName(kind)+" is peek where only "+e.Grammar.Terminals[kind].Name+" can come.").Add(e.peeker(e.peekName(kind), name)),
			s.scanMethod(name, kind))
	}
	return slices.Concat(list, s.keywords(names), s.byteTables())
}

func (s *scannerWriter) scanMethod(name string, only int) jen.Code {
	s.only, s.written, s.plain = only, map[int]bool{}, jen.Null()
	start := jen.List(s.src(), s.size(), s.i()).Op(":=").List(s.self("Src"), jen.Uint().Call(jen.Len(s.self("Src"))), jen.Uint().Call(s.self("Pos")))
	body := append([]jen.Code{start, s.startLine(s.goesOnName)}, s.modes()...)
	for ; len(s.queue) > 0; s.queue = s.queue[1:] {
		body = append(body, jen.Id(stateLabel(s.queue[0])).Op(":"))
		body = append(body, s.state(s.queue[0])...)
	}
	return s.method(name).Params().Int().Block(body...)
}

func (e *emitter) peekName(kind int) string { return e.terminalMember("peek", kind) }

// mostExpected bounds the token classes that get a scanner of their own, since each repeats part of the automaton.
const mostExpected = 4

// peekFor returns the kind of the next token where it has to be in set.
func (e *emitter) peekFor(set plan.Set) jen.Code {
	if set.Len() == 1 && e.scansAlone() && e.Grammar.Terminator == nil && e.expected.Union(set).Len() <= mostExpected {
		if t := e.Grammar.Terminals[set.Kinds()[0]]; t.IsClass() && !t.Soft {
			e.expected = e.expected.Union(set)
			return e.self(e.peekName(t.Kind)).Call()
		}
	}
	return e.self("peek").Call()
}

// modes returns the code that starts a token, once for each mode that scans in its own way.
func (s *scannerWriter) modes() (list []jen.Code) {
	var cases []jen.Code
	alike := map[int][]jen.Code{} // the modes that scan as an earlier one does, by that
	for i := range s.Grammar.Modes {
		first := 0
		for !s.scansAlike(first, i) {
			first++
		}
		alike[first] = append(alike[first], jen.Lit(i))
	}
	list = s.tokenStart(0)
	for _, i := range slices.Sorted(maps.Keys(alike))[1:] {
		label := fmt.Sprint("mode", i)
		cases = append(cases, jen.Case(alike[i]...).Block(jen.Goto().Id(label)))
		list = append(append(list, jen.Id(label).Op(":")), s.tokenStart(i)...)
	}
	if cases != nil {
		list = slices.Insert(list, 0, jen.Code(jen.Switch(s.self("Mode")).Block(cases...)))
	}
	return list
}

func (s *scannerWriter) scansAlike(i, j int) bool {
	a, b := s.Scanner.Modes[i], s.Scanner.Modes[j]
	return s.Grammar.Modes[i].Exclusive == s.Grammar.Modes[j].Exclusive &&
		a.Start == b.Start && a.Soft == b.Soft && a.Skip.Equal(b.Skip) && slices.Equal(a.ByHand, b.ByHand)
}

// tokenStart skips what a mode skips, and then goes by the first byte.
func (s *scannerWriter) tokenStart(index int) []jen.Code {
	mode, exclusive, label := s.Scanner.Modes[index], s.Grammar.Modes[index].Exclusive, "skip"
	if index > 0 {
		label += fmt.Sprint(index)
	}
	var list []jen.Code
	var blank byteSet
	for c := range blank {
		blank[c] = mode.Skip.Contains(rune(c))
	}
	special, jumps := map[byte][]jen.Code{}, false // what is done before the automaton sees a byte
	if !exclusive {
		special, jumps = s.commentsAndLineEnds(&blank, label)
	}
	if jumps {
		list = append(list, jen.Id(label).Op(":"))
	}
	beforeSkip, atFirst := s.contexts(index, special)
	list = append(list, beforeSkip...)
	if len(blank.members()) > 0 {
		list = append(list, s.skipBlanks(&blank))
	}
	atEnd := []jen.Code{s.giveUp()}
	if s.Grammar.Terminator == nil && !s.Grammar.Source.Indent && !exclusive && s.only == plan.None {
		atEnd = slices.Insert(atEnd, 0, jen.Code(jen.If(s.i().Op("==").Add(s.size()).Op("&&").Add(s.self("Final"))).Block(
			append([]jen.Code{s.self("Start").Op("=").Add(s.index())}, s.accept(s.kind(0))...)...)))
	}
	list = append(list, jen.If(s.i().Op(">=").Add(s.size())).Block(atEnd...), s.self("Start").Op("=").Add(s.index()))
	return slices.Concat(list, atFirst, s.firstByte(mode.Start, special))
}

// likeliest is how many of the tokens that have no fixed length are tested for before all others.
const likeliest = 2

// firstByte goes to the state after the first byte of a token. The code in special comes first for its bytes.
func (s *scannerWriter) firstByte(start int, special map[byte][]jen.Code) (list []jen.Code) {
	edges := slices.DeleteFunc(s.edges(start), func(e *edge) bool { return s.only != plan.None && !s.leadsTo(e.to, s.only, map[int]bool{}) })
	slices.SortStableFunc(edges, func(a, b *edge) int { return len(b.on.members()) - len(a.on.members()) })
	var cases []jen.Code
	for _, edge := range edges {
		var plain []jen.Code
		for _, c := range edge.on.members() {
			if special[c] == nil {
				plain = append(plain, char(c))
			} else {
				special[c], edge.on[c] = append(special[c], s.advance(edge.to)...), false
			}
		}
		switch {
		case plain == nil:
		case len(list) < likeliest && slices.Contains(s.states[edge.to].Next, edge.to):
			list = append(list, jen.If(s.test(s.current(), &edge.on)).Block(s.advance(edge.to)...))
		default:
			cases = append(cases, jen.Case(wrapped(plain, 16)...).Block(s.advance(edge.to)...))
		}
	}
	for _, c := range slices.Sorted(maps.Keys(special)) {
		cases = append(cases, jen.Case(char(c)).Block(special[c]...))
	}
	if cases != nil {
		list = append(list, jen.Switch(s.current()).Block(cases...))
	}
	if !slices.ContainsFunc(s.Grammar.Comments, func(c check.Comment) bool { return c.From[0] >= 0x80 }) && s.only == plan.None {
		list = append(list, s.wideEdges(start)...)
	}
	return append(list, s.giveUp())
}

// commentsAndLineEnds returns the code for the bytes that may start a comment
// or a line end that matters, which it takes out of blank.
func (s *scannerWriter) commentsAndLineEnds(blank *byteSet, label string) (special map[byte][]jen.Code, jumps bool) {
	special = map[byte][]jen.Code{}
	for form, c := range tables.Comments(s.Grammar) {
		if c.From[0] >= 0x80 {
			continue
		}
		skip := []jen.Code{jen.If(s.i().Op("=").Add(s.self("SkipComment")).Call(jen.Lit(form), s.i()), s.i().Op("==").Lit(0)).Block(s.giveUp()), jen.Goto().Id(label)}
		// An opener that the window cuts off must not be taken for a token.
		cutOff := s.i().Op("+").Lit(len(c.From)).Op(">").Add(s.size())
		special[c.From[0]] = append(special[c.From[0]], jen.If(cutOff).Block(s.giveUp()), jen.If(s.textAt(len(c.From)).Op("==").Lit(c.From)).Block(skip...))
		jumps = true
	}
	for c := range special {
		if blank[c] {
			special[c], blank[c], jumps = append(special[c], s.i().Op("++"), jen.Goto().Id(label)), false, true
		}
	}
	counts, kind := s.lineEnd()
	if counts == nil {
		return special, jumps
	}
	for _, c := range []byte{'\n', '\r'} {
		ends := append([]jen.Code{s.i().Op("++")}, s.accept(s.kind(kind))...)
		if c == '\r' {
			ends = []jen.Code{jen.If(s.has(2).Op("&&").Add(s.textAt(2)).Op("==").Lit("\r\n")).Block(append([]jen.Code{s.i().Op("+=").Lit(2)}, s.accept(s.kind(kind))...)...), s.giveUp()}
		}
		switch indent := s.Grammar.Source.Indent; {
		case indent && (s.Grammar.Terminator != nil || !blank[c]):
			special[c] = []jen.Code{s.giveUp()}
		case blank[c]:
			special[c], jumps = []jen.Code{jen.If(counts).Block(ends...), s.i().Op("++"), jen.Goto().Id(label)}, true
		}
		blank[c] = false
	}
	return special, jumps
}

func (s *scannerWriter) textAt(size int) *jen.Statement {
	return s.src().Index(s.i(), s.i().Op("+").Lit(size))
}

// skipBlanks skips white space, and runs of spaces a word at a time.
func (s *scannerWriter) skipBlanks(blank *byteSet) jen.Code {
	body := []jen.Code{s.i().Op("++")}
	if blank[' '] {
		notSpaces := jen.Id(s.wName).Op("^").Add(everyByte(' '))
		body = append(body, jen.If(s.more().Op("&&").Add(s.current()).Op("==").Add(char(' '))).Block(
			jen.For(s.has(8)).Block(append(s.wordStep(notSpaces, jen.Continue()), jen.Break())...)))
	}
	isBlank := s.test(s.current(), blank)
	if members := blank.members(); len(members) > 2 && members[len(members)-1] <= ' ' {
		isBlank = s.current().Op("<=").Add(char(' ')).Op("&&").Add(isBlank) // most bytes need no look-up
	}
	return jen.For(s.more().Op("&&").Add(isBlank)).Block(body...)
}

// wordStep moves on to the first of eight bytes in which stops has a bit, or past them all and goes round again.
func (s *scannerWriter) wordStep(stops, again jen.Code) []jen.Code {
	w := func() *jen.Statement { return jen.Id(s.wName) }
	return []jen.Code{
		w().Op(":=").Add(s.self("Word")).Call(s.textAt(8)),
		jen.If(w().Op("=").Add(stops), w().Op("==").Lit(0)).Block(s.i().Op("+=").Lit(8), again),
		s.i().Op("+=").Uint().Call(s.qualified("math/bits", "bits", "TrailingZeros64").Call(w())).Op("/").Lit(8),
	}
}

func (s *scannerWriter) accept(kind jen.Code) []jen.Code {
	return []jen.Code{jen.List(s.self("Kind"), s.self("End")).Op("=").List(kind, s.index()), jen.Return(s.self("Kind"))}
}

// keywords declares, for each class that has any, the method that tells them from its other texts.
func (s *scannerWriter) keywords(names *namer) (list []jen.Code) {
	text, buffer := names.fresh("text"), names.fresh("buffer")
	for _, class := range slices.Sorted(maps.Keys(s.Scanner.Keywords)) {
		var cases, body []jen.Code
		subject, longest := jen.Id(text), 0
		for _, kind := range s.byName(plan.SetOf(s.Scanner.Keywords[class]...)) {
			word := s.Grammar.Terminals[kind].Literal
			if s.Grammar.Source.IgnoreCase {
				word = string(coco.Convert{}.Fold(nil, word))
			}
			cases, longest = append(cases, jen.Case(jen.Lit(word)).Block(jen.Return(s.kind(kind)))), max(longest, len(word))
		}
		if s.Grammar.Source.IgnoreCase {
			// A letter can take three times the bytes of the one that it folds to.
			body = []jen.Code{
				jen.If(jen.Len(jen.Id(text)).Op(">").Lit(3 * longest)).Block(jen.Return(s.kind(class))),
				jen.Var().Id(buffer).Index(jen.Lit(3 * longest)).Byte(),
			}
			subject = jen.String().Call(s.self("Fold").Call(jen.Id(buffer).Index(jen.Empty(), jen.Lit(0)), jen.Id(text)))
		}
		list = append(list, s.method(s.terminalMember("keywordOr", class)).Params(jen.Id(text).String()).Int().
			Block(append(body, jen.Switch(subject).Block(cases...), jen.Return(s.kind(class)))...))
	}
	return list
}
